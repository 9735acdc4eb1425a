package org.sqlrite.engine.plan.optimize;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.plan.tree.EqualColumns;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.StatementSize;
import org.sqlrite.engine.value.KeyField;

/** Makes the plan of the join order that was chosen. */
final class JoinBuilder {
    private static final int MOST_SEMI_JOINS = 8;

    private final JoinGraph graph;
    private final JoinSizes sizes;

    JoinBuilder(JoinGraph graph, JoinSizes sizes) {
        this.graph = graph;
        this.sizes = sizes;
    }

    /** @param later gives the columns that are read after the join, which are what its hash tables must keep */
    Plan build(JoinPath path, double runs, Supplier<Set<Op.Read>> later) {
        graph.planner.size.grow(StatementSize.STAGE + (long) graph.items.size() * StatementSize.STAGE / 2);
        Plan plan = loops(path, later);
        List<Scalar> invariant = new ArrayList<>();
        for (JoinTerm term : graph.terms) {
            if (term.items == 0) {
                invariant.add(settle(term.condition, runs));
            }
        }
        return invariant.isEmpty()
                ? plan
                : new Plan.Join(Plan.JoinKind.INNER, filter(new Plan.Once(), invariant), plan, List.of());
    }

    private Plan loops(JoinPath path, Supplier<Set<Op.Read>> later) {
        JoinItem item = path.item();
        JoinPath before = path.before();
        if (before != null && path.outermost()) {
            return turned(path, before, later);
        }
        Access access = path.access();
        List<Scalar> tested = remaining(path, item.on == null ? access::enforces : term -> false);
        List<Scalar> matching = new ArrayList<>();
        if (item.on != null) {
            access.remaining(item.on)
                    .forEach(term -> matching.add(settle(term, path.tests().runs() * access.rows())));
        }
        for (Scalar term :
                graph.planner.hasSubqueries() && !item.absorbsTerms() ? access.enforced() : List.<Scalar>of()) {
            graph.planner.subqueries().plan(term, sizes.callers(path.tests().runs()));
        }
        if (access.kind() == Access.Kind.FED_SEARCH) {
            // A row value may feed a search with some of its columns, and be tested later, or in another form.
            for (JoinTerm term : graph.terms) {
                if ((term.items & item.bit) != 0 && term.searchable.op() instanceof Op.InQuery) {
                    graph.planner
                            .subqueries()
                            .plan(term.searchable, sizes.callers(path.tests().runs()));
                }
            }
        }
        Plan loop = item.input instanceof Input.Join
                ? item.nested(path.tests().runs())
                : access.plan().get();
        if (access.kind() == Access.Kind.HASH) {
            Set<Op.Read> needed = reads(reads(later.get(), tested), matching);
            Plan.HashLookup hash = (Plan.HashLookup) loop;
            List<Op.Read> carried =
                    hash.carried().stream().filter(needed::contains).toList();
            loop = new Plan.HashLookup(hash.input(), hash.keys(), hash.probes(), carried, hash.outerReads());
        }
        if (item.on == null && before == null) {
            Plan.Top eachRun = access.order().eachRun();
            return eachRun == null ? joined(null, loop, tested) : stoppingEachRun(loop, tested, eachRun);
        }
        Plan left = before == null
                ? new Plan.Once()
                : loops(before, () -> {
                    Set<Op.Read> needed = reads(reads(later.get(), tested), access.enforced());
                    // A search may use a term that it does not enforce, and one that an equal term makes it needless to
                    // test.
                    path.tests().cheap().stream()
                            .filter(term -> term.equalColumns == null || access.kind() != Access.Kind.HASH)
                            .forEach(term -> term.condition.collectReads(needed));
                    path.waiting().forEach(term -> term.condition.collectReads(needed));
                    needed.addAll(item.ownReads());
                    return needed;
                });
        return item.on == null
                ? joined(left, loop, tested)
                : joined(null, new Plan.Join(Plan.JoinKind.LEFT, left, filter(loop, matching), item.sources), tested);
    }

    /** The loops that drive a search, with the search cut off once it has given as many rows as the query can use. */
    private Plan stoppingEachRun(Plan loops, List<Scalar> conditions, Plan.Top top) {
        return loops instanceof Plan.Join join
                ? new Plan.Join(join.kind(), join.left(), stoppingEachRun(join.right(), conditions, top), join.padded())
                : new Plan.Head(joined(null, loops, conditions), top);
    }

    /** The equalities by which an item can look up the rows that came before it. */
    static List<SearchCondition> turningKeys(List<SearchCondition> equalities) {
        return JoinItem.hashKeys(
                equalities.stream().filter(sarg -> sarg.value().isMovable()).toList());
    }

    /** The item as the outer loop, over a hash table of the rows of the steps before it. */
    private Plan turned(JoinPath path, JoinPath before, Supplier<Set<Op.Read>> later) {
        JoinItem item = path.item();
        List<SearchCondition> keys = turningKeys(item.equalities(graph.missing(before.placed())));
        Set<Scalar> enforced = Collections.newSetFromMap(new IdentityHashMap<>());
        enforced.addAll(item.local());
        enforced.addAll(path.access().enforced());
        keys.forEach(key -> enforced.add(key.term()));
        List<Scalar> tested = remaining(path, enforced::contains);
        Set<Op.Read> needed = reads(later.get(), tested);
        List<Scalar> values = keys.stream().map(key -> key.value().bare()).toList();
        Plan table = new Plan.HashLookup(
                loops(before, () -> reads(needed, values)),
                keys.stream()
                        .map(key -> new SortKey(key.value().bare(), KeyField.ascending(key.collation())))
                        .toList(),
                keys.stream()
                        .map(key -> new Plan.Match(key.key(), key.kind() == SearchCondition.Kind.IS))
                        .toList(),
                needed.stream()
                        .filter(read -> (graph.mask(Set.of(read)) & before.placed()) != 0)
                        .toList(),
                List.of());
        Plan outer = filter(path.access().plan().get(), path.access().remaining(item.local()));
        return joined(outer, table, tested);
    }

    /** The loop within the outer ones, if any, and the conditions on its rows. An EXISTS that is one search becomes a join. */
    private Plan joined(@Nullable Plan outer, Plan loop, List<Scalar> conditions) {
        List<Scalar> first = conditions;
        List<Scalar> rest = new ArrayList<>(0);
        if (graph.planner.hasSubqueries()) {
            first = new ArrayList<>();
            for (Scalar condition : conditions) {
                for (Scalar term : condition.split(Op.Simple.AND)) {
                    boolean waits = term.hasSubquery() && (!rest.isEmpty() || searchOf(term) != null);
                    (waits ? rest : first).add(term);
                }
            }
        }
        Plan plan = filter(loop, first);
        plan = outer == null ? plan : new Plan.Join(Plan.JoinKind.INNER, outer, plan, List.of());
        for (Scalar term : rest) {
            Plan search = searchOf(term);
            Plan.JoinKind kind = term.op() == Op.Simple.NOT ? Plan.JoinKind.UNMATCHED : Plan.JoinKind.MATCHED;
            // Each join is a level of the stack, where the terms of a filter share one.
            plan = search != null && rest.size() <= MOST_SEMI_JOINS
                    ? new Plan.Join(kind, plan, search, List.of())
                    : plan instanceof Plan.Filter filter
                            ? new Plan.Filter(filter.input(), and(filter.condition(), term))
                            : new Plan.Filter(plan, term);
        }
        return plan;
    }

    private static Scalar and(Scalar conditions, Scalar term) {
        List<Scalar> terms = new ArrayList<>(conditions.split(Op.Simple.AND));
        terms.add(term);
        return Scalar.combine(Op.Simple.AND, terms);
    }

    /** The search, with its filter, that is all there is to a correlated EXISTS or NOT EXISTS; else null. */
    private static @Nullable Plan searchOf(Scalar term) {
        Scalar test = term.op() == Op.Simple.NOT ? term.operand(0) : term;
        if (test.op() instanceof Op.Exists exists
                && !exists.query().outerReads().isEmpty()
                && exists.query().plan() instanceof Plan.Project project
                && project.outputs().stream().allMatch(output -> output.op() instanceof Op.Constant)) {
            Plan access = project.input() instanceof Plan.Filter filter ? filter.input() : project.input();
            boolean searches = access instanceof Plan.IndexScan
                    || access instanceof Plan.RowidLookup
                    || (access instanceof Plan.HashLookup hash
                            && hash.outerReads().isEmpty());
            return searches ? project.input() : null;
        }
        return null;
    }

    /** The conditions that the step must still test, with their subqueries planned. */
    private List<Scalar> remaining(JoinPath path, Predicate<Scalar> enforced) {
        List<EqualColumns> joined = new ArrayList<>(0);
        for (JoinTerm term : path.tests().cheap()) {
            if (term.equalColumns != null && enforced.test(term.searchable)) {
                joined.add(term.equalColumns);
            }
        }
        List<Scalar> conditions = new ArrayList<>();
        double rows = path.tests().rows();
        for (JoinTerm term : path.tests().cheap()) {
            if (!enforced.test(term.searchable) && !joined.contains(term.equalColumns)) {
                conditions.add(settle(term.condition, rows));
                if (term.equalColumns != null) {
                    joined.add(term.equalColumns);
                }
            }
        }
        for (JoinTerm term : path.tests().costly()) {
            conditions.add(settle(term.condition, rows));
            rows = Math.max(1, rows * sizes.estimates.share(term.condition));
        }
        return conditions;
    }

    private Scalar settle(Scalar term, double rows) {
        return graph.planner.hasSubqueries() && term.hasSubquery()
                ? graph.planner.subqueries().settle(term, sizes.callers(rows))
                : term;
    }

    private static Set<Op.Read> reads(Set<Op.Read> some, List<Scalar> values) {
        Set<Op.Read> all = new LinkedHashSet<>(some);
        values.forEach(value -> value.collectReads(all));
        return all;
    }

    /**
     * The plan with the terms tested on its rows. Those that cannot fail come first, as they would if an index enforced
     * them, and those with subqueries last.
     */
    static Plan filter(Plan plan, List<Scalar> conditions) {
        if (conditions.size() < 2) {
            return conditions.isEmpty() ? plan : new Plan.Filter(plan, conditions.get(0));
        }
        // A function with a side effect is called for the rows that the terms written before it let through.
        boolean effects = conditions.stream().anyMatch(term -> term.contains(Scalar::isVolatile));
        List<Scalar> ordered = new ArrayList<>(conditions);
        ordered.sort(Comparator.comparingInt(term -> term.hasSubquery() ? 2 : effects || term.cannotFail() ? 0 : 1));
        return new Plan.Filter(plan, Scalar.combine(Op.Simple.AND, ordered));
    }
}
