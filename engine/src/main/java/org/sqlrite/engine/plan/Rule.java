package org.sqlrite.engine.plan;

/** One rewrite of a bound query. It changes no answer, and leaves a block that it does not apply to as it was. */
interface Rule {
    /** @param size counts every expression that the rule copies */
    void apply(Block block, StatementSize size);
}
