package org.sqlrite.engine.exec.batch;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.exec.batch.kernel.KernelCompiler;
import org.sqlrite.engine.exec.batch.kernel.Selector;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;

/**
 * Puts the conditions of one stage in the order of their cost, which is mostly how far into a record they read. Only
 * neighbours that cannot fail change places, so that no error is lost by dropping its row sooner.
 */
final class ConditionOrder {
    /** Above that of any column: of a condition that takes the row evaluator, and of one that searches a table. */
    static final int SEARCH_COST = 2 * Limits.COLUMNS + 2;

    private static final int ROW_COST = Limits.COLUMNS + 1;
    private static final int SHORT_PATTERN = 1000;
    private static final int MOST_CONSTANTS = 64;

    private final SharedInputs shared;
    private final Frame frame;
    private final List<Condition> conditions = new ArrayList<>();

    private record Condition(Selector selector, int cost, boolean movable) {}

    ConditionOrder(SharedInputs shared, Frame frame) {
        this.shared = shared;
        this.frame = frame;
    }

    /** Adds a condition that evaluates those expressions, and costs that much besides. */
    void add(Selector selector, List<Scalar> evaluated, int cost) {
        int dearest = evaluated.stream().mapToInt(this::cost).max().orElse(0);
        conditions.add(new Condition(selector, Math.max(cost, dearest), cannotFail(evaluated)));
    }

    boolean cannotFail() {
        return conditions.stream().allMatch(Condition::movable);
    }

    Selector[] selectors() {
        int from = 0;
        for (int to = 0; to <= conditions.size(); to++) {
            if (to == conditions.size() || !conditions.get(to).movable) {
                conditions.subList(from, to).sort(Comparator.comparingInt(Condition::cost));
                from = to + 1;
            }
        }
        return conditions.stream().map(Condition::selector).toArray(Selector[]::new);
    }

    private int cost(Scalar scalar) {
        if (scalar.op() instanceof Op.Read read) {
            FrameColumns columns = frame.columnsOf(read.source());
            return columns == null ? 0 : columns.step().position(read) + 1;
        }
        int own = scalar.op() instanceof Op.Call && !scalar.isConstant() ? ROW_COST : 0;
        return Math.max(
                own, scalar.operands().stream().mapToInt(this::cost).max().orElse(0));
    }

    /** Whether no row can make one of the expressions throw. */
    boolean cannotFail(List<Scalar> scalars) {
        return scalars.size() <= MOST_CONSTANTS && scalars.stream().allMatch(this::cannotFail);
    }

    private boolean cannotFail(Scalar scalar) {
        Op op = scalar.op();
        if (op instanceof Op.Read || op instanceof Op.Constant || op instanceof Op.Parameter) {
            return true;
        } else if (scalar.isConstant()) {
            // This has it computed before any row is.
            shared.value(scalar);
            return true;
        }
        boolean harmless = op instanceof Op.Compare
                || op instanceof Op.InList
                || op == Op.Simple.AND
                || op == Op.Simple.OR
                || op == Op.Simple.NOT
                || op == Op.Simple.IS_NULL
                || scalar.isWrapper()
                || isPlainLike(scalar);
        return harmless && cannotFail(scalar.operands());
    }

    private static boolean isPlainLike(Scalar scalar) {
        return KernelCompiler.isLike(scalar)
                && scalar.operand(0).op() instanceof Op.Constant pattern
                && pattern.object() instanceof String text
                && text.length() < SHORT_PATTERN;
    }
}
