package org.sqlrite.engine.exec.batch;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.LeafRun;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.batch.kernel.Kernel;
import org.sqlrite.engine.exec.batch.kernel.Outlined;
import org.sqlrite.engine.exec.expr.CompiledProgram;

/** One copy of a pipeline's stages, which any one thread can run for a while and then leave for another. */
final class Lane {
    /** A lane that runs ahead of the caller stops when it has this much. */
    private static final int BUFFERED_BATCHES = 8;

    private static final int BUFFERED_TEXT = 256 * 1024;
    private static final int BYTES_PER_VALUE = Long.BYTES + 1;
    /** A share of the scan grows until it is this many batches of work, so that dealing it out costs little. */
    private static final int SHARE_BATCHES = 8;

    /** Whether a thread is running it ahead. */
    boolean isFilling;

    final FirstStage first;
    final List<Stage> stages;

    private final LaneSupply supply;
    private final CompiledProgram program;

    private final Stage last;
    private final Kernel[] outputs;
    private final Batch direct;
    private final List<Batch> buffer = new ArrayList<>();

    private int filled;
    private int emptied;
    private boolean finished;
    private @Nullable Throwable failure;

    /** The size of its share, and the rows that that has given so far. */
    private int size;

    private long produced;

    Lane(LaneSupply supply) {
        this.supply = supply;
        program = supply.compiled.fork();
        StageCompiler compiler = new StageCompiler(supply, program);
        first = compiler.first();
        stages = compiler.stages();
        last = compiler.last();
        outputs = compiler.outputs();
        direct = new Batch(supply.outputs, last.frame.rows);
    }

    /** About what the buffer of a lane holds when it is full. */
    static long bufferBytes(LaneSupply supply) {
        return 2L * BUFFERED_TEXT
                + (long) BUFFERED_BATCHES * supply.limits.rows() * supply.outputs.width() * BYTES_PER_VALUE;
    }

    void open(@Nullable ScanRange range) {
        program.follow(supply.compiled);
        first.open(range);
        last.restart();
        size = 1;
        produced = -1;
    }

    /** Takes the next share, and says whether another is ready. If that fails, {@link #next} will say so. */
    boolean take(Shares shares) {
        long fitting = (long) BUFFERED_BATCHES * supply.limits.rows();
        if (produced > fitting / 2 || filled == BUFFERED_BATCHES) {
            size = Math.max(1, size / 2);
        } else if (produced >= 0 && produced <= fitting / 4 && steps() < (long) SHARE_BATCHES * supply.limits.rows()) {
            size = Math.min(Math.max(LeafRun.LONGEST, supply.limits.rows()), 2 * size);
        }
        last.restart();
        produced = 0;
        filled = 0;
        emptied = 0;
        finished = false;
        try {
            return shares.deal(this, size);
        } catch (RuntimeException | Error thrown) {
            failure = thrown;
            return false;
        }
    }

    /** Runs ahead into the buffer, until that is full or the share is done. It throws nothing. */
    void fill(Cancellation cancellation) {
        program.run().stopBy(cancellation);
        try {
            long bytes = 0;
            while (failure == null && filled < BUFFERED_BATCHES && bytes < BUFFERED_TEXT && advance()) {
                if (filled == 0 || !buffer.get(filled - 1).canAppend(direct)) {
                    if (filled == buffer.size()) {
                        buffer.add(Batch.buffer(supply.outputs, supply.limits.rows()));
                    }
                    buffer.get(filled++).count = 0;
                }
                bytes += Outlined.call(() -> buffer.get(filled - 1).append(direct));
            }
        } catch (RuntimeException | Error thrown) {
            failure = thrown;
        }
    }

    /** The next batch of its share, from the buffer or else made now; null at the end. */
    @Nullable
    Batch next(Cancellation cancellation) {
        if (failure != null) {
            throw failure instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(failure);
        } else if (emptied < filled) {
            return buffer.get(emptied++);
        }
        program.run().stopBy(cancellation);
        return advance() ? direct : null;
    }

    private boolean advance() {
        finished = finished || !last.next();
        if (!finished) {
            direct.count = last.frame.count;
            produced += direct.count;
            Kernel.evaluateAll(outputs, direct.rows, direct.count, direct.columns);
        }
        return !finished;
    }

    /** The rows that its stages have handled for the current share. */
    long steps() {
        return last.steps();
    }

    boolean hasFailed() {
        return failure != null;
    }

    void close() {
        program.end();
    }
}
