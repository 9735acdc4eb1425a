package org.sqlrite.engine.plan;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.sql.Expr;

/** An index's key and condition as expressions over one source. */
public record IndexKeys(
        Index index, List<Scalar> values, @Nullable Scalar where) {
    static IndexKeys bind(Binder binder, Index index, Source source) {
        Table table = requireNonNull(source.table());
        List<Scalar> values = new ArrayList<>();
        for (Index.Term term : index.terms()) {
            values.add(
                    term.column() >= 0
                            ? source.column(term.column())
                            : TargetBinder.rowExpression(binder, table, source, term.expr(), "index expressions"));
        }
        Expr where = index.where();
        return new IndexKeys(
                index,
                values,
                where == null ? null : TargetBinder.rowExpression(binder, table, source, where, "partial indexes"));
    }
}
