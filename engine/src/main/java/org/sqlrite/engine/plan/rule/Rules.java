package org.sqlrite.engine.plan.rule;

import java.util.List;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.StatementSize;

/** The rewrite phase. Each block goes through the rules in order, and then the blocks of its FROM clause do. */
public final class Rules {
    /**
     * A merge brings outer joins and conditions together. An inner join gives its conditions to WHERE, where they can be
     * factored, copied to other tables, and then pushed down.
     */
    private static final List<Rule> IN_ORDER = List.of(
            new DropCountedOrder(),
            new MergeSimpleSubquery(),
            new MoveHavingToWhere(),
            new DropFalseAlternatives(),
            new SimplifyOuterJoin(),
            new MoveJoinConditionsToWhere(),
            new DropUnreadJoin(),
            new FactorDisjunction(),
            new ListEqualAlternatives(),
            new BoundNextPage(),
            new CopyFilterAcrossEquality(),
            new PushFilterIntoSubquery(),
            new PushLimitIntoSubquery(),
            new DropDependentGroupKeys(),
            new CountWithoutScan(),
            new SeekMinOrMax(),
            new BreakScoreTies());

    private Rules() {}

    public static void rewrite(Block block, StatementSize size) {
        for (Rule rule : IN_ORDER) {
            rule.apply(block, size);
        }
        for (Input.Leaf leaf : block.from == null ? List.<Input.Leaf>of() : block.from.leaves()) {
            leaf.blocks().forEach(inner -> rewrite(inner, size));
        }
    }
}
