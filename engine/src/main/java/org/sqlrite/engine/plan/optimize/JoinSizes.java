package org.sqlrite.engine.plan.optimize;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Source;

/** How many rows each step of a join gives. The product over all steps hardly depends on their order. */
final class JoinSizes {
    /** A term on a padded row mostly asks whether there was a match, which the table's own rows do not tell. */
    private static final double AFTER_PADDING = 0.5;
    /** A column that seems to have up to this many times the values of the key that it is joined to has just those. */
    private static final double NOISE = 4;
    /** Children that use less than this share of their parents are no fair sample of them. */
    private static final double FEW_PARENTS = 1 / 3.0;

    final Estimates estimates;
    private final JoinGraph graph;
    private final boolean followsKeys;
    private final Map<JoinItem, Double> filtered = new HashMap<>();
    private final Map<SearchCondition, Double> edges = new IdentityHashMap<>(4);

    /** @param followsKeys whether it is worth looking up the parents of sampled rows */
    JoinSizes(JoinGraph graph, Estimates estimates, boolean followsKeys) {
        this.graph = graph;
        this.estimates = estimates;
        this.followsKeys = followsKeys;
    }

    /** The item's rows that pass its local terms. */
    double filtered(JoinItem item) {
        return filtered.computeIfAbsent(item, each -> each.rows(estimates) * share(each.local()));
    }

    private double share(List<Scalar> terms) {
        List<Scalar> open = new ArrayList<>(terms);
        open.removeAll(graph.pushedDown);
        return estimates.share(open);
    }

    /** The rows that follow from one row of the placed items, after all the ready terms but the costly ones. */
    double fanOut(JoinItem item, List<JoinTerm> ready, List<SearchCondition> equalities) {
        List<Scalar> others = new ArrayList<>(item.on == null ? List.of() : item.on);
        double rows = filtered(item);
        for (JoinTerm term : item.on == null ? ready : List.<JoinTerm>of()) {
            if (!term.implied.isEmpty()) {
                rows *= Math.min(1, estimates.share(term.condition) / estimates.share(term.implied));
            } else if (!term.costly) {
                others.add(term.condition);
            }
        }
        others.removeAll(item.local());
        equalities.forEach(equality -> others.remove(equality.term()));
        return item.absorbsTerms() ? 1 : rows * share(others) * matching(equalities);
    }

    /** What a padded item's matches become: a row without any is kept, and WHERE comes afterwards. */
    static double padded(double matches, List<JoinTerm> ready) {
        return Math.max(1, matches)
                * Math.pow(AFTER_PADDING, (double)
                        ready.stream().filter(term -> !term.costly).count());
    }

    /** The share of pairs of rows that satisfy the equalities. */
    double matching(List<SearchCondition> equalities) {
        // Several equalities on one key are nearly always with values that equal each other.
        Map<Scalar, Double> byKey = new HashMap<>();
        Map<Set<Source>, List<SearchCondition>> bySource = new HashMap<>();
        for (SearchCondition equality : equalities) {
            if (!equality.value().hasSubquery()) {
                byKey.merge(equality.key(), edges.computeIfAbsent(equality, this::matching), Math::max);
                bySource.computeIfAbsent(equality.needs(), needs -> new ArrayList<>())
                        .add(equality);
            }
        }
        double share = 1;
        for (double each : byKey.values().stream().sorted().toList()) {
            share *= each;
        }
        // The columns of a composite key take far fewer values together than the product of their own.
        double correction = 1;
        for (List<SearchCondition> together : bySource.values()) {
            List<SearchCondition> keys = JoinItem.hashKeys(together);
            if (keys.size() > 1) {
                double values = Math.max(
                        joinValues(keys.stream().map(SearchCondition::key).toList()),
                        joinValues(keys.stream().map(SearchCondition::value).toList()));
                double independent = keys.stream()
                        .mapToDouble(key -> requireNonNull(byKey.get(key.key())))
                        .reduce(1, (a, b) -> a * b);
                correction = Math.max(correction, 1 / values / independent);
            }
        }
        return share * correction;
    }

    private double matching(SearchCondition equality) {
        Scalar key = equality.key();
        Scalar value = equality.value();
        double byParent = Math.max(matchingByParent(key, value), matchingByParent(value, key));
        return byParent > 0 ? byParent : 1 / Math.max(valuesLeft(key, value), valuesLeft(value, key));
    }

    /** How many values the operands take, which for an expression is a guess from the size of its table. */
    private double joinValues(List<Scalar> operands) {
        double values = estimates.distinct(operands);
        return values > 0
                ? values
                : Math.max(
                        1,
                        operands.get(0).sources().stream()
                                        .mapToDouble(estimates::rows)
                                        .max()
                                        .orElse(1)
                                / 2);
    }

    /** How many values one side of an equality takes once the terms on that very column have been tested. */
    private double valuesLeft(Scalar side, Scalar other) {
        double values = joinValues(List.of(side));
        if (isKey(other) && !isKey(side) && values < NOISE * joinValues(List.of(other))) {
            values = Math.min(values, joinValues(List.of(other)));
        }
        List<Scalar> terms = termsOn(side, true);
        return terms.stream().anyMatch(Scalar::isEquality) ? 1 : Math.max(1, values * share(terms));
    }

    private static boolean isKey(Scalar value) {
        Op.Read read = value.asColumn();
        return read != null && Estimates.isKey(read.source(), List.of(read.column()));
    }

    /** The local terms of a column's item that read only that column, or else the others. */
    private List<Scalar> termsOn(Scalar column, boolean only) {
        Op.Read read = column.asColumn();
        JoinItem item = read == null ? null : graph.owner(read.source());
        return item == null
                ? List.of()
                : item.local().stream()
                        .filter(term -> term.reads().equals(Set.of(read)) == only)
                        .toList();
    }

    /** The share of matching pairs as the children's own parents show it, or 0 where that would tell nothing new. */
    private double matchingByParent(Scalar child, Scalar parent) {
        Op.Read from = child.asColumn();
        Op.Read to = parent.asColumn();
        if (!followsKeys
                || from == null
                || to == null
                || to.source().table() == null
                || to.column() != to.source().width()) {
            return 0;
        }
        double parents = estimates.rows(to.source());
        List<Scalar> terms = termsOn(parent, false);
        if (terms.isEmpty() || !termsOn(parent, true).isEmpty() || joinValues(List.of(child)) > FEW_PARENTS * parents) {
            return 0;
        }
        return estimates.shareByParent(from, to.source(), terms) / (parents * estimates.share(terms));
    }

    /** That many joined rows, as they reach a subquery. */
    SubqueryPlanner.Callers callers(double rows) {
        return estimates.isAssumed()
                ? SubqueryPlanner.Callers.distinct(rows)
                : new SubqueryPlanner.Callers(rows, this::distinct);
    }

    private double distinct(Set<Op.Read> reads) {
        Map<Source, List<Integer>> columns = new LinkedHashMap<>();
        reads.forEach(read -> columns.computeIfAbsent(read.source(), source -> new ArrayList<>())
                .add(read.column()));
        double product = 1;
        for (Map.Entry<Source, List<Integer>> entry : columns.entrySet()) {
            double values = estimates.distinct(entry.getKey(), entry.getValue());
            JoinItem item = graph.owner(entry.getKey());
            product *= Math.max(
                    1, Math.min(values == 0 ? Demand.ALL : values, item == null ? Demand.ALL : filtered(item)));
        }
        return product;
    }
}
