package org.sqlrite.engine.plan.tree;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.function.AggregateFunction;
import org.sqlrite.engine.function.builtin.BuiltIns;
import org.sqlrite.engine.value.Collation;

/** One use of an aggregate function. */
public record AggregateCall(
        AggregateFunction function,
        List<Scalar> arguments,
        Collation collation,
        boolean distinct,
        List<SortKey> orderBy,
        @Nullable Scalar filter) {

    public List<Scalar> scalars() {
        List<Scalar> all = new ArrayList<>(arguments);
        all.addAll(SortKey.values(orderBy));
        if (filter != null) {
            all.add(filter);
        }
        return all;
    }

    AggregateCall replace(UnaryOperator<Scalar> replacement) {
        return new AggregateCall(
                function,
                arguments.stream().map(replacement).toList(),
                collation,
                distinct,
                SortKey.replace(orderBy, replacement),
                filter == null ? null : replacement.apply(filter));
    }

    public boolean is(String name) {
        return function == BuiltIns.registry().find(name, arguments.size());
    }

    /** Whether this is min or max, whose row then supplies the columns that are neither grouped nor aggregated. */
    public boolean choosesRow() {
        return is("min") || is("max");
    }

    @Override
    public String toString() {
        return function.name() + "(" + (distinct ? "DISTINCT " : "")
                + (arguments.isEmpty() ? "*" : ScalarText.list(arguments)) + ")";
    }
}
