package org.sqlrite.engine.exec.batch;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.EngineLog;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.batch.kernel.Outlined;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.scan.Scan;
import org.sqlrite.engine.exec.scan.TableScan;
import org.sqlrite.engine.value.Value;

/** Gives the rows of a {@link PipelinePlan}: by its row operators while they are few, and otherwise from batches. */
public final class Pipeline extends Operator implements DemandTaker {
    /** A loop that was long the last time wastes nothing by starting in batches, so it need not have been as long. */
    private static final int REMEMBERED_SHARE = 4;
    /** To start again after fewer rows than this could double the time of a query with a small LIMIT. */
    private static final int FEW_ROWS = 32;

    private final CompiledProgram compiled;
    private final StatementRun run;
    private final PipelinePlan plan;
    private final Operator rows;
    private final List<Operator> accesses;
    private final @Nullable Scan driver;
    private final int patience;

    private @Nullable Supplier<Demand> demand;
    private @Nullable LaneSupply supply;
    private @Nullable Lanes lanes;

    private Mode mode = Mode.ENDED;
    private boolean wasLong;
    private long spent;
    /** The rows given since it was opened, and how many of those the batches have yet to pass over. */
    private long given;

    private long repeated;
    private @Nullable Batch batch;
    private int position;

    private enum Mode {
        TRYING_ROWS,
        BATCHES,
        ROWS,
        ENDED
    }

    /** @param accesses those of the row operators that read a table, an index or a hash table, the outermost first */
    public Pipeline(CompiledProgram compiled, PipelinePlan plan, Operator rows, List<Operator> accesses) {
        this.compiled = compiled;
        this.run = compiled.run();
        this.plan = plan;
        this.rows = rows;
        this.accesses = accesses;
        this.driver = accesses.get(0) instanceof Scan scan ? scan : null;
        this.patience = compiled.scratch().batches().stepsInRows();
    }

    @Override
    public void expect(Supplier<Demand> wanted) {
        demand = wanted;
    }

    @Override
    public void open() {
        stopBatches();
        if (driver != null) {
            driver.allow(patience);
        }
        given = 0;
        spent = 0;
        if (wasLong) {
            wasLong = false;
            startBatches();
        } else {
            mode = Mode.TRYING_ROWS;
            rows.open();
        }
    }

    @Override
    public boolean next() {
        if (mode == Mode.TRYING_ROWS) {
            if (spent <= patience || given < Math.min(FEW_ROWS, patience)) {
                long before = run.steps();
                boolean found = rows.next();
                spent += run.steps() - before;
                if (found) {
                    given++;
                    return true;
                } else if (driver == null || !driver.isCutShort()) {
                    remember(spent);
                    mode = Mode.ENDED;
                    return false;
                }
            }
            startBatches();
        }
        Batch current = mode == Mode.BATCHES ? unfinishedBatch() : null;
        if (current == null) {
            return mode == Mode.ROWS && rows.next();
        }
        run.tick();
        current.load(current.rows[position++]);
        given++;
        return true;
    }

    /** If the current row came from a batch, puts its {@link Demand#values} in the registers and returns true. */
    public boolean loadValues(Value[] registers, int count) {
        Batch current = batch;
        for (int i = 0; current != null && i < count; i++) {
            current.value(i).get(current.rows[position - 1], registers[i]).unmarkJson();
        }
        return current != null;
    }

    /** The next rows all at once. Null means only that there is no whole batch now, and that {@link #next} goes on. */
    public @Nullable Batch nextBatch() {
        Batch current = mode == Mode.BATCHES ? unfinishedBatch() : null;
        if (current == null || position > 0) {
            return null;
        }
        position = current.count;
        given += current.count;
        return current;
    }

    private @Nullable Batch unfinishedBatch() {
        while (batch == null || position == batch.count) {
            try {
                Lanes source = requireNonNull(lanes);
                batch = Outlined.call(() -> Optional.ofNullable(source.next())).orElse(null);
            } catch (RuntimeException | StackOverflowError failure) {
                returnToRows(failure);
                return null;
            }
            if (batch == null) {
                stopBatches();
                mode = Mode.ENDED;
                return null;
            }
            position = (int) Math.min(repeated, batch.count);
            repeated -= position;
        }
        return batch;
    }

    private void startBatches() {
        mode = Mode.BATCHES;
        try {
            if (Outlined.call(this::startLanes)) {
                return;
            }
        } catch (RuntimeException | StackOverflowError failure) {
            returnToRows(failure);
            return;
        }
        returnToRows(null);
    }

    private boolean startLanes() {
        if (supply == null) {
            supply = new LaneSupply(compiled, plan, accesses, demand == null ? null : demand.get());
            compiled.beforeEnd(this::stopBatches);
        }
        lanes = new Lanes(run, supply);
        // A scan that gave up between two of its rows can go on from there.
        if (driver instanceof TableScan scan && scan.isCutShort()) {
            repeated = 0;
            return lanes.start(scan.unread());
        }
        repeated = given;
        return lanes.start(Long.MIN_VALUE);
    }

    /** A failure is only logged: if it is the statement's own, the row operators come to it in their turn. */
    private void returnToRows(@Nullable Throwable failure) {
        stopBatches();
        wasLong = false;
        run.checkCancelled();
        if (failure != null) {
            EngineLog.debug("a loop goes on a row at a time, since a batch failed", failure);
        }
        mode = Mode.ROWS;
        if (driver != null) {
            driver.allow(Long.MAX_VALUE);
        }
        rows.open();
        for (long i = 0; i < given; i++) {
            if (!rows.next()) {
                throw new EngineException(ErrorKind.INTERNAL, "a loop had fewer rows when it was run again");
            }
        }
    }

    private void stopBatches() {
        if (lanes != null) {
            remember(lanes.stop());
            lanes = null;
            batch = null;
        }
    }

    private void remember(long steps) {
        wasLong = steps > patience / REMEMBERED_SHARE;
    }
}
