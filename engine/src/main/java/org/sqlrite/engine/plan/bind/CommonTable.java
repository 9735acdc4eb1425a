package org.sqlrite.engine.plan.bind;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.sql.ast.Query;

/** A table of a WITH clause, while its statement is bound and planned. */
final class CommonTable {
    final Query.CommonTable syntax;
    /** The WITH tables that its body can name, itself included. */
    final Map<String, CommonTable> visible;
    /** The query around the WITH clause, whose columns the body may read. */
    final @Nullable Scope outer;

    /** Its body, once bound, if that reads no outer row. */
    Input.@Nullable CommonBody body;

    /** Where the tables that its body reads begin in {@link Binder#tablesRead}. */
    int firstRead;

    int endOfReads;

    boolean binding;
    /** While a recursive step is being bound, and until that step has named the table: the row that it reads. */
    @Nullable
    Source current;

    CommonTable(Query.CommonTable syntax, Map<String, CommonTable> visible, @Nullable Scope outer) {
        this.syntax = syntax;
        this.visible = visible;
        this.outer = outer;
    }

    /** Has all its uses read one run of its body, if that is bound. */
    void share(Binder binder) {
        if (body != null && body.shared == null) {
            body.shared = binder.subquery(body.block);
        }
    }
}
