package org.sqlrite.engine.exec.batch;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.sqlrite.engine.btree.RowCopies;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.batch.kernel.Outlined;
import org.sqlrite.engine.exec.batch.kernel.Selector;

/**
 * An inner or a left join: each row of the stage before, once for each of its matches.
 *
 * <p>Whether a row of a left join needs padding is known only when its matches have been tested. So an empty record is
 * put after the matches of every row, and selected afterwards if none of those was.
 */
final class JoinStage extends Stage {
    private final Stage input;
    private final Matcher matcher;
    private final Selector[] on;
    private final boolean pads;
    private final boolean[] isPadding;
    private final int[] passed;

    /** The next of the input's selected rows, and whether some of its matches have been given, and have passed. */
    private int position;

    private int count;
    private boolean begun;
    private boolean matched;

    /** @param on what a match of a left join must pass */
    JoinStage(StatementRun run, Frame frame, Stage input, Matcher matcher, Selector[] on) {
        super(run, frame);
        this.input = input;
        this.matcher = matcher;
        this.on = on;
        pads = requireNonNull(frame.step).kind() == Step.Kind.LEFT;
        isPadding = new boolean[pads ? frame.rows.length : 0];
        passed = new int[isPadding.length];
    }

    @Override
    int fill() {
        if (position == count) {
            if (!Outlined.call(this::nextInput)) {
                return -1;
            }
        }
        frame.copies.clear();
        int size = Outlined.call(this::gather);
        matcher.load();
        frame.adapt(frame.copies.bytes.length());
        if (pads) {
            frame.keep(on);
            selectPadding(size);
        }
        return size;
    }

    private boolean nextInput() {
        boolean found = input.next();
        if (found) {
            position = 0;
            count = input.frame.count;
            matcher.prepare(input.frame.rows, count);
        }
        return found;
    }

    /** Fills the frame and selects the matches, and returns the number of rows with any padding. */
    private int gather() {
        int room = frame.room;
        int size = 0;
        int selected = 0;
        while (size < room && position < count) {
            int row = input.frame.rows[position];
            int end = matcher.append(row, begun, size, room);
            for (; size < end; size++) {
                frame.inputRows[size] = row;
                frame.rows[selected++] = size;
            }
            begun = end == room;
            if (!begun) {
                position++;
                if (pads) {
                    pad(size++, row);
                }
            }
        }
        frame.reselect(selected);
        return size;
    }

    private void pad(int row, int inputRow) {
        isPadding[row] = true;
        frame.inputRows[row] = inputRow;
        frame.copies.starts[row] = RowCopies.EMPTY_RECORD;
        frame.copies.ends[row] = RowCopies.EMPTY_RECORD + 1;
    }

    private void selectPadding(int size) {
        System.arraycopy(frame.rows, 0, passed, 0, frame.count);
        int next = 0;
        int selected = 0;
        for (int row = 0; row < size; row++) {
            frame.rows[selected] = row;
            if (isPadding[row]) {
                isPadding[row] = false;
                selected += matched ? 0 : 1;
                matched = false;
            } else if (next < frame.count && passed[next] == row) {
                next++;
                selected++;
                matched = true;
            }
        }
        frame.reselect(selected);
    }

    @Override
    void restart() {
        super.restart();
        input.restart();
        position = 0;
        count = 0;
        begun = false;
        matched = false;
        Arrays.fill(isPadding, false);
    }

    @Override
    long steps() {
        return super.steps() + input.steps();
    }
}
