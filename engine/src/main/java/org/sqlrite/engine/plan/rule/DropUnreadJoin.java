package org.sqlrite.engine.plan.rule;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.plan.tree.StatementSize;
import org.sqlrite.engine.sql.ast.From;
import org.sqlrite.engine.value.Collation;

/**
 * Leaves out a LEFT JOIN that finds one row at most, of which nothing is read.
 *
 * <pre>
 * SELECT a.x FROM a LEFT JOIN b ON b.id = a.b   =&gt;   SELECT a.x FROM a
 * </pre>
 */
final class DropUnreadJoin implements Rule {
    @Override
    public void apply(Block block, StatementSize size) {
        if (!(block.from instanceof Input.Join whole)) {
            return;
        }
        // The last join goes first, since it may be all that reads an earlier one.
        for (Input input = whole;
                input instanceof Input.Join join && join.kind() != From.JoinKind.FULL;
                input = join.left()) {
            if (join.kind() == From.JoinKind.LEFT
                    && join.right() instanceof Input.Stored table
                    && table.indexedBy() == null
                    && findsOne(table, join.on())
                    && join.on().stream().allMatch(Scalar::cannotFail)) {
                Input before = requireNonNull(block.from);
                block.from = without(before, table);
                if (block.reads().stream().anyMatch(read -> read.source() == table.source())) {
                    block.from = before;
                }
            }
        }
    }

    private static Input without(Input input, Input.Stored table) {
        Input.Join join = (Input.Join) input;
        return join.right() instanceof Input.Stored right && right.source() == table.source()
                ? join.left()
                : new Input.Join(join.kind(), without(join.left(), table), join.right(), join.on());
    }

    private static boolean findsOne(Input.Stored table, List<Scalar> on) {
        Source source = table.source();
        return pins(on, source, source.width(), Collation.BINARY)
                || table.table().indexes().stream()
                        .filter(index -> index.method() == Index.Method.ORDERED
                                && index.isSurelyUnique()
                                && index.where() == null)
                        .anyMatch(index -> index.terms().stream()
                                .allMatch(term -> term.column() >= 0
                                        && pins(
                                                on,
                                                source,
                                                term.column(),
                                                term.field().collation())));
    }

    /** Whether a term makes the column equal to a value from elsewhere, under that collation. */
    private static boolean pins(List<Scalar> on, Source source, int column, Collation collation) {
        for (Scalar term : on) {
            for (int side = 0; term.isEquality() && side < 2; side++) {
                if (((Op.Compare) term.op()).collation() == collation
                        && term.operand(side).equals(source.column(column))
                        && !term.operand(1 - side).sources().contains(source)) {
                    return true;
                }
            }
        }
        return false;
    }
}
