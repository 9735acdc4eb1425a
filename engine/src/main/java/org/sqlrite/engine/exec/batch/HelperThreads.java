package org.sqlrite.engine.exec.batch;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.sqlrite.engine.exec.spill.BatchLimits;

/**
 * The threads that help one scan. Each is started for it and joined at its end, so there is no pool to shut down.
 *
 * <p>All the scans in the JVM together leave one core to the callers. If the cores turn out to be busy with other work,
 * so that a caller spends its time waiting for a helper to be scheduled, all scans do without for a while.
 */
final class HelperThreads {
    private static final AtomicInteger RUNNING = new AtomicInteger();
    private static final long LONGEST_REST = TimeUnit.SECONDS.toNanos(2);
    /** The share of its time above which a caller has lost by waiting what it gained by help. */
    private static final double MOSTLY = 0.4;

    private static volatile long restEnds = System.nanoTime();

    private final BatchLimits limits;
    private final List<Thread> threads = new ArrayList<>();
    private final AtomicInteger running = new AtomicInteger();
    private long firstStart;
    private long waited;

    HelperThreads(BatchLimits limits) {
        this.limits = limits;
    }

    int running() {
        return running.get();
    }

    boolean mayStart() {
        return RUNNING.get() < limits.cores() - 1 && (limits.rest() == 0 || System.nanoTime() - restEnds >= 0);
    }

    /** Returns false if the JVM gives no thread. */
    boolean start(Runnable work) {
        long before = System.nanoTime();
        firstStart = threads.isEmpty() ? before : firstStart;
        threads.removeIf(thread -> !thread.isAlive());
        count(1);
        try {
            Thread thread = new Thread(null, () -> run(work), "sqlrite-scan", 0, false);
            thread.setDaemon(true);
            threads.add(thread);
            thread.start();
            return true;
        } catch (OutOfMemoryError | SecurityException noThread) {
            count(-1);
            return false;
        } finally {
            noteWaitSince(before);
        }
    }

    private void run(Runnable work) {
        try {
            work.run();
        } finally {
            count(-1);
        }
    }

    private void count(int change) {
        RUNNING.addAndGet(change);
        running.addAndGet(change);
    }

    /** Notes that the caller has been waiting for a helper since that time. */
    void noteWaitSince(long nanoTime) {
        waited += System.nanoTime() - nanoTime;
    }

    /** Waits for the threads, which must have been told to stop. An interrupt stays set. */
    void join() {
        if (threads.isEmpty()) {
            return;
        }
        long before = System.nanoTime();
        boolean interrupted = false;
        for (Thread thread : threads) {
            while (thread.isAlive()) {
                try {
                    thread.join();
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        }
        noteWaitSince(before);
        long now = System.nanoTime();
        if (waited > MOSTLY * (now - firstStart)) {
            restEnds = now + Math.min(LONGEST_REST, waited * limits.rest());
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
