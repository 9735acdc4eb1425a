package org.sqlrite.engine.plan;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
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

/** The way into this package. Each call binds and plans one thing. */
public final class Planner {
    private final Binder binder;
    private final BlockPlanner planner;
    private List<Field> columns = List.of();

    /** A trigger's condition and steps, which read the rows of its own two sources. */
    public record TriggerBody(
            Source oldRow, Source newRow, @Nullable Scalar when, List<Program> steps) {}

    private Planner(Environment environment) {
        binder = new Binder(environment);
        planner = new BlockPlanner(binder);
    }

    /** Plans a {@link Query} or a {@link Change}. */
    public static Planned plan(Statement statement, Environment environment) {
        Planner self = new Planner(environment);
        Supplier<Program> bound = self.bind(statement, null, null);
        self.planner.planSubqueries();
        return new Planned(bound.get(), self.columns, self.binder.parameterTypes, self.planner.sizes());
    }

    /** Plans a trigger, for a statement with the given OR clause. */
    public static TriggerBody plan(
            Trigger trigger, Relation on, @Nullable OnConflict override, Environment environment) {
        Planner self = new Planner(environment);
        Supplier<TriggerBody> bound = self.bind(trigger, on, override);
        self.planner.planSubqueries();
        return bound.get();
    }

    /** Binds what a table's definition computes, which also checks it. */
    public static Target target(Table table, Environment environment) {
        return TargetBinder.bind(new Binder(environment), table);
    }

    public static List<Field> columns(View view, Environment environment) {
        return new Binder(environment).inputs.view(view).fields;
    }

    /** The column names that a table made from these columns gets. */
    public static List<Field> distinctNames(List<Field> fields) {
        return FromBinder.fields(fields, List.of(), "");
    }

    /** Reports the names in a view's text. */
    public static void resolve(View view, Environment environment, References references) {
        Binder binder = new Binder(environment);
        binder.references = references;
        binder.mainOnly = !view.temporary();
        binder.queries.bind(view.definition().query(), null, Map.of());
    }

    /** Reports the names in a trigger's condition and steps. */
    public static void resolve(Trigger trigger, Relation on, Environment environment, References references) {
        Planner self = new Planner(environment);
        self.binder.references = references;
        self.bind(trigger, on, null);
    }

    /** Reports the names in an expression over a row of the table. */
    public static void resolve(Expr expr, Table table, Environment environment, References references) {
        Binder binder = new Binder(environment);
        binder.references = references;
        binder.expressions.bind(expr, TargetBinder.rowScope(table, binder.source(table, table.name())));
    }

    private Supplier<Program> bind(Statement statement, @Nullable Scope outer, @Nullable OnConflict override) {
        if (statement instanceof Change change) {
            ChangeBinder changes = new ChangeBinder(planner, change, outer);
            columns = changes.returnedColumns();
            return changes.bind(override);
        }
        Block block = binder.queries.bind((Query) statement, outer, Map.of());
        columns = block.fields;
        Source result = new Source("", block.fields, null);
        return () -> new Program.Select(planner.plan(block, result, List.of(), 1), result, binder.forUpdate);
    }

    private Supplier<TriggerBody> bind(Trigger trigger, Relation on, @Nullable OnConflict override) {
        binder.inTrigger = true;
        binder.mainOnly = !trigger.temporary();
        Source oldRow = on instanceof Table table
                ? binder.source(table, "old")
                : new Source("old", binder.inputs.view((View) on).fields, null);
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
        List<Supplier<Program>> steps = definition.steps().stream()
                .map(step -> bind(step, scope, override))
                .toList();
        return () -> new TriggerBody(
                oldRow, newRow, when, steps.stream().map(Supplier::get).toList());
    }
}
