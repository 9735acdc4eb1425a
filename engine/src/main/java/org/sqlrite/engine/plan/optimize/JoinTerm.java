package org.sqlrite.engine.plan.optimize;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.plan.tree.EqualColumns;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;

/** One condition of a join. */
final class JoinTerm {
    final Scalar condition;
    /** The form in which a search can use it: for an EXISTS, the IN that it amounts to. */
    final Scalar searchable;
    /** The items that it reads, one bit each. */
    final long items;
    /** Whether it runs a subquery for each row, or may. */
    final boolean costly;
    /** Whether it may be tested later than it could be, which changes how often it is evaluated. */
    final boolean canWait;

    /** The class that it belongs to. A table that joins a class need be compared with only one of its members. */
    @Nullable
    EqualColumns equalColumns;

    /** What an OR implies for single tables. Those terms have already dropped some of the rows that it would. */
    List<Scalar> implied = List.of();

    /** @param searchable null if the condition holds no subquery */
    JoinTerm(Scalar condition, @Nullable Scalar searchable, long items) {
        this.condition = condition;
        this.searchable = searchable == null ? condition : searchable;
        this.items = items;
        List<Op.Nested> subqueries = searchable == null ? List.of() : SubqueryPlanner.subqueriesOf(condition);
        boolean perRow = false;
        boolean repeatable = true;
        for (Op.Nested nested : subqueries) {
            perRow |=
                    nested instanceof Op.InQuery || !nested.query().outerReads().isEmpty();
            repeatable &= nested.query().isRepeatable();
        }
        this.costly = perRow;
        this.canWait = repeatable;
    }
}
