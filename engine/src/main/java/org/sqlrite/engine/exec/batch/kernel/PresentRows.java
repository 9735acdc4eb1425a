package org.sqlrite.engine.exec.batch.kernel;

import org.sqlrite.engine.value.ValueBatch;

/** Those rows of a list in which neither of two operands is NULL. */
final class PresentRows {
    int[] rows = {};
    int count;

    private final int[] own;

    PresentRows(int capacity) {
        own = new int[capacity];
    }

    void find(ValueBatch a, ValueBatch b, int[] all, int allCount) {
        rows = all;
        count = allCount;
        drop(a);
        drop(b);
    }

    private void drop(ValueBatch operand) {
        if (operand.nullable) {
            count = operand.selectNulls(false, rows, count, own);
            rows = own;
        }
    }
}
