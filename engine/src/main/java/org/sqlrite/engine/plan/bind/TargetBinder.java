package org.sqlrite.engine.plan.bind;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.sqlrite.engine.catalog.Column;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.TableDefinition;
import org.sqlrite.engine.catalog.View;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.plan.tree.IndexKeys;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.plan.tree.Target;
import org.sqlrite.engine.sql.ast.Expr;

/** Binds the expressions in a table's definition: defaults, generated columns, checks and index keys. */
final class TargetBinder {
    private TargetBinder() {}

    static Target bind(Binder binder, Relation relation) {
        if (relation instanceof View view) {
            List<Field> fields = binder.inputs.view(view).fields;
            return new Target(
                    view,
                    new Source("old", fields, null),
                    new Source("new", fields, null),
                    Collections.nCopies(fields.size(), Scalar.NULL),
                    List.of(),
                    List.of(),
                    List.of(),
                    List.of());
        }
        Table table = (Table) relation;
        Source oldRow = binder.source(table, table.name());
        Source newRow = new Source(table.name(), oldRow.fields(), table);
        List<Scalar> defaults = new ArrayList<>();
        List<Target.Generated> generated = new ArrayList<>();
        boolean rowidTakesDefault = binder.isStandard() && !table.layout().autoIncrement();
        for (Column column : table.columns()) {
            if (column.generated() != null) {
                Scalar value =
                        rowExpression(binder, table, newRow, column.generated().value(), "generated columns");
                generated.add(new Target.Generated(defaults.size(), value));
            }
            boolean none = column.defaultValue() == null
                    || (defaults.size() == table.layout().rowidColumn()
                            && !rowidTakesDefault
                            && !column.drawsFromSequence());
            defaults.add(none ? Scalar.NULL : initial(binder, column, requireNonNull(column.defaultValue())));
        }
        defaults.add(Scalar.NULL);
        List<Target.Check> checks = new ArrayList<>();
        for (TableDefinition.Check check : table.layout().checks()) {
            Scalar condition = binder.expressions.bind(check.condition(), rowScope(table, newRow));
            if (condition.contains(TargetBinder::reachesOut)) {
                throw EngineException.invalid("subqueries and parameters are prohibited in CHECK constraints");
            }
            checks.add(new Target.Check(check.label(), condition));
        }
        return new Target(
                table,
                oldRow,
                newRow,
                defaults,
                inDependencyOrder(generated, table),
                checks,
                keys(binder, table, oldRow),
                keys(binder, table, newRow));
    }

    /** Binds an expression whose value is stored, and so must depend on the row alone. */
    static Scalar rowExpression(Binder binder, Table table, Source row, Expr expr, String place) {
        Scalar value = binder.expressions.bind(expr, rowScope(table, row));
        if (value.contains(op -> reachesOut(op) || Scalar.isVolatile(op))) {
            throw EngineException.invalid(
                    "subqueries, parameters and non-deterministic functions are prohibited in " + place);
        } else if (value.contains(op -> op instanceof Op.FullText)) {
            throw EngineException.invalid("full-text functions are prohibited in " + place);
        }
        return value;
    }

    static Scope rowScope(Table table, Source row) {
        Scope scope = Scope.empty();
        scope.bindings.addAll(Scope.bindingsOf(row, table.name(), Scope.Reach.ANYHOW, table));
        return scope;
    }

    private static List<IndexKeys> keys(Binder binder, Table table, Source row) {
        return table.indexes().stream().map(index -> keys(binder, index, row)).toList();
    }

    static IndexKeys keys(Binder binder, Index index, Source row) {
        Table table = requireNonNull(row.table());
        List<Scalar> values = new ArrayList<>();
        for (Index.Term term : index.terms()) {
            values.add(
                    term.column() >= 0
                            ? row.column(term.column())
                            : rowExpression(binder, table, row, term.expr(), "index expressions"));
        }
        Expr where = index.where();
        return new IndexKeys(
                index, values, where == null ? null : rowExpression(binder, table, row, where, "partial indexes"));
    }

    private static boolean reachesOut(Op op) {
        return op instanceof Op.Nested || op instanceof Op.Parameter;
    }

    private static Scalar initial(Binder binder, Column column, Expr expr) {
        Scalar value = binder.expressions.bind(expr, Scope.empty());
        if (value.contains(TargetBinder::reachesOut)) {
            throw EngineException.invalid("default value of column " + column.name() + " is not constant");
        }
        return value;
    }

    private static List<Target.Generated> inDependencyOrder(List<Target.Generated> generated, Table table) {
        List<Target.Generated> waiting = new ArrayList<>(generated);
        List<Target.Generated> ordered = new ArrayList<>();
        while (!waiting.isEmpty()) {
            Set<Integer> unknown =
                    waiting.stream().map(Target.Generated::column).collect(Collectors.toSet());
            List<Target.Generated> ready = waiting.stream()
                    .filter(each -> each.value().reads().stream().noneMatch(read -> unknown.contains(read.column())))
                    .toList();
            if (ready.isEmpty()) {
                throw EngineException.invalid("generated column loop on "
                        + table.columns().get(waiting.get(0).column()).name());
            }
            ordered.addAll(ready);
            waiting.removeAll(ready);
        }
        return ordered;
    }
}
