package org.sqlrite.engine.plan.optimize;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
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
    /** For each table of a padded join, which is planned only when it is built. */
    private static final double NESTED_TABLE = 20;

    private static final double NESTED_ROW = 3;
    /** A subquery that costs less than this is simply run whole. */
    private static final double WORTH_NARROWING = 500;

    private static final double NARROWED_RUN = 20;
    private static final double LEAST_NARROWING = 10;

    final Input input;
    final List<Source> sources;
    /** The ON terms of the outer join whose padded side this is; null in an inner join. */
    final @Nullable List<Scalar> on;

    final long bit;
    /** The items that must come before this one. */
    long after;
    /** The items whose place can change how this one is read. */
    long neighbours;

    private final BlockPlanner planner;
    private final Set<Op.Read> reads;
    private List<Scalar> terms = List.of();
    private @Nullable List<Scalar> local;
    private @Nullable List<SearchCondition> equalities;
    private @Nullable AccessPaths paths;
    private @Nullable Costed computed;
    private final Map<List<SearchCondition>, Access> narrowed = new HashMap<>();

    JoinItem(BlockPlanner planner, Input input, @Nullable List<Scalar> on, long bit, Set<Op.Read> reads) {
        this.planner = planner;
        this.input = input;
        this.sources = input.sources();
        this.on = on;
        this.bit = bit;
        this.reads = reads;
    }

    /** Takes the terms that may be used to find this item's rows. */
    void prepare(List<Scalar> usable) {
        terms = usable;
        if (input instanceof Input.Stored stored) {
            paths = new AccessPaths(planner.environment, stored, usable, reads);
        }
    }

    /** Prices a subquery, a function or a list of values. It must be called before such an item's ways are asked for. */
    void estimate(double runs, boolean counted) {
        if (paths == null && input instanceof Input.Leaf leaf) {
            computed = planner.inputs().estimate(leaf, runs, counted);
        }
    }

    boolean canFollow(long placed) {
        return (placed & bit) == 0 && (after & ~placed) == 0;
    }

    /** The columns that its ON terms and its arguments read. */
    Set<Op.Read> ownReads() {
        Set<Op.Read> own = new LinkedHashSet<>();
        input.collectReads(own);
        if (on != null) {
            on.forEach(term -> term.collectReads(own));
        }
        return own;
    }

    /** The terms that read this item and nothing else. */
    List<Scalar> local() {
        if (local == null) {
            local = terms.stream()
                    .filter(term -> term.isMovable() && sources.containsAll(term.sources()))
                    .toList();
        }
        return local;
    }

    /** The equalities between this item and sources that are not missing. */
    List<SearchCondition> equalities(Predicate<Source> missing) {
        if (equalities == null) {
            equalities = new ArrayList<>();
            for (Scalar term : input instanceof Input.Leaf ? terms : List.<Scalar>of()) {
                equalities.addAll(SearchCondition.of(term, sources.get(0)));
            }
            equalities.removeIf(sarg -> !sarg.isEquality() || sarg.needs().isEmpty());
        }
        return SearchCondition.usable(equalities, missing);
    }

    /** Those of the equalities that a hash table needs: one for each key. */
    static List<SearchCondition> hashKeys(List<SearchCondition> equalities) {
        Set<Scalar> seen = new HashSet<>();
        return equalities.stream().filter(sarg -> seen.add(sarg.key())).toList();
    }

    /** How many rows it has before any term is tested. */
    double rows(Estimates estimates) {
        if (computed != null) {
            return computed.rows();
        }
        double rows = 1;
        for (Source source : sources) {
            rows = Math.max(rows, source.table() == null ? InputPlanner.UNKNOWN_ROWS : estimates.rows(source));
        }
        return rows;
    }

    /** Whether it is a join that tests the ON terms around it by itself. */
    boolean absorbsTerms() {
        return on != null && input instanceof Input.Join join && join.kind() != From.JoinKind.FULL;
    }

    /** A search for one unique key, if there is one. */
    @Nullable
    Access lookup(Predicate<Source> missing, AccessPaths.Wanted wanted) {
        return paths == null ? null : paths.lookup(missing, wanted, planner.assumed());
    }

    /** Whether it may be read into a hash table. */
    boolean canHash() {
        return input instanceof Input.Stored stored ? !stored.notIndexed() && stored.indexedBy() == null : mustHash();
    }

    /** A whole subquery is never run twice for one row of the query around it: it might not give the same rows. */
    boolean mustHash() {
        return computed != null && !(input instanceof Input.Call || input instanceof Input.Current);
    }

    /** The ways to read it with no hash table. */
    List<Access> direct(Predicate<Source> missing, AccessPaths.Wanted wanted, Estimates estimates) {
        Access.Order order = new Access.Order(input, false, 0);
        if (paths != null) {
            return paths.candidates(missing, wanted, estimates);
        } else if (computed != null) {
            return List.of(new Access(
                    computed.plan(),
                    List.of(),
                    computed.setup(),
                    computed.cost(),
                    computed.rows(),
                    Access.Kind.SCAN,
                    order,
                    null));
        }
        Supplier<Plan> plan = () -> nested(1);
        return List.of(
                absorbsTerms()
                        ? new Access(plan, terms, NESTED_TABLE * sources.size(), 1, Access.Kind.SEARCH, order)
                        : new Access(
                                plan,
                                List.of(),
                                NESTED_ROW * rows(estimates),
                                rows(estimates),
                                Access.Kind.SCAN,
                                order));
    }

    /** The ways to read a table by the conditions as they were written, and not by the IN that an EXISTS amounts to. */
    List<Access> asWritten(List<Scalar> conditions, Predicate<Source> missing, AccessPaths.Wanted wanted) {
        AccessPaths written = conditions.equals(terms)
                ? requireNonNull(paths)
                : new AccessPaths(planner.environment, (Input.Stored) input, conditions, reads);
        return written.candidates(missing, wanted, planner.assumed());
    }

    /** The plan of an item that is itself a join, and runs that often. */
    Plan nested(double runs) {
        return JoinPlanner.nested(planner, (Input.Join) input, absorbsTerms() ? terms : List.of(), reads, runs);
    }

    /** The way that runs a subquery for each row before it, with the equalities inside; null if it has none. */
    @Nullable
    Access narrowed(List<SearchCondition> keys) {
        if (computed == null || computed.total(1) < WORTH_NARROWING || keys.isEmpty() || planner.cautious) {
            return null;
        }
        Access known = narrowed.get(keys);
        Input.Leaf leaf =
                known != null || planner.narrowings == 0 ? null : PushJoinIntoSubquery.of((Input.Leaf) input, keys);
        if (leaf != null) {
            planner.narrowings--;
            Costed run = planner.inputs().estimateNarrowed(leaf);
            known = new Access(
                    run.plan(),
                    List.of(),
                    run.setup(),
                    run.cost() + NARROWED_RUN,
                    run.rows(),
                    Access.Kind.SEARCH,
                    new Access.Order(input, false, 0),
                    new Access.Probe(keys.get(0).value(), 0));
            narrowed.put(keys, known);
        }
        // A run that saves little would be ruinous if there were more rows before it than was thought.
        return known != null && known.cost() * LEAST_NARROWING <= computed.total(1) ? known : null;
    }

    /** The cheapest way to read it with no value from any other source. */
    Access alone(Estimates estimates) {
        return direct(source -> true, AccessPaths.Wanted.NONE, estimates).stream()
                .filter(access -> access.kind() != Access.Kind.FED_SEARCH)
                .min(Comparator.comparingDouble(Access::cost))
                .orElseThrow();
    }

    /**
     * The way that reads it once into a hash table, and looks rows up there by the keys.
     *
     * @param stored the rows that pass the local terms
     * @param found the rows that one look-up gives
     */
    Access hashed(Access build, List<SearchCondition> keys, double stored, double found) {
        List<Scalar> enforced = new ArrayList<>(local());
        keys.forEach(key -> enforced.add(key.term()));
        Supplier<Plan> plan = () -> {
            Set<Op.Read> outer = new LinkedHashSet<>();
            input.collectReads(outer);
            return new Plan.HashLookup(
                    JoinBuilder.filter(build.plan().get(), build.remaining(local())),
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
                plan,
                enforced,
                build.setup() + build.cost() + Costs.hashTable(stored),
                Costs.hashProbe(stored) + found * Costs.JOINED_ROW,
                found,
                Access.Kind.HASH,
                build.order(),
                null);
    }
}
