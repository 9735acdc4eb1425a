package org.sqlrite.engine.plan.rule;

import java.util.List;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.StatementSize;
import org.sqlrite.engine.sql.ast.From;

/**
 * Gives WHERE the conditions of each inner join that no outer join pads, so that later rules find them in one place.
 *
 * <pre>
 * a JOIN b ON b.x = a.x WHERE a.y = 1   =&gt;   a JOIN b WHERE a.y = 1 AND b.x = a.x
 * </pre>
 */
final class MoveJoinConditionsToWhere implements Rule {
    @Override
    public void apply(Block block, StatementSize size) {
        block.from = block.from == null ? null : strip(block.from, block.where);
    }

    private static Input strip(Input input, List<Scalar> where) {
        if (!(input instanceof Input.Join join) || join.kind() == From.JoinKind.FULL) {
            return input;
        }
        Input left = strip(join.left(), where);
        if (join.kind() == From.JoinKind.LEFT) {
            return new Input.Join(join.kind(), left, join.right(), join.on());
        }
        Input right = strip(join.right(), where);
        where.addAll(join.on());
        return new Input.Join(join.kind(), left, right, List.of());
    }
}
