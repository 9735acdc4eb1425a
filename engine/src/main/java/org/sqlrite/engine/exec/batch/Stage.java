package org.sqlrite.engine.exec.batch;

import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.batch.kernel.Outlined;
import org.sqlrite.engine.exec.batch.kernel.Selector;

/** One step of a pipeline as a lane runs it: a loop that fills a frame and tests the rows in it. */
abstract class Stage {
    final Frame frame;
    /** What every row that leaves the stage has passed. */
    Selector[] conditions = {};

    private final StatementRun run;
    private long steps;
    /** Whether the frame has rows that {@link #next} is yet to give, and whether there are none after those. */
    private boolean holding;

    private boolean closed;

    Stage(StatementRun run, Frame frame) {
        this.run = run;
        this.frame = frame;
    }

    /** Puts the next rows in the frame and selects them. Returns how many it found, or -1 at the end of the share. */
    abstract int fill();

    /** Moves to the next frame that has a selected row, or returns false. */
    final boolean next() {
        if (holding || closed) {
            boolean held = holding;
            holding = false;
            return held;
        }
        for (int found = Outlined.call(this::fill); found >= 0; found = Outlined.call(this::fill)) {
            run.checkCancelled();
            steps += found;
            frame.keep(conditions);
            if (frame.count > 0) {
                return true;
            }
        }
        return false;
    }

    /** Has {@link #next} give the frame as it is, and after that go on as usual or not at all. */
    final void hold(boolean last) {
        holding = true;
        closed = last;
    }

    /** Makes this stage and those before it ready for a new share. */
    void restart() {
        holding = false;
        closed = false;
        steps = 0;
    }

    /** The rows that this stage and those before it have found since then. */
    long steps() {
        return steps;
    }
}
