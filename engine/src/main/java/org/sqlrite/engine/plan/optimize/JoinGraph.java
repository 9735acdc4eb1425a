package org.sqlrite.engine.plan.optimize;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.plan.tree.EqualColumns;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.From;

/** The items of a join and the conditions between them, with the conditions that those imply. */
final class JoinGraph {
    private static final int LARGEST_CLASS = 12;
    private static final int LARGEST_DISJUNCTION = 500;

    final BlockPlanner planner;
    final List<JoinItem> items = new ArrayList<>();
    final List<JoinTerm> terms = new ArrayList<>();
    /** The terms that subqueries in FROM have applied already. */
    final List<Scalar> pushedDown;
    /** The bits of all the items. */
    final long all;

    private final Map<Source, JoinItem> owners = new HashMap<>();
    private boolean fixedOrder;

    /** @param reads every column that the block reads */
    JoinGraph(BlockPlanner planner, Input from, List<Scalar> where, List<Scalar> pushedDown, Set<Op.Read> reads) {
        this.planner = planner;
        this.pushedDown = pushedDown;
        List<Scalar> conditions = new ArrayList<>(where);
        flatten(from, conditions, reads);
        all = -1L >>> (Long.SIZE - items.size());
        conditions.forEach(this::add);
        if (items.size() > 2) {
            EqualColumns.of(conditions, owners.keySet()).forEach(this::connect);
        }
        for (int i = 0; i < conditions.size(); i++) {
            if (conditions.get(i).op() == Op.Simple.OR && Long.bitCount(terms.get(i).items) > 1) {
                restrict(terms.get(i));
            }
        }
        items.forEach(this::prepare);
    }

    private void flatten(Input input, List<Scalar> conditions, Set<Op.Read> reads) {
        if (!(input instanceof Input.Join join) || join.kind() == From.JoinKind.FULL) {
            add(input, null, reads);
            return;
        }
        int first = items.size();
        flatten(join.left(), conditions, reads);
        int second = items.size();
        if (join.kind() == From.JoinKind.LEFT) {
            add(join.right(), join.on(), reads);
        } else {
            flatten(join.right(), conditions, reads);
            conditions.addAll(join.on());
        }
        // As in SQLite, CROSS JOIN is how a user fixes the order.
        fixedOrder |= join.kind() == From.JoinKind.CROSS;
        for (int i = second; join.kind() != From.JoinKind.INNER && i < items.size(); i++) {
            items.get(i).after |= (1L << second) - (1L << first);
        }
    }

    private void add(Input input, @Nullable List<Scalar> on, Set<Op.Read> reads) {
        Limits.check("the number of tables in a join", items.size() + 1L, Limits.JOINED_TABLES);
        JoinItem item = new JoinItem(planner, input, on, 1L << items.size(), reads);
        if (on != null || !(input instanceof Input.Stored)) {
            item.after = mask(item.ownReads());
        }
        item.sources.forEach(source -> owners.put(source, item));
        items.add(item);
    }

    private JoinTerm add(Scalar condition) {
        long mask = condition.contains(Scalar::isVolatile) ? all : mask(condition);
        Scalar searchable = null;
        if (planner.hasSubqueries() && condition.hasSubquery()) {
            SemiJoin forms = planner.subqueries().semiJoin(condition);
            searchable = forms == null || forms.negated() || forms.members() == null ? condition : forms.members();
        }
        JoinTerm term = new JoinTerm(condition, searchable, mask);
        terms.add(term);
        return term;
    }

    /** Adds an equality between every two members, so that any two of their tables can be joined first. */
    private void connect(EqualColumns equal) {
        List<Scalar> members = equal.members();
        long seen = 0;
        for (Scalar member : members) {
            JoinItem item =
                    requireNonNull(owner(requireNonNull(member.asColumn()).source()));
            if (item.on != null || (seen & item.bit) != 0) {
                return;
            }
            seen |= item.bit;
        }
        Set<Long> joined = new HashSet<>();
        for (JoinTerm term : terms) {
            if (equal.terms().contains(term.condition)) {
                term.equalColumns = equal;
                joined.add(term.items);
            }
        }
        Op op = new Op.Compare(Expr.BinaryOp.EQUAL, equal.collation());
        for (int i = 0; members.size() <= LARGEST_CLASS && i < members.size(); i++) {
            for (int j = 0; j < i; j++) {
                Scalar implied = Scalar.predicate(op, members.get(i), members.get(j));
                if (joined.add(mask(implied))) {
                    add(implied).equalColumns = equal;
                }
            }
        }
        if (members.size() > LARGEST_CLASS) {
            // Without every pair, the members that are already joined are not sure to equal each other.
            terms.forEach(term -> term.equalColumns = equal.equals(term.equalColumns) ? null : term.equalColumns);
        }
    }

    /** From {@code (a.x = 1 AND b.y = 2) OR (a.x = 3 AND b.y = 4)} follows {@code a.x = 1 OR a.x = 3}, and the like for b. */
    private void restrict(JoinTerm disjunction) {
        List<Scalar> arms = disjunction.condition.split(Op.Simple.OR);
        List<Scalar> implied = new ArrayList<>();
        for (JoinItem item : disjunction.condition.size() > LARGEST_DISJUNCTION ? List.<JoinItem>of() : items) {
            List<Scalar> parts = new ArrayList<>();
            for (Scalar arm : item.on == null && (disjunction.items & item.bit) != 0 ? arms : List.<Scalar>of()) {
                List<Scalar> own = arm.split(Op.Simple.AND).stream()
                        .filter(term -> term.cannotFail() && mask(term) == item.bit)
                        .toList();
                if (!own.isEmpty()) {
                    parts.add(Scalar.combine(Op.Simple.AND, own));
                }
            }
            if (parts.size() == arms.size()) {
                implied.add(add(Scalar.combine(
                                Op.Simple.OR, parts.stream().distinct().toList()))
                        .condition);
            }
        }
        disjunction.implied = implied;
    }

    private void prepare(JoinItem item) {
        List<Scalar> usable = new ArrayList<>();
        item.neighbours = item.after;
        for (JoinTerm term : terms) {
            if ((term.items & item.bit) != 0) {
                usable.add(term.searchable);
                item.neighbours |= term.items;
            }
        }
        item.prepare(item.on != null ? item.on : usable);
    }

    @Nullable
    JoinItem owner(Source source) {
        return owners.get(source);
    }

    private long mask(Scalar value) {
        long mask = 0;
        for (Source source : value.sources()) {
            mask |= bitOf(source);
        }
        return mask;
    }

    long mask(Set<Op.Read> columns) {
        long mask = 0;
        for (Op.Read read : columns) {
            mask |= bitOf(read.source());
        }
        return mask;
    }

    private long bitOf(Source source) {
        JoinItem item = owners.get(source);
        return item == null ? 0 : item.bit;
    }

    /** Tells the sources that have no row while only those items are placed. */
    Predicate<Source> missing(long placed) {
        return source -> {
            JoinItem item = owners.get(source);
            return item != null && (item.bit & placed) == 0;
        };
    }

    /** The terms that can be tested once the item follows those that are placed, and could not before. */
    List<JoinTerm> ready(long placed, JoinItem item) {
        List<JoinTerm> found = new ArrayList<>();
        for (JoinTerm term : terms) {
            if ((term.items & item.bit) != 0 && (term.items & ~(placed | item.bit)) == 0) {
                found.add(term);
            }
        }
        return found;
    }

    boolean hasCostlyTerms() {
        for (JoinTerm term : terms) {
            if (term.costly) {
                return true;
            }
        }
        return false;
    }

    /** Whether a part of the join may go into a hash table, which is built once and so must not depend on outer rows. */
    boolean canHashPart() {
        Set<Op.Read> reads = new HashSet<>();
        terms.forEach(term -> term.condition.collectReads(reads));
        items.forEach(item -> reads.addAll(item.ownReads()));
        return !fixedOrder
                && !planner.cautious
                && items.stream()
                        .flatMap(item -> item.input.leaves().stream())
                        .noneMatch(Input.Current.class::isInstance)
                && reads.stream().allMatch(read -> owners.containsKey(read.source()));
    }
}
