package org.sqlrite.engine.plan.rule;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.EqualColumns;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.plan.tree.StatementSize;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.From;

/**
 * Repeats a comparison with a fixed value for each column that is joined to the compared one.
 *
 * <pre>
 * a.k = b.k AND a.k &lt; 10                       =&gt;   ... AND b.k &lt; 10
 * a LEFT JOIN (...) g ON g.k = a.k WHERE a.k = 1   =&gt;   ... ON g.k = a.k AND g.k = 1 ...
 * </pre>
 */
final class CopyFilterAcrossEquality implements Rule {
    private static final int LARGEST = 100;
    private static final int MOST_COPIES = 64;
    private static final Set<Expr.BinaryOp> COMPARISONS = EnumSet.of(
            Expr.BinaryOp.EQUAL,
            Expr.BinaryOp.LESS,
            Expr.BinaryOp.LESS_OR_EQUAL,
            Expr.BinaryOp.GREATER,
            Expr.BinaryOp.GREATER_OR_EQUAL);

    @Override
    public void apply(Block block, StatementSize size) {
        if (block.from instanceof Input.Join join) {
            List<Source> own = join.sources();
            block.where.addAll(copies(block.where, EqualColumns.of(block.where, own), own));
            block.from = intoPaddedSubqueries(join, block.where, own);
        }
    }

    /** A left row whose key fails WHERE is dropped whatever it matches, so the subquery need not make its matches. */
    private static Input intoPaddedSubqueries(Input input, List<Scalar> where, List<Source> own) {
        if (!(input instanceof Input.Join join) || join.kind() == From.JoinKind.FULL) {
            return input;
        }
        List<Scalar> on = join.on();
        if (join.kind() == From.JoinKind.LEFT && !join.right().blocks().isEmpty()) {
            List<Scalar> copies = copies(where, EqualColumns.of(on, own), own);
            copies.removeIf(
                    copy -> Collections.disjoint(copy.sources(), join.right().sources()));
            on = Stream.concat(on.stream(), copies.stream()).toList();
        }
        return new Input.Join(join.kind(), intoPaddedSubqueries(join.left(), where, own), join.right(), on);
    }

    private static List<Scalar> copies(List<Scalar> filters, List<EqualColumns> classes, List<Source> own) {
        List<Scalar> copies = new ArrayList<>();
        for (EqualColumns equal : classes) {
            for (Scalar filter : filters) {
                int side = comparedMember(filter, equal, own);
                for (Scalar member : side < 0 ? List.<Scalar>of() : equal.members()) {
                    List<Scalar> operands = new ArrayList<>(filter.operands());
                    operands.set(side, member);
                    Scalar copy = new Scalar(filter.op(), operands, filter.type());
                    if (!member.equals(filter.operand(side).bare())
                            && copies.size() < MOST_COPIES
                            && !filters.contains(copy)
                            && !copies.contains(copy)) {
                        copies.add(copy);
                    }
                }
            }
        }
        return copies;
    }

    /** The position of the member that the filter compares with values from outside the join, or -1. */
    private static int comparedMember(Scalar filter, EqualColumns equal, List<Source> own) {
        int sides = filter.op() instanceof Op.Compare compare
                        && COMPARISONS.contains(compare.operator())
                        && compare.collation() == equal.collation()
                ? 2
                : filter.op() instanceof Op.InList in && in.collation() == equal.collation() ? 1 : 0;
        for (int side = 0; side < sides; side++) {
            if (equal.members().contains(filter.operand(side).bare())) {
                boolean fixed = filter.size() <= LARGEST && filter.cannotFail();
                for (int i = 0; fixed && i < filter.operands().size(); i++) {
                    fixed = i == side || Collections.disjoint(filter.operand(i).sources(), own);
                }
                return fixed ? side : -1;
            }
        }
        return -1;
    }
}
