package org.sqlrite.engine.plan.bind;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.plan.tree.Affinity;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.plan.tree.Typing;
import org.sqlrite.engine.plan.tree.WindowCall;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.Window;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.SqlType;

/**
 * DISTINCT ON and FETCH WITH TIES. Both choose rows by values that need not be in the select list, so the query gets
 * those as further columns, and a block around it shows only its own.
 */
final class RowChoice {
    private RowChoice() {}

    /** Of the block's ordered rows, the first for each value of the keys. */
    static Block distinctOn(Block block, List<Scalar> keys) {
        int width = block.outputs.size();
        for (Scalar key : keys) {
            block.distinctOn.add(block.outputs.size());
            block.addOutput(key, "");
        }
        return around(block, width);
    }

    /** The block's rows up to its limit, and those that tie with the last: the ones whose rank is within the limit. */
    static Block withTies(Block block, Scalar count, @Nullable Scalar offset) {
        if (block.orderBy.isEmpty()) {
            throw EngineException.invalid("FETCH WITH TIES needs an ORDER BY");
        }
        int width = block.outputs.size();
        Block ranked = around(block, width);
        Scalar zero = Scalar.constant(0L);
        Source rank = new Source("", List.of(Field.of("rank", DataType.INTEGER)), null);
        WindowCall.Frame frame = new WindowCall.Frame(
                Window.Unit.RANGE,
                Window.BoundKind.UNBOUNDED_PRECEDING,
                zero,
                Window.BoundKind.CURRENT_ROW,
                zero,
                Window.Exclude.NO_OTHERS);
        ranked.windows.add(new WindowCall(
                WindowCall.Positional.RANK, null, List.of(), List.of(), List.copyOf(ranked.orderBy), frame, rank));
        ranked.orderBy.clear();
        ranked.orderBy.add(SortKey.ascending(rank.column(0)));
        Block chosen = around(ranked, width);
        Scalar last = offset == null ? count : Typing.infix(Expr.BinaryOp.ADD, count, offset);
        chosen.where.add(Typing.compare(
                Expr.BinaryOp.LESS_OR_EQUAL, chosen.orderBy.get(0).value(), Affinity.apply(last, SqlType.INTEGER)));
        chosen.where.add(Typing.compare(Expr.BinaryOp.GREATER, Affinity.apply(count, SqlType.INTEGER), zero));
        chosen.offset = offset;
        return chosen;
    }

    /** A block with the first columns of the other, in the other's order. */
    private static Block around(Block inner, int width) {
        List<Integer> keys = new ArrayList<>();
        for (SortKey key : inner.orderBy) {
            int position = inner.outputs.stream().map(Scalar::bare).toList().indexOf(key.value());
            if (position < 0 && inner.distinct) {
                throw EngineException.invalid(
                        "with DISTINCT and WITH TIES, each ORDER BY term must be in the select list");
            }
            keys.add(position < 0 ? inner.outputs.size() : position);
            if (position < 0) {
                inner.addOutput(key.value(), "");
            }
        }
        Source rows = new Source("", List.copyOf(inner.fields), null);
        Block outer = new Block();
        outer.from = new Input.Derived(rows, inner);
        outer.outputs.addAll(rows.columns().subList(0, width));
        outer.fields.addAll(inner.fields.subList(0, width));
        outer.columnNames.putAll(inner.columnNames);
        for (int i = 0; i < keys.size(); i++) {
            outer.orderBy.add(
                    new SortKey(rows.column(keys.get(i)), inner.orderBy.get(i).field()));
        }
        return outer;
    }
}
