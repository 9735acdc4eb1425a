package org.sqlrite.engine.plan.tree;

import static java.util.Objects.requireNonNull;

import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A query that runs on its own: inside an expression, or once for all the uses of a WITH table. */
public final class Subquery {
    private final int number;
    private final Block block;
    private final Source result;
    private Set<Op.Read> outerReads;
    private final boolean repeatable;
    private @Nullable Plan plan;

    public Subquery(int number, Block block, boolean repeatable) {
        this.repeatable = repeatable;
        this.number = number;
        this.block = block;
        this.result = new Source("", block.fields, null);
        this.outerReads = block.outerReads();
    }

    public Block block() {
        return block;
    }

    /** Whether running it twice is sure to give the same rows. */
    public boolean isRepeatable() {
        return repeatable;
    }

    /** The source that its plan fills. */
    public Source result() {
        return result;
    }

    /** The columns of enclosing queries that it reads. With none, it need run only once. */
    public Set<Op.Read> outerReads() {
        return outerReads;
    }

    /** See {@link Block#replace}. */
    void replace(Set<Source> sources, UnaryOperator<Scalar> replacement) {
        if (outerReads.stream().anyMatch(read -> sources.contains(read.source()))) {
            block.replace(sources, replacement);
            outerReads = block.outerReads();
        }
    }

    /** Set once, after the whole statement is bound and before the statement's plan is shared. */
    public void setPlan(Plan planned) {
        plan = planned;
    }

    public boolean isPlanned() {
        return plan != null;
    }

    /** The same subquery in another form, which takes this one's place in a plan. */
    public Subquery rewritten(Block other) {
        return new Subquery(number, other, repeatable);
    }

    public Plan plan() {
        return requireNonNull(plan);
    }

    @Override
    public String toString() {
        return "SUBQUERY " + number;
    }
}
