package org.sqlrite.engine.io;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;

/**
 * One cache's part of the {@link MemoryBudget}. A cache that misses asks for more. When there is no more, the other
 * caches are asked in turn for what they have not used lately, and a larger one must give way to a smaller.
 *
 * <p>A cache is called with the lock of all shares held, so it must not call its share under a lock of its own.
 */
public final class CacheShare {
    private static final ReentrantLock LOCK = new ReentrantLock();
    private static final List<CacheShare> SHARES = new ArrayList<>();
    private static volatile long total;
    private static int nextAsked;

    private final WeakReference<Cache> cache;
    private volatile long bytes;

    /** Memory whose contents can be read again. */
    public interface Cache {
        /** Drops up to that many bytes, or if not forced only those it has not used lately, and says how many. */
        long giveUp(long bytes, boolean forced);
    }

    public CacheShare(Cache cache) {
        this.cache = new WeakReference<>(cache);
    }

    public long bytes() {
        return bytes;
    }

    /** Asks for that many bytes more, and may get fewer or none. It does not wait for another cache that is asking. */
    public void grow(long wanted) {
        if (!LOCK.tryLock()) {
            return;
        }
        try {
            if (room() < wanted && SHARES.size() > (bytes > 0 ? 1 : 0)) {
                CacheShare other = nextOther();
                other.take(Math.min(wanted, other.bytes), other.bytes > bytes + 2 * wanted);
            }
            resize(bytes + Math.max(0, Math.min(wanted, room())));
        } finally {
            LOCK.unlock();
        }
    }

    /** Gives back all but that many bytes. */
    public void shrinkTo(long most) {
        LOCK.lock();
        try {
            resize(Math.min(bytes, most));
        } finally {
            LOCK.unlock();
        }
    }

    /** Shrinks the largest caches until they all fit beside the working memory. */
    static void fitBudget() {
        if (room() >= 0) {
            return;
        }
        LOCK.lock();
        try {
            for (long over = -room(); over > 0 && !SHARES.isEmpty(); over = -room()) {
                CacheShare largest = Collections.max(SHARES, Comparator.comparingLong(CacheShare::bytes));
                largest.take(Math.min(over, largest.bytes), true);
            }
        } finally {
            LOCK.unlock();
        }
    }

    private static long room() {
        return MemoryBudget.forCaches() - total;
    }

    private CacheShare nextOther() {
        do {
            nextAsked = (nextAsked + 1) % SHARES.size();
        } while (SHARES.get(nextAsked) == this);
        return SHARES.get(nextAsked);
    }

    private void take(long wanted, boolean forced) {
        Cache owner = cache.get();
        resize(owner == null ? 0 : Math.max(0, bytes - owner.giveUp(wanted, forced)));
    }

    /** Only shares that hold something are listed. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // Written under the lock, and read without it.
    private void resize(long newBytes) {
        if (bytes == 0 && newBytes > 0) {
            SHARES.add(this);
        } else if (bytes > 0 && newBytes == 0) {
            SHARES.remove(this);
        }
        total += newBytes - bytes;
        bytes = newBytes;
    }
}
