package org.sqlrite.engine.plan;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.Trigger;
import org.sqlrite.engine.catalog.View;
import org.sqlrite.engine.sql.Change;
import org.sqlrite.engine.sql.Definition;
import org.sqlrite.engine.sql.Expr;
import org.sqlrite.engine.sql.OnConflict;
import org.sqlrite.engine.sql.Query;
import org.sqlrite.engine.sql.Statement;
import org.sqlrite.engine.value.DataType;

/** The way into binding. An instance serves one statement, one trigger or one definition. */
final class StatementBinder {
    private final Binder binder;

    /** A trigger's condition and steps, which read the rows of its own two sources. */
    record BoundTrigger(
            Source oldRow, Source newRow, @Nullable Scalar when, List<BoundStatement> steps) {}

    StatementBinder(Environment environment) {
        binder = new Binder(environment);
    }

    /** Has every name that is bound from now on reported. */
    StatementBinder reportingTo(References references) {
        binder.references = references;
        return this;
    }

    /** Every subquery of what has been bound, inner ones first. */
    List<Subquery> subqueries() {
        return binder.subqueries;
    }

    /** What each parameter is compared with or stored in, by its index. */
    Map<Integer, DataType> parameterTypes() {
        return binder.parameterTypes;
    }

    StatementSize size() {
        return binder.size;
    }

    /** Binds a {@link Query} or a {@link Change}. */
    BoundStatement statement(Statement statement) {
        return bind(statement, null, null);
    }

    private BoundStatement bind(Statement statement, @Nullable Scope outer, @Nullable OnConflict override) {
        if (statement instanceof Change change) {
            return new ChangeBinder(binder, change, outer).bind(override);
        }
        Block block = binder.queries.bind((Query) statement, outer, Map.of());
        Source result = new Source("", block.fields, null);
        return new BoundStatement(
                block, result, block.fields, rows -> new Program.Select(rows, result, binder.forUpdate));
    }

    /** Binds a trigger, for a statement with the given OR clause. */
    BoundTrigger trigger(Trigger trigger, Relation on, @Nullable OnConflict override) {
        binder.inTrigger = true;
        binder.mainOnly = !trigger.temporary();
        Source oldRow =
                on instanceof Table table ? binder.source(table, "old") : new Source("old", columns((View) on), null);
        Source newRow = new Source("new", oldRow.fields(), oldRow.table());
        Definition.CreateTrigger definition = trigger.definition();
        Scope scope = Scope.empty();
        if (definition.event() != Definition.Event.INSERT) {
            scope.bindings.addAll(Scope.bindingsOf(oldRow, "old", Scope.Reach.QUALIFIED, on));
        }
        if (definition.event() != Definition.Event.DELETE) {
            scope.bindings.addAll(Scope.bindingsOf(newRow, "new", Scope.Reach.QUALIFIED, on));
        }
        Scalar when = definition.when() == null ? null : binder.expressions.bind(definition.when(), scope);
        return new BoundTrigger(
                oldRow,
                newRow,
                when,
                definition.steps().stream()
                        .map(step -> bind(step, scope, override))
                        .toList());
    }

    Target target(Table table) {
        return TargetBinder.bind(binder, table);
    }

    List<Field> columns(View view) {
        return binder.inputs.view(view).fields;
    }

    /** Binds a view's own text, as opposed to a use of it. */
    void definition(View view) {
        binder.mainOnly = !view.temporary();
        binder.queries.bind(view.definition().query(), null, Map.of());
    }

    /** Binds an expression over a row of the table. */
    void rowExpression(Expr expr, Table table) {
        binder.expressions.bind(expr, TargetBinder.rowScope(table, binder.source(table, table.name())));
    }

    /** The column names that a table made from these columns gets. */
    static List<Field> distinctNames(List<Field> fields) {
        return FromBinder.fields(fields, List.of(), "");
    }
}
