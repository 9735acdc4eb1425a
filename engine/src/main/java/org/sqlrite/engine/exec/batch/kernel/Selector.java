package org.sqlrite.engine.exec.batch.kernel;

/** A condition, compiled to test many rows at once. */
public interface Selector {
    /** Lists those of the rows for which it is true, and returns their number. The two lists may be one array. */
    int select(int[] rows, int count, int[] out);

    /** Calls {@link #select} as a piece of work that is {@link Outlined}. */
    static int run(Selector condition, int[] rows, int count, int[] out) {
        return Outlined.call(() -> condition.select(rows, count, out));
    }

    /** Lists the rows that are not among the {@code removed}, which are some of them in the same order. */
    static int without(int[] rows, int count, int[] removed, int removedCount, int[] out) {
        int next = 0;
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            int found = next < removedCount && removed[next] == row ? 1 : 0;
            out[kept] = row;
            kept += 1 - found;
            next += found;
        }
        return kept;
    }
}
