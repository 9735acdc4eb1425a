package org.sqlrite.engine.btree;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.pager.PageSource;

/** One walk over a tree that verifies key order, divider bounds, depth, the chain of leaves and overflow chains. */
final class TreeCheck {
    private static final int UNKNOWN = -1;

    private final PageSource source;
    private final BitSet claimed;
    private final Consumer<String> problems;
    private Keying keying = Keying.ROWID;
    private int leafDepth = UNKNOWN;
    private int leafKind = UNKNOWN;
    private int lastLeaf;
    private int expectedLeaf = UNKNOWN;
    /** The key met last. In an in-order walk, entries and dividers together must ascend. */
    private byte @Nullable [] lastKey;

    private boolean lastWasDivider;
    private byte[] assembly = {};

    TreeCheck(PageSource source, BitSet claimed, Consumer<String> problems) {
        this.source = source;
        this.claimed = claimed;
        this.problems = problems;
    }

    void run(int root) {
        reporting(() -> {
            keying = Keying.of(source, root);
            visit(root, 0);
            checkLink(0);
        });
    }

    private void reporting(Runnable step) {
        try {
            step.run();
        } catch (EngineException e) {
            if (e.kind() != ErrorKind.CORRUPT) {
                throw e;
            }
            problems.accept(String.valueOf(e.getMessage()));
            expectedLeaf = UNKNOWN;
        }
    }

    private void visit(int page, int depth) {
        if (depth == Node.MAX_DEPTH) {
            throw Keying.tooDeep(page);
        }
        byte[] node = keying.load(source, page);
        Trees.claim(claimed, page);
        if (Node.isLeaf(node)) {
            visitLeaf(page, node, depth);
            return;
        }
        for (int i = 0; i <= Node.count(node); i++) {
            int child = Node.child(node, i);
            reporting(() -> visit(child, depth + 1));
            if (i < Node.count(node)) {
                visitCell(page, node, i);
            }
        }
    }

    private void visitLeaf(int page, byte[] node, int depth) {
        if (leafDepth != UNKNOWN && leafDepth != depth) {
            report(page, "the leaf is at depth " + depth + ", but the one before it is at " + leafDepth);
        }
        leafDepth = depth;
        checkLink(page);
        lastLeaf = page;
        expectedLeaf = Node.next(node);
        if (expectedLeaf < 0) {
            throw EngineException.corrupt(page, "its next leaf is outside the database");
        }
        for (int i = 0; i < Node.count(node); i++) {
            visitCell(page, node, i);
            if (keying == Keying.ROWID) {
                checkRow(page, node, i);
            }
        }
    }

    private void checkLink(int actual) {
        if (expectedLeaf != UNKNOWN && expectedLeaf != actual) {
            report(lastLeaf, "its next leaf is " + expectedLeaf + ", but should be " + actual);
        }
    }

    private void visitCell(int page, byte[] node, int index) {
        Trees.claimChain(source, keying, node, index, claimed);
        boolean divider = !Node.isLeaf(node);
        byte[] key = keying == Keying.BYTES
                ? KeyCells.key(source, node, index)
                : ByteBuffer.allocate(Long.BYTES)
                        .putLong(RowCells.rowid(node, index) ^ Long.MIN_VALUE)
                        .array();
        if (lastKey != null) {
            // A rowid may equal the divider after it, and a byte key the divider before it.
            boolean mayEqual = divider != lastWasDivider && divider == (keying == Keying.ROWID);
            int order = Arrays.compareUnsigned(lastKey, key);
            if (order > 0 || (order == 0 && !mayEqual)) {
                report(page, "cell " + index + " is out of order");
            }
        }
        lastKey = key;
        lastWasDivider = divider;
    }

    private void checkRow(int page, byte[] node, int index) {
        int cell = Node.leafCell(node, index);
        int reference = RowCells.chainAt(node, cell);
        int kind = reference >= 0 ? RowCells.LOCAL : node[Node.kindAt(node, cell)];
        if (leafKind != UNKNOWN && leafKind != kind) {
            report(page, "cell " + index + " has kind " + kind + ", but the one before it has kind " + leafKind);
        }
        leafKind = kind;
        if (reference >= 0) {
            assembly = Overflow.read(source, node, reference, assembly, 0);
            RowCells.spilledPayload(
                    assembly, Overflow.length(source, node, reference), RowCells.rowid(node, index), page);
        }
    }

    private void report(int page, String what) {
        problems.accept(String.valueOf(EngineException.corrupt(page, what).getMessage()));
    }
}
