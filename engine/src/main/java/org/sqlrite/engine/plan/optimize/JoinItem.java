package org.sqlrite.engine.plan.optimize;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.sql.ast.From;
import org.sqlrite.engine.value.KeyField;

/** One thing that the join order places: a source, the padded side of an outer join, or a whole FULL JOIN. */
final class JoinItem {
    private static final double DERIVED_ROWS = 1000;
    private static final double FUNCTION_ROWS = 25;
    private static final double HASH_SETUP = 20;
    private static final double HASH_INSERT = 3;
    private static final double HASH_PROBE = 2;
    private static final double ROWS_PER_HASH_KEY = 10;

    final Input input;
    final List<Source> sources;
    /** The ON terms of the outer join whose padded side this is; null in an inner join. */
    final @Nullable List<Scalar> on;
    /** The items that must come before this one. */
    long after;

    private final BlockPlanner planner;
    private final Set<Op.Read> reads;
    private List<Scalar> terms = List.of();
    /** The terms that read this item and nothing else. */
    private List<Scalar> local = List.of();

    private final List<SearchCondition> equalities = new ArrayList<>();
    private @Nullable AccessPaths paths;

    JoinItem(BlockPlanner planner, Input input, @Nullable List<Scalar> on, Set<Op.Read> reads) {
        this.planner = planner;
        this.input = input;
        this.sources = input.sources();
        this.on = on;
        this.reads = reads;
    }

    /** Takes the terms that may be used to find this item's rows. */
    void prepare(List<Scalar> usable, boolean measure) {
        terms = usable;
        local = usable.stream()
                .filter(term -> term.isMovable() && sources.containsAll(term.sources()))
                .toList();
        if (input instanceof Input.Stored stored) {
            paths = new AccessPaths(planner.environment, stored, planner.rows(stored.table(), measure), usable, reads);
        }
        if (input instanceof Input.Leaf leaf) {
            usable.forEach(term -> equalities.addAll(SearchCondition.of(term, leaf.source())));
            equalities.removeIf(sarg -> !sarg.isEquality() || sarg.needs().isEmpty());
        }
    }

    /** The ways to read this item, which will be run about {@code runs} times. */
    List<Access> candidates(Predicate<Source> missing, AccessPaths.Wanted wanted, double runs, boolean repeated) {
        List<Access> found = direct(missing, wanted, runs);
        boolean derived = paths == null && !(input instanceof Input.Call || input instanceof Input.Current);
        boolean forced = input instanceof Input.Stored stored && (stored.notIndexed() || stored.indexedBy() != null);
        if (repeated && input instanceof Input.Leaf && (derived || (paths != null && !forced))) {
            Access hashed = hashed(missing);
            // A subquery is never run twice for one row of the query around it: it might not give the same rows.
            return derived
                    ? List.of(hashed)
                    : Stream.concat(found.stream(), Stream.of(hashed)).toList();
        }
        return found;
    }

    private List<Access> direct(Predicate<Source> missing, AccessPaths.Wanted wanted, double runs) {
        if (paths != null) {
            return paths.candidates(missing, wanted);
        } else if (input instanceof Input.Join join) {
            boolean absorbs = on != null && join.kind() != From.JoinKind.FULL;
            List<Scalar> absorbed = absorbs ? terms : List.of();
            Supplier<Plan> plan = () -> JoinPlanner.nested(planner, join, absorbed, reads, runs);
            return List.of(new Access(plan, absorbed, 0, DERIVED_ROWS, absorbs ? 1 : DERIVED_ROWS, false));
        }
        double rows = input instanceof Input.Values values
                ? values.rows().size()
                : input instanceof Input.Current ? 1 : input instanceof Input.Call ? FUNCTION_ROWS : DERIVED_ROWS;
        return List.of(new Access(() -> planner.leaf((Input.Leaf) input), List.of(), 0, rows, rows, false));
    }

    private Access hashed(Predicate<Source> missing) {
        Access build = Collections.min(
                direct(source -> true, AccessPaths.Wanted.NONE, 1), Comparator.comparingDouble(Access::cost));
        List<Scalar> filters = JoinPlanner.without(local, build.enforced());
        double stored = build.rows() * JoinPlanner.selectivity(filters);
        List<SearchCondition> keys = equalities.stream()
                .filter(sarg -> sarg.needs().stream().noneMatch(missing))
                .toList();
        List<Scalar> enforced = new ArrayList<>(local);
        keys.forEach(key -> enforced.add(key.term()));
        double rows = keys.isEmpty() ? stored : Math.min(stored, 1 + ROWS_PER_HASH_KEY / keys.size());
        Supplier<Plan> plan = () -> {
            Set<Op.Read> outer = new LinkedHashSet<>();
            input.collectReads(outer);
            return new Plan.HashLookup(
                    JoinPlanner.filter(build.plan().get(), filters),
                    keys.stream()
                            .map(key -> new SortKey(key.key(), KeyField.ascending(key.collation())))
                            .toList(),
                    keys.stream()
                            .map(key -> new Plan.Match(key.value(), key.kind() == SearchCondition.Kind.IS))
                            .toList(),
                    reads.stream()
                            .filter(read -> sources.contains(read.source()))
                            .toList(),
                    List.copyOf(outer));
        };
        return new Access(
                plan, enforced, HASH_SETUP + build.cost() + stored * HASH_INSERT, HASH_PROBE + rows, rows, false);
    }
}
