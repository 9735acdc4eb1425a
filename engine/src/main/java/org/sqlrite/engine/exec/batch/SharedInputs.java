package org.sqlrite.engine.exec.batch;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.batch.kernel.Outlined;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.exec.expr.SubqueryResults;
import org.sqlrite.engine.exec.spill.KeyedRows;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.value.Value;

/**
 * What all the lanes of a pipeline read and none changes: constants, columns of outer rows, the results of subqueries
 * and the tables of hash joins. The statement's own thread computes each when it is first needed, or else before a
 * second thread starts. A subquery runs only when it is needed, so until then no second thread does.
 */
final class SharedInputs {
    private final CompiledProgram compiled;
    private final Map<Scalar, Input<Value>> values = new HashMap<>();
    private final List<Input<Value>> constants = new ArrayList<>();
    private final List<Input<?>> withSubqueries = new ArrayList<>();
    private final Map<Plan, Input<KeyedRows>> tables = new IdentityHashMap<>();
    private final Set<Op.Nested> subqueries = new LinkedHashSet<>();

    /** Something that is computed at most once each time the pipeline is opened. */
    static final class Input<T> {
        private final Supplier<T> source;
        private @Nullable T known;

        private Input(Supplier<T> source) {
            this.source = source;
        }

        T get() {
            if (known == null) {
                known = Outlined.call(source);
            }
            return known;
        }

        boolean isKnown() {
            return known != null;
        }
    }

    SharedInputs(CompiledProgram compiled, List<Step> steps, List<Operator> accesses) {
        this.compiled = compiled;
        Iterator<Plan> lookups = steps.stream()
                .map(Step::access)
                .filter(Plan.HashLookup.class::isInstance)
                .iterator();
        for (Operator access : accesses) {
            if (access instanceof JoinTable table) {
                Plan.HashLookup lookup = (Plan.HashLookup) lookups.next();
                Input<KeyedRows> input = new Input<>(table::built);
                tables.put(lookup, input);
                if (!isOnePass(lookup.input())) {
                    withSubqueries.add(input);
                }
            }
        }
    }

    /** Whether the rows come from a plain scan of one table. Any others count as a subquery's. */
    private static boolean isOnePass(Plan rows) {
        return rows instanceof Plan.Filter filter
                ? !filter.condition().hasSubquery() && isOnePass(filter.input())
                : rows instanceof Plan.TableScan scan && scan.low() == null && scan.high() == null;
    }

    /** An expression that reads no row of the pipeline. Its register must only be copied, since reading may change one. */
    Input<Value> value(Scalar scalar) {
        Input<Value> input = values.get(scalar);
        if (input == null) {
            Eval eval = compiled.compile(scalar);
            input = new Input<>(() -> eval.get().copy());
            values.put(scalar, input);
            if (scalar.isConstant()) {
                constants.add(input);
            } else if (scalar.hasSubquery()) {
                withSubqueries.add(input);
            }
        }
        return input;
    }

    Input<KeyedRows> table(Plan.HashLookup lookup) {
        return requireNonNull(tables.get(lookup));
    }

    /** Notes the subqueries in the expression that run only once. */
    void noteSubqueries(Scalar scalar) {
        if (scalar.op() instanceof Op.Nested nested && SubqueryResults.areKeptFor(nested)) {
            subqueries.add(nested);
        }
        scalar.operands().forEach(this::noteSubqueries);
    }

    /** A condition may be moved if it cannot fail, and so the constants in it must have been seen not to. */
    void computeConstants() {
        constants.forEach(Input::get);
    }

    /** Whether no row has needed one of the subqueries yet. None may ever, and it may cost far more than the scan. */
    boolean awaitsSubquery() {
        return !withSubqueries.stream().allMatch(Input::isKnown)
                || !subqueries.stream().allMatch(compiled.subqueryResults()::hasRun);
    }

    /** Computes everything else, and says whether several threads may read it at once. */
    boolean computeAll() {
        values.values().forEach(Input::get);
        return tables.values().stream().allMatch(table -> table.get().isInMemory())
                && subqueries.stream().allMatch(compiled.subqueryResults()::settle);
    }

    void forget() {
        values.values().forEach(input -> input.known = null);
        tables.values().forEach(input -> input.known = null);
    }
}
