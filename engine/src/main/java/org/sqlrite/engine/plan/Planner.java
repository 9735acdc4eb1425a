package org.sqlrite.engine.plan;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.Trigger;
import org.sqlrite.engine.catalog.View;
import org.sqlrite.engine.plan.bind.BoundStatement;
import org.sqlrite.engine.plan.bind.References;
import org.sqlrite.engine.plan.bind.StatementBinder;
import org.sqlrite.engine.plan.optimize.BlockPlanner;
import org.sqlrite.engine.plan.rule.Rules;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Environment;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Program;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.plan.tree.Subquery;
import org.sqlrite.engine.plan.tree.Target;
import org.sqlrite.engine.sql.ast.Change;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.OnConflict;
import org.sqlrite.engine.sql.ast.Query;
import org.sqlrite.engine.sql.ast.Statement;

/** The way into planning: each call takes one thing through binding, the rewrite rules and the optimizer. */
public final class Planner {
    private final StatementBinder binder;
    private final BlockPlanner optimizer;

    /** A trigger's condition and steps, which read the rows of its own two sources. */
    public record TriggerBody(
            Source oldRow, Source newRow, @Nullable Scalar when, List<Program> steps) {}

    private Planner(Environment environment, boolean inTrigger) {
        binder = new StatementBinder(environment);
        optimizer = new BlockPlanner(environment, binder.size(), binder.subqueries(), inTrigger);
    }

    /** Plans a {@link Query} or a {@link Change}. */
    public static Planned plan(Statement statement, Environment environment) {
        Planner self = new Planner(environment, false);
        BoundStatement bound = self.binder.statement(statement);
        Program program = self.programs(List.of(bound)).get(0);
        return new Planned(program, bound.columns(), self.binder.parameterTypes(), self.optimizer.sizes());
    }

    /** Plans a query of one column, from one table or none, to give that table's rowids instead, even hidden ones. */
    public static Program planRowids(Query query, Environment environment) {
        Planner self = new Planner(environment, false);
        BoundStatement bound = self.binder.statement(query);
        Block rows = requireNonNull(bound.rows());
        if (rows.from != null) {
            rows.outputs.set(0, rows.from.leaves().get(0).source().rowid());
        }
        return self.programs(List.of(bound)).get(0);
    }

    /** Plans a trigger, for a statement with the given OR clause. */
    public static TriggerBody plan(
            Trigger trigger, Relation on, @Nullable OnConflict override, Environment environment) {
        Planner self = new Planner(environment, true);
        StatementBinder.BoundTrigger bound = self.binder.trigger(trigger, on, override);
        return new TriggerBody(bound.oldRow(), bound.newRow(), bound.when(), self.programs(bound.steps()));
    }

    private List<Program> programs(List<BoundStatement> statements) {
        for (Subquery query : binder.subqueries()) {
            Rules.rewrite(query.block(), binder.size());
        }
        for (BoundStatement statement : statements) {
            if (statement.rows() != null) {
                Rules.rewrite(statement.rows(), binder.size());
            }
        }

        List<Program> programs = new ArrayList<>(statements.size());
        for (BoundStatement statement : statements) {
            Block rows = statement.rows();
            programs.add(statement
                    .program()
                    .apply(rows == null ? new Plan.Once() : optimizer.plan(rows, statement.result())));
        }
        optimizer.planOtherSubqueries(programs.stream().anyMatch(Program.Write.class::isInstance));
        return programs;
    }

    /** Binds what a table's definition computes, which also checks it. */
    public static Target target(Table table, Environment environment) {
        return new StatementBinder(environment).target(table);
    }

    public static List<Field> columns(View view, Environment environment) {
        return new StatementBinder(environment).columns(view);
    }

    /** The column names that a table made from these columns gets. */
    public static List<Field> distinctNames(List<Field> fields) {
        return StatementBinder.distinctNames(fields);
    }

    /** Reports the names in a view's text. */
    public static void resolve(View view, Environment environment, References references) {
        new StatementBinder(environment).reportingTo(references).definition(view);
    }

    /** Reports the names in a trigger's condition and steps. */
    public static void resolve(Trigger trigger, Relation on, Environment environment, References references) {
        new StatementBinder(environment).reportingTo(references).trigger(trigger, on, null);
    }

    /** Reports the names in an expression over a row of the table. */
    public static void resolve(Expr expr, Table table, Environment environment, References references) {
        new StatementBinder(environment).reportingTo(references).rowExpression(expr, table);
    }
}
