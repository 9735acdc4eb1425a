package org.sqlrite.engine.pager;

import java.util.ArrayDeque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/** The writer's turn, given out first come, first served. Any thread may pass it on. */
final class WriterQueue {
    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    private final ReentrantLock lock = new ReentrantLock();
    private final ArrayDeque<Waiter> waiters = new ArrayDeque<>();
    private boolean taken;

    private static final class Waiter {
        final Thread thread = Thread.currentThread();
        volatile boolean granted;
    }

    /** Waits for the turn, running {@code poll} now and then, and returns whether it came in time. */
    boolean acquire(long timeoutMillis, Runnable poll) {
        Waiter waiter;
        lock.lock();
        try {
            if (!taken) {
                taken = true;
                return true;
            }
            waiter = new Waiter();
            waiters.add(waiter);
        } finally {
            lock.unlock();
        }
        boolean granted = false;
        try {
            granted = await(waiter, TimeUnit.MILLISECONDS.toNanos(timeoutMillis), poll);
            return granted;
        } finally {
            if (!granted) {
                leave(waiter);
            }
        }
    }

    private boolean await(Waiter waiter, long timeoutNanos, Runnable poll) {
        long start = System.nanoTime();
        boolean interrupted = false;
        try {
            while (!waiter.granted) {
                long left = timeoutNanos - (System.nanoTime() - start);
                if (left <= 0) {
                    return false;
                }
                // A thread with its flag set cannot park.
                interrupted |= Thread.interrupted();
                LockSupport.parkNanos(this, Math.min(left, POLL_NANOS));
                if (!waiter.granted) {
                    if (interrupted) {
                        Thread.currentThread().interrupt();
                    }
                    poll.run();
                }
            }
            return true;
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private void leave(Waiter waiter) {
        lock.lock();
        try {
            if (!waiters.remove(waiter)) {
                // The turn arrived just as the waiter gave up.
                release();
            }
        } finally {
            lock.unlock();
        }
    }

    void release() {
        lock.lock();
        try {
            Waiter next = waiters.poll();
            if (next == null) {
                taken = false;
            } else {
                next.granted = true;
                LockSupport.unpark(next.thread);
            }
        } finally {
            lock.unlock();
        }
    }
}
