package org.sqlrite.engine.plan.optimize;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.plan.tree.AggregateCall;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.sql.ast.From;
import org.sqlrite.engine.value.KeyField;
import org.sqlrite.engine.value.SqlType;

/**
 * Another form of a query that sums up each parent's children. It passes once over the children and keeps only their
 * groups, where the join would fetch them parent by parent or hold them all.
 *
 * <pre>
 * SELECT p.id, count(c.x) FROM p LEFT JOIN c ON c.p = p.id GROUP BY p.id
 * SELECT p.id, coalesce(g.n, 0) FROM p LEFT JOIN (SELECT p, count(x) AS n FROM c GROUP BY p) g ON g.p = p.id ORDER BY p.id
 * </pre>
 *
 * It also reads children that have no parent, so nothing that it evaluates on them may fail.
 */
final class GroupBeforeJoin {
    private final Block block;
    private final Input.Join join;
    private final Input.Stored parent;
    private final Input.Stored child;
    private final boolean padded;

    private GroupBeforeJoin(Block block, Input.Join join, Input.Stored parent, Input.Stored child) {
        this.block = block;
        this.join = join;
        this.parent = parent;
        this.child = child;
        this.padded = join.kind() == From.JoinKind.LEFT;
    }

    /** The block in that form, or null if it has none. */
    static @Nullable Block of(Block block) {
        if (!(block.from instanceof Input.Join join
                && join.left() instanceof Input.Stored left
                && join.right() instanceof Input.Stored right)) {
            return null;
        }
        List<Scalar> keys = SortKey.values(block.groupBy);
        boolean inner = join.kind() == From.JoinKind.INNER;
        GroupBeforeJoin form = (inner || join.kind() == From.JoinKind.LEFT)
                        && keys.contains(left.source().rowid())
                ? new GroupBeforeJoin(block, join, left, right)
                : inner && keys.contains(right.source().rowid()) ? new GroupBeforeJoin(block, join, right, left) : null;
        return form != null && form.applies() ? form.rewrite() : null;
    }

    private boolean applies() {
        return !block.distinct
                && block.distinctOn.isEmpty()
                && block.windows.isEmpty()
                && block.locked.isEmpty()
                && child.indexedBy() == null
                && block.outerReads().isEmpty()
                && Stream.of(block.outputs, block.having, SortKey.values(block.orderBy))
                        .flatMap(List::stream)
                        .allMatch(Scalar::isMovable)
                && block.groupBy.stream().allMatch(key -> readsOnly(key.value(), parent))
                && block.carriedByGroups().stream().allMatch(read -> read.source() == parent.source())
                && (!padded || block.where.stream().allMatch(term -> readsOnly(term, parent)))
                && block.aggregates.stream().allMatch(this::canMove);
    }

    private static boolean readsOnly(Scalar value, Input.Stored table) {
        return value.isMovable() && Set.of(table.source()).containsAll(value.sources());
    }

    /** Each of these passes over the NULL of a padded row. A sum of integers stays, because it can overflow. */
    private boolean canMove(AggregateCall call) {
        boolean safeSum = call.is("sum")
                && EnumSet.of(SqlType.REAL, SqlType.DECIMAL)
                        .contains(call.arguments().get(0).type().kind());
        return (safeSum || call.is("count") || call.is("avg") || call.choosesRow())
                && call.filter() == null
                && call.orderBy().isEmpty()
                && call.collation().comparator() == null
                && call.arguments().stream()
                        .allMatch(value -> value.op() instanceof Op.Read && readsOnly(value, child));
    }

    private @Nullable Block rewrite() {
        Block groups = new Block();
        groups.from = child;
        Source grouped = new Source(child.source().name(), groups.fields, null);
        Block result = new Block();
        List<Scalar> on = new ArrayList<>();
        for (Scalar term : padded ? join.on() : block.where) {
            int side = childSide(term);
            if (readsOnly(term, parent)) {
                on.add(term);
            } else if (!term.cannotFail() || (side < 0 && !readsOnly(term, child))) {
                return null;
            } else if (side < 0) {
                groups.where.add(term);
            } else {
                Scalar key = term.operand(side).bare();
                groups.groupBy.add(new SortKey(key, KeyField.ascending(((Op.Compare) term.op()).collation())));
                groups.addOutput(key, key.asColumn() == null ? "key" : name(key));
                on.add(Scalar.predicate(term.op(), grouped.column(grouped.width() - 1), term.operand(1 - side)));
            }
        }
        if (groups.groupBy.isEmpty()) {
            return null;
        }
        List<Scalar> totals = moveAggregates(groups, grouped);
        if (padded) {
            grouped.markNullExtended();
        }
        result.from = new Input.Join(join.kind(), parent, new Input.Derived(grouped, groups), padded ? on : List.of());
        result.where.addAll(padded ? block.where : on);
        UnaryOperator<Scalar> moved = value -> value.replace(Set.of(block.group), read -> totals.get(read.column()));
        block.having.forEach(term -> result.where.add(moved.apply(term)));
        block.outputs.forEach(output -> result.outputs.add(moved.apply(output)));
        block.orderBy.forEach(key -> result.orderBy.add(new SortKey(moved.apply(key.value()), key.field())));
        result.orderBy.addAll(block.groupBy);
        result.limit = block.limit;
        result.offset = block.offset;
        return result;
    }

    private static String name(Scalar column) {
        Op.Read read = requireNonNull(column.asColumn());
        return read.source().field(read.column()).name();
    }

    /** The side of an equality between the two tables that reads the child, or -1. */
    private int childSide(Scalar term) {
        for (int side = 0; term.isEquality() && side < 2; side++) {
            if (term.operand(side).sources().equals(Set.of(child.source()))
                    && term.operand(1 - side).sources().equals(Set.of(parent.source()))) {
                return side;
            }
        }
        return -1;
    }

    /** Gives the groups the aggregates, and returns what stands for each in the outer query. */
    private List<Scalar> moveAggregates(Block groups, Source grouped) {
        List<Scalar> totals = new ArrayList<>();
        for (AggregateCall call : block.aggregates) {
            Field field = block.group.field(totals.size());
            groups.aggregates.add(call);
            groups.group.fields().add(field);
            groups.addOutput(groups.group.column(totals.size()), field.name());
            Scalar total = grouped.column(grouped.width() - 1);
            // A parent with no children has one padded row, which count(*) counts.
            Scalar none = Scalar.constant(call.arguments().isEmpty() ? 1L : 0L);
            totals.add(
                    padded && call.is("count")
                            ? new Scalar(Op.Simple.COALESCE, List.of(total, none), total.type())
                            : total);
        }
        return totals;
    }
}
