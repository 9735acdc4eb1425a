package org.sqlrite.engine.exec.batch;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.spill.BatchLimits;
import org.sqlrite.engine.io.Reservation;
import org.sqlrite.engine.pager.Snapshot;
import org.sqlrite.engine.plan.tree.Plan;

/**
 * One run of a pipeline in batches. It deals the {@link Shares} out to lanes, and hands their batches over in the
 * order of those.
 *
 * <pre>
 * queue:  [lane A: leaves 1-64, filled] [lane B: 65-128, being filled] [lane C: 129-192, filled]     idle: lane D
 * </pre>
 *
 * A helper thread takes an idle lane, fills its buffer, and goes on to another. The caller empties the first lane in
 * the queue and runs whatever is left of that itself, with no copying; while a helper still has it, the caller fills
 * another. Nobody waits while holding a lane, so a helper with nothing to do can simply end.
 */
final class Lanes {
    private static final long MOST_BYTES = 64 << 20;
    private static final int LANES_PER_THREAD = 2;
    /** A scan gets helpers if what is left of it will take this many times {@link BatchLimits#nanosAlone}. */
    private static final int WORTH_HELP = 3;

    private static final int IDLE_MILLIS = 5;
    /** A join whose scan has fewer leaves than this is divided by rows. */
    private static final int LEAVES_TO_DIVIDE = 8;

    private final StatementRun run;
    private final LaneSupply supply;
    private final Reservation memory = Reservation.small(MOST_BYTES);
    private final Cancellation stop = new Cancellation();
    private final List<Lane> all = new ArrayList<>();
    private final HelperThreads helpers;
    private final long startedAt = System.nanoTime();

    private @Nullable ScanRange range;
    private Shares shares = new LeafShares(null);
    private @Nullable Lane feeder;
    private int mostHelpers;
    private boolean isShared;
    private boolean interrupted;
    private long steps;

    // The monitor guards these, the shares while one is ready, and each lane's isFilling.
    private final ArrayDeque<Lane> queue = new ArrayDeque<>();
    private final ArrayDeque<Lane> idle = new ArrayDeque<>();
    private boolean ready = true;
    private boolean allDealt;

    Lanes(StatementRun run, LaneSupply supply) {
        this.helpers = new HelperThreads(supply.limits);
        this.run = run;
        this.supply = supply;
    }

    /** Returns false if there is no memory for batches. A scan leaves out the rows before {@code firstRowid}. */
    boolean start(long firstRowid) {
        if (!memory.covers(supply.laneBytes)) {
            return false;
        }
        supply.purity.tables.forEach(run::noteRead);
        if (supply.scan != null) {
            range = ScanRange.of(
                    run, supply.scan, ((Plan.TableScan) supply.steps.get(0).access()).table(), firstRowid);
        }
        // A transaction's own pages are for one thread at a time.
        boolean shareable = !supply.purity.needsStandIns
                && supply.purity.tables.stream().allMatch(table -> run.pages(table.temporary()) instanceof Snapshot);
        mostHelpers = shareable ? Math.min(run.helpers(), supply.limits.cores() - 1) : 0;
        Lane lane = addLane();
        supply.shared.computeConstants();
        LeafShares leaves = new LeafShares(range);
        shares = leaves;
        if (mostHelpers > 0
                && leaves.left() < LEAVES_TO_DIVIDE
                && lane.stages.size() > (range == null ? 2 : 1)
                && memory.covers(2 * supply.laneBytes)) {
            feeder = supply.take();
            feeder.open(range);
            shares = new RowShares(feeder, leaves);
            ready = false;
        } else if (range == null) {
            mostHelpers = 0;
        }
        return true;
    }

    private Lane addLane() {
        Lane lane = supply.take();
        all.add(lane);
        lane.open(range);
        synchronized (this) {
            idle.add(lane);
        }
        return lane;
    }

    /** The next batch, or null at the end. */
    @Nullable
    Batch next() {
        try {
            return awaitNext();
        } finally {
            // An interrupt stops no statement, and stays set.
            if (interrupted) {
                interrupted = false;
                Thread.currentThread().interrupt();
            }
        }
    }

    private @Nullable Batch awaitNext() {
        while (true) {
            run.checkCancelled();
            if (needsRefill()) {
                refilled(shares.refill());
            }
            if (mostHelpers > 0 && wantsHelper() && (isShared || !supply.shared.awaitsSubquery())) {
                addHelper();
            }
            Lane lane = nextForCaller();
            if (lane == null) {
                if (isOver()) {
                    return null;
                }
            } else if (lane.isFilling) {
                fill(lane, run.cancellation());
            } else {
                Batch batch = lane.next(run.cancellation());
                if (batch != null) {
                    return batch;
                }
                retireFirst();
            }
        }
    }

    /** With no helper to take them, more shares can wait until they are wanted. */
    private synchronized boolean needsRefill() {
        return !ready && !allDealt && (queue.isEmpty() || helpers.running() > 0);
    }

    private synchronized void refilled(boolean more) {
        ready = more;
        allDealt = !more;
        notifyAll();
    }

    /** The first lane if it is free, or else another to fill, or else null after a short wait. */
    private synchronized @Nullable Lane nextForCaller() {
        Lane first = queue.peek();
        if (first != null && !first.isFilling) {
            return first;
        }
        Lane dealt = deal();
        if (dealt != null) {
            dealt.isFilling = first != null;
        } else if (first != null && !needsRefill()) {
            long before = System.nanoTime();
            interrupted |= !await(1);
            helpers.noteWaitSince(before);
        }
        return dealt;
    }

    private synchronized boolean isOver() {
        return allDealt && queue.isEmpty();
    }

    private synchronized void retireFirst() {
        Lane lane = queue.remove();
        steps += lane.steps();
        idle.push(lane);
        notifyAll();
    }

    /** Gives the next share to an idle lane, if there are both. The caller holds the monitor. */
    private @Nullable Lane deal() {
        Lane lane = ready && !allDealt ? idle.poll() : null;
        if (lane != null) {
            queue.add(lane);
            lane.isFilling = true;
            ready = lane.take(shares);
            allDealt = lane.hasFailed();
        }
        return lane;
    }

    private void fill(Lane lane, Cancellation cancellation) {
        lane.fill(cancellation);
        synchronized (this) {
            lane.isFilling = false;
            notifyAll();
        }
    }

    private synchronized boolean wantsHelper() {
        if (allDealt || !ready || helpers.running() >= mostHelpers || !helpers.mayStart()) {
            return false;
        }
        double elapsed = System.nanoTime() - startedAt;
        double alone = supply.limits.nanosAlone();
        return (!idle.isEmpty() || all.size() < LANES_PER_THREAD * (helpers.running() + 2))
                && elapsed >= alone
                && elapsed * Math.max(1, shares.left()) >= WORTH_HELP * alone * shares.dealt();
    }

    private void addHelper() {
        int running = helpers.running();
        int lanes = LANES_PER_THREAD * (running + 2);
        isShared = isShared || supply.shared.computeAll();
        while (lanes > running + 2 && !hasRoomFor(lanes)) {
            lanes--;
        }
        if (!isShared || !hasRoomFor(lanes)) {
            mostHelpers = running;
            return;
        }
        while (all.size() < lanes) {
            addLane();
        }
        Lane first;
        synchronized (this) {
            first = deal();
        }
        if (first != null && !helpers.start(() -> help(first))) {
            mostHelpers = running;
            fill(first, run.cancellation());
        }
    }

    private boolean hasRoomFor(int lanes) {
        return memory.covers(
                (feeder == null ? 0 : supply.laneBytes) + lanes * (supply.laneBytes + Lane.bufferBytes(supply)));
    }

    private void help(Lane first) {
        for (Lane lane = first; lane != null; lane = nextForHelper()) {
            fill(lane, stop);
        }
    }

    /** Null once there is no more work, or the caller has stopped taking rows for a while. */
    private synchronized @Nullable Lane nextForHelper() {
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(IDLE_MILLIS);
        boolean patient = true;
        while ((idle.isEmpty() || !ready) && !allDealt && patient) {
            patient = await(IDLE_MILLIS) && System.nanoTime() - deadline < 0;
        }
        return deal();
    }

    /** Returns false if the thread was interrupted. */
    private boolean await(int millis) {
        try {
            wait(millis);
            return true;
        } catch (InterruptedException e) {
            return false;
        }
    }

    /** Ends the run, and returns how many rows its stages handled on the way to the last batch. None of its threads is alive then. */
    long stop() {
        stop.cancel();
        synchronized (this) {
            allDealt = true;
            notifyAll();
        }
        helpers.join();
        steps += queue.isEmpty() ? 0 : queue.element().steps();
        if (feeder != null) {
            steps += feeder.steps();
            all.add(feeder);
        }
        for (Lane lane : all) {
            lane.close();
            if (!lane.hasFailed()) {
                supply.giveBack(lane);
            }
        }
        supply.shared.forget();
        memory.release();
        return steps;
    }
}
