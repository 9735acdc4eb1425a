package org.sqlrite.engine.exec.batch;

import java.util.Arrays;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.batch.kernel.Selector;

/**
 * A semi-join or an anti-join: keeps the rows that have a match, or those that have none. One match settles a row, so
 * it first tries a few for every row at once, and then goes on with each row that is still open.
 */
final class SemiJoinSelector implements Selector {
    private static final int FIRST_TRIES = 8;

    private final StatementRun run;
    private final Frame frame;
    private final Matcher matcher;
    private final Selector[] on;
    private final boolean wanted;
    private final boolean[] matched;
    private final int[] open;

    SemiJoinSelector(StatementRun run, Frame frame, Matcher matcher, Selector[] on, boolean wanted) {
        this.run = run;
        this.frame = frame;
        this.matcher = matcher;
        this.on = on;
        this.wanted = wanted;
        matched = new boolean[frame.rows.length];
        open = new int[frame.rows.length];
    }

    @Override
    public int select(int[] rows, int count, int[] out) {
        matcher.prepare(rows, count);
        int openCount = 0;
        int next = 0;
        while (next < count) {
            int tries = Math.min(frame.room, on.length == 0 ? 1 : FIRST_TRIES);
            int size = 0;
            frame.copies.clear();
            for (; next < count && size + tries <= frame.room; next++) {
                int row = rows[next];
                int end = matcher.append(row, false, size, size + tries);
                matched[row] = false;
                open[openCount] = row;
                openCount += end == size + tries && on.length > 0 ? 1 : 0;
                for (; size < end; size++) {
                    frame.inputRows[size] = row;
                }
            }
            test(size);
        }
        for (int i = 0; i < openCount; i++) {
            tryAll(open[i]);
        }
        int kept = 0;
        for (int i = 0; i < count; i++) {
            out[kept] = rows[i];
            kept += matched[out[kept]] == wanted ? 1 : 0;
        }
        return kept;
    }

    private void tryAll(int row) {
        int tries = FIRST_TRIES;
        boolean more = true;
        for (boolean resume = false; more && !matched[row]; resume = true) {
            tries = Math.min(frame.room, 4 * tries);
            frame.copies.clear();
            int size = matcher.append(row, resume, 0, tries);
            more = size == tries;
            Arrays.fill(frame.inputRows, 0, size, row);
            test(size);
        }
    }

    private void test(int size) {
        run.checkCancelled();
        frame.selectAll(size);
        matcher.load();
        frame.adapt(frame.copies.bytes.length());
        frame.keep(on);
        for (int i = 0; i < frame.count; i++) {
            matched[frame.inputRows[frame.rows[i]]] = true;
        }
    }
}
