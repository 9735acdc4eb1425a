package org.sqlrite.engine.io;

import java.lang.ref.PhantomReference;
import java.lang.ref.ReferenceQueue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The heap that all the databases in the JVM may fill between them: three eighths of it.
 *
 * <pre>
 * |-- working memory, up to 1/4 --&gt;          &lt;-- page caches, up to 1/4 --|
 *     a {@link Reservation} each                  a {@link CacheShare} each
 * </pre>
 *
 * Working memory is changed pages, sorts, hash tables and buffered rows. Only its holder's thread can give it up, so it
 * is rationed as it is handed out: a holder gets a fraction of what the others have left, and spills the rest. Cached
 * pages can be dropped by anyone, so the caches make way as working memory grows.
 *
 * <p>With a 64 MB heap, the first sort may keep 2 MB, an eighth of 16. While its result is open the second may keep
 * 1.75 MB, and the fortieth only the few kilobytes that every holder has without asking.
 */
public final class MemoryBudget {
    private static final long HEAP = Runtime.getRuntime().maxMemory();
    private static final long TOTAL = HEAP / 8 * 3;
    private static final long MOST_WORKING = HEAP / 4;
    private static final long MOST_CACHED = HEAP / 4;

    private static final AtomicLong WORKING = new AtomicLong();
    private static final ReferenceQueue<Reservation> COLLECTED = new ReferenceQueue<>();
    private static final Set<Claim> CLAIMS = ConcurrentHashMap.newKeySet();

    private MemoryBudget() {}

    /** The bytes that a reservation has drawn. They return to the budget even if it is dropped without a release. */
    static final class Claim extends PhantomReference<Reservation> {
        private volatile long bytes;

        Claim(Reservation holder) {
            super(holder, COLLECTED);
            CLAIMS.add(this);
        }

        /** Grows to {@code bytes}, which {@link #available} has allowed. Two that race overdraw by one step at most. */
        void raiseTo(long newBytes) {
            WORKING.addAndGet(newBytes - bytes);
            bytes = newBytes;
            CacheShare.fitBudget();
        }

        void release() {
            if (CLAIMS.remove(this)) {
                WORKING.addAndGet(-bytes);
                clear();
            }
        }
    }

    /** The working memory that is left for a holder which has drawn {@code drawn} bytes, those included. */
    static long available(long drawn) {
        while (COLLECTED.poll() instanceof Claim dropped) {
            dropped.release();
        }
        return MOST_WORKING - WORKING.get() + drawn;
    }

    /** What the page caches may hold between them now. */
    public static long forCaches() {
        return Math.min(MOST_CACHED, TOTAL - WORKING.get());
    }
}
