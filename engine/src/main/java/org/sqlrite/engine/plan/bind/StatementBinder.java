package org.sqlrite.engine.plan.bind;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.Trigger;
import org.sqlrite.engine.catalog.View;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Environment;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.plan.tree.Program;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.plan.tree.StatementSize;
import org.sqlrite.engine.plan.tree.Subquery;
import org.sqlrite.engine.plan.tree.Target;
import org.sqlrite.engine.sql.ast.Change;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.OnConflict;
import org.sqlrite.engine.sql.ast.Query;
import org.sqlrite.engine.sql.ast.Statement;
import org.sqlrite.engine.value.DataType;

/** The way into binding. An instance serves one statement, one trigger or one definition. */
public final class StatementBinder {
    private final Binder binder;

    /** A trigger's condition and steps, which read the rows of its own two sources. */
    public record BoundTrigger(
            Source oldRow, Source newRow, @Nullable Scalar when, List<BoundStatement> steps) {}

    public StatementBinder(Environment environment) {
        binder = new Binder(environment);
    }

    /** Has every name that is bound from now on reported. */
    public StatementBinder reportingTo(References references) {
        binder.references = references;
        return this;
    }

    /** Every subquery of what has been bound, inner ones first. */
    public List<Subquery> subqueries() {
        return binder.subqueries;
    }

    /** What each parameter is compared with or stored in, by its index. */
    public Map<Integer, DataType> parameterTypes() {
        return binder.parameterTypes;
    }

    public StatementSize size() {
        return binder.size;
    }

    /** Binds a {@link Query} or a {@link Change}. */
    public BoundStatement statement(Statement statement) {
        return bind(statement, null, null);
    }

    private BoundStatement bind(Statement statement, @Nullable Scope outer, @Nullable OnConflict override) {
        if (statement instanceof Change change) {
            binder.writes = true;
            return new ChangeBinder(binder, change, outer).bind(override);
        }
        Block block = binder.queries.bind((Query) statement, outer, Map.of());
        Source result = new Source("", block.fields, null);
        return new BoundStatement(
                block, result, block.fields, rows -> new Program.Select(rows, result, binder.forUpdate));
    }

    /** Binds a trigger, for a statement with the given OR clause. */
    public BoundTrigger trigger(Trigger trigger, Relation on, @Nullable OnConflict override) {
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

    public Target target(Table table) {
        return TargetBinder.bind(binder, table);
    }

    public List<Field> columns(View view) {
        return binder.inputs.view(view).fields;
    }

    /** Binds a view's own text, as opposed to a use of it. */
    public void definition(View view) {
        binder.mainOnly = !view.temporary();
        binder.queries.bind(view.definition().query(), null, Map.of());
    }

    /** Binds an expression over a row of the table. */
    public void rowExpression(Expr expr, Table table) {
        binder.expressions.bind(expr, TargetBinder.rowScope(table, binder.source(table, table.name())));
    }

    /** The column names that a table made from these columns gets. */
    public static List<Field> distinctNames(List<Field> fields) {
        return FromBinder.fields(fields, List.of(), "");
    }
}
