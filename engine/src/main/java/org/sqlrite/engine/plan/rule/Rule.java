package org.sqlrite.engine.plan.rule;

import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.StatementSize;

/** One rewrite of a bound query. It changes no answer, and leaves a block that it does not apply to as it was. */
interface Rule {
    /** @param size counts every expression that the rule copies */
    void apply(Block block, StatementSize size);
}
