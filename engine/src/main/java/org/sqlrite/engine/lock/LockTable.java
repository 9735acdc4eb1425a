package org.sqlrite.engine.lock;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

/**
 * The locks of one database's transactions, given out first come, first served.
 *
 * <p>Each transaction keeps its own row locks. A request looks through those of the others that have a lock on the same
 * table, so a writer that is alone pays for little, and a commit hands over its whole set at once.
 */
public final class LockTable {
    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(20);
    /** The row locks at which a transaction starts to trade them for table locks. One takes 16 to 32 bytes. */
    private static final int MOST_ROW_LOCKS =
            (int) Math.max(1 << 15, Math.min(1 << 20, Runtime.getRuntime().maxMemory() / 512));

    private static final int MOST_SERIAL_ROW_LOCKS = Math.min(MOST_ROW_LOCKS, 1 << 16);

    /** Held exclusively by the one transaction at a time that changes the schema or the format. */
    public final Resource schema = new Resource("", "the schema", 1);

    public final CommitHistory history;

    private final String path;
    private final Resource database = new Resource("", "the database", 0);
    private final Map<String, Resource> tables = new ConcurrentHashMap<>();
    private final AtomicLong resources = new AtomicLong(1);
    private final ReentrantLock lock = new ReentrantLock();
    private final WaitQueue queue = new WaitQueue(database);
    /** The transactions that have a snapshot or write. */
    private final List<LockOwner> open = new ArrayList<>();
    /** How many of them have locks that the others must respect. */
    private volatile int writers;

    public LockTable(String path) {
        this.path = path;
        history = new CommitHistory(lock, open, MOST_ROW_LOCKS);
    }

    public Resource table(String name) {
        return tables.computeIfAbsent(name, key -> new Resource(key, "table " + key, resources.incrementAndGet()));
    }

    /** Notes a transaction that is about to take a snapshot, of that commit or a later one. */
    public void register(LockOwner owner, long since) {
        lock.lock();
        try {
            enlist(owner, since);
        } finally {
            lock.unlock();
        }
    }

    private void enlist(LockOwner owner, long since) {
        if (!owner.registered) {
            open.add(owner);
            owner.registered = true;
            owner.needCommitsSince(since, false);
            owner.beganAt = System.currentTimeMillis();
        }
    }

    /** Runs the action if no other transaction is open, and none can begin meanwhile. */
    public void ifAlone(LockOwner owner, Runnable action) {
        lock.lock();
        try {
            if (open.size() == (owner.registered ? 1 : 0)) {
                action.run();
            }
        } finally {
            lock.unlock();
        }
    }

    /** Whether no other transaction has locks. */
    public boolean isOnlyWriter() {
        return writers <= 1;
    }

    /** Makes the owner a writer, and waits for the lock on the database that its policy takes. */
    public void beginWriting(LockOwner owner, LockOwner.Policy policy, long since) {
        boolean takesTurn = policy == LockOwner.Policy.SERIAL || policy == LockOwner.Policy.PARALLEL;
        Grant turn = takesTurn
                ? new Grant(owner, database, policy == LockOwner.Policy.SERIAL ? LockMode.EXCLUSIVE : LockMode.SHARE)
                : null;
        lock.lock();
        try {
            if (turn != null) {
                acquire(turn, Patience.WAIT);
            } else if (policy == LockOwner.Policy.SIDE) {
                writers = writers() + 1;
            }
            owner.policy = owner.policy == null ? policy : owner.policy;
            owner.nested = policy == LockOwner.Policy.SIDE;
            for (int i = 0; i < database.holders.size(); i++) {
                LockOwner other = database.holders.get(i).owner;
                owner.nested |= other != owner && other.thread == owner.thread;
            }
            enlist(owner, since);
        } finally {
            lock.unlock();
        }
    }

    private int writers() {
        return writers;
    }

    /** Waits until no transaction has the database to itself, not even one of this thread. */
    public void awaitSerialWriters(LockOwner owner) {
        Request request = new Request(new Grant(owner, database, LockMode.SHARE));
        long start = System.nanoTime();
        try (Interruption interruption = new Interruption()) {
            for (LockOwner holder = ownSerialWriter(); holder != null; holder = ownSerialWriter()) {
                if (System.nanoTime() - start >= TimeUnit.MILLISECONDS.toNanos(owner.timeoutMillis)) {
                    throw busy(request, holder);
                }
                LockSupport.parkNanos(this, POLL_NANOS);
                interruption.check();
                owner.poll.run();
            }
        }
        lock.lock();
        try {
            acquire(requireNonNull(request.grant), Patience.WAIT);
            giveBackTurn(owner);
        } finally {
            lock.unlock();
        }
    }

    private @Nullable LockOwner ownSerialWriter() {
        lock.lock();
        try {
            return database.holders.stream()
                    .filter(holder ->
                            holder.mode == LockMode.EXCLUSIVE && holder.owner.thread == Thread.currentThread())
                    .map(holder -> holder.owner)
                    .findFirst()
                    .orElse(null);
        } finally {
            lock.unlock();
        }
    }

    /** Takes the locks that an optimistic transaction has noted, once it has the database. Throws if another has one. */
    public void publish(LockOwner owner) {
        lock.lock();
        try {
            for (Grant grant : owner.grants) {
                for (Grant holder : grant.resource.holders) {
                    if (queue.excludes(holder, owner, grant.mode, owner.thread) || sharesRow(owner, holder.owner)) {
                        throw new EngineException(
                                ErrorKind.CONFLICT,
                                "could not serialize access: an open transaction (" + holder.owner.describe()
                                        + ") has changed what this one needs of " + grant.resource
                                        + "; run this one again");
                    }
                }
            }
            owner.policy = LockOwner.Policy.SERIAL;
            owner.grants.forEach(grant -> grant.resource.holders.add(grant));
        } finally {
            lock.unlock();
        }
    }

    private static boolean sharesRow(LockOwner owner, LockOwner other) {
        LockMode[] modes = LockMode.values();
        for (int i = 0; i < owner.rows.size(); i++) {
            long each = owner.rows.get(i);
            for (LockMode mode : modes) {
                if (mode.code == (each & LockMode.CODE_MASK)
                        && (other.rows.modes(each - mode.code) & mode.conflicts) != 0) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The owner's lock on a table or on the schema, taken now if it has none. Null only if it is skipped. */
    public @Nullable Grant lock(LockOwner owner, Resource resource, LockMode mode, Patience patience) {
        for (int i = owner.grants.size() - 1; i >= 0; i--) {
            Grant held = owner.grants.get(i);
            if (held.resource == resource && mode.isCoveredBy(held.mode.bit())) {
                return held;
            }
        }
        Grant grant = new Grant(owner, resource, mode);
        if (owner.policy == LockOwner.Policy.OPTIMISTIC) {
            owner.grants.add(grant);
            return grant;
        }
        lock.lock();
        try {
            return acquire(grant, patience) ? grant : null;
        } finally {
            lock.unlock();
        }
    }

    private boolean acquire(Grant grant, Patience patience) {
        if (grant.resource.holders.isEmpty() && queue.requests.isEmpty()) {
            give(grant);
            return true;
        }
        return tryOrWait(new Request(grant), patience);
    }

    private void give(Grant grant) {
        grant.resource.holders.add(grant);
        if (grant.resource == database) {
            grant.owner.turn = grant;
            writers = writers() + 1;
        } else {
            grant.owner.grants.add(grant);
        }
    }

    /** Whether the owner needs no more for that row or key. In a run of claims it is cheaper to claim one twice. */
    public boolean holds(LockOwner owner, long key, LockMode mode) {
        if (owner.hasAppended) {
            if (mode == LockMode.CLAIM && writers == 1) {
                return false;
            }
            lock.lock();
            try {
                owner.rows.linkAll();
                owner.hasAppended = false;
            } finally {
                lock.unlock();
            }
        }
        return mode.isCoveredBy(owner.rows.modes(key));
    }

    /**
     * Locks a row or a key of the table that the grant is for. Returns false only if it is skipped.
     *
     * @param keeps false to wait for whoever has it, and then go on without it
     * @param index the index that the key is of; null for a row, which {@code rowid} then names
     */
    public boolean lockRow(
            Grant table,
            long key,
            LockMode mode,
            Patience patience,
            boolean keeps,
            long rowid,
            @Nullable String index) {
        LockOwner owner = table.owner;
        if (table.isEscalated()) {
            return true;
        } else if (owner.policy == LockOwner.Policy.OPTIMISTIC
                || (owner.policy == LockOwner.Policy.SERIAL && writers == 1)) {
            if (keeps) {
                keep(owner, key, mode);
            }
        } else if (!lockBesideOthers(table, key, mode, patience, keeps, rowid, index)) {
            return false;
        }
        if (keeps && ++table.rowLocks % 1024 == 0) {
            escalateIfDue(table);
        }
        return true;
    }

    private void keep(LockOwner owner, long key, LockMode mode) {
        if (mode == LockMode.CLAIM && writers == 1 && owner.policy != LockOwner.Policy.OPTIMISTIC) {
            owner.rows.append(key | mode.code);
            owner.hasAppended = true;
        } else {
            owner.rows.add(key | mode.code);
        }
    }

    private boolean lockBesideOthers(
            Grant table,
            long key,
            LockMode mode,
            Patience patience,
            boolean keeps,
            long rowid,
            @Nullable String index) {
        List<Grant> holders = table.resource.holders;
        lock.lock();
        try {
            boolean free = true;
            for (int i = 0; free && i < holders.size(); i++) {
                free = !WaitQueue.excludes(holders.get(i).owner, table.owner, key, mode);
            }
            for (int i = 0; free && i < queue.requests.size(); i++) {
                free = queue.requests.get(i).key != key;
            }
            if (free) {
                if (keeps) {
                    keep(table.owner, key, mode);
                }
                return true;
            }
            String what = index == null ? "row " + rowid + " of " + table.resource.name : "a key of index " + index;
            table.owner.rows.reserve();
            return tryOrWait(new Request(table, mode, what, key, keeps), patience);
        } finally {
            lock.unlock();
        }
    }

    /** Past the limit the table is taken if it is free, and past twice the limit it is waited for. */
    private void escalateIfDue(Grant table) {
        LockOwner owner = table.owner;
        int limit = owner.policy == LockOwner.Policy.SERIAL ? MOST_SERIAL_ROW_LOCKS : MOST_ROW_LOCKS;
        if (owner.rows.size() >= limit && table.rowLocks >= limit / 16) {
            Patience patience = owner.rows.size() >= 2 * MOST_ROW_LOCKS ? Patience.WAIT : Patience.SKIP;
            table.escalation = lock(owner, table.resource, LockMode.EXCLUSIVE, patience);
        }
    }

    /** The caller holds the lock, which is let go of during the wait. */
    private boolean tryOrWait(Request request, Patience patience) {
        LockOwner blocker = tryGrant(request);
        if (blocker == null) {
            return true;
        } else if (patience == Patience.SKIP) {
            return false;
        } else if (patience == Patience.FAIL) {
            throw new EngineException(
                    ErrorKind.BUSY,
                    request.description + " is locked by another transaction (" + blocker.describe()
                            + "), and NOWAIT was asked for");
        }
        LockOwner owner = request.owner;
        List<LockOwner> blockers = new ArrayList<>();
        if (request.resource != database) {
            queue.blocker(request, blockers);
        }
        for (LockOwner other : blockers) {
            if (other.thread == request.thread
                    && (other.policy == LockOwner.Policy.SERIAL || owner.policy == LockOwner.Policy.SIDE)) {
                throw new EngineException(
                        ErrorKind.BUSY,
                        "database is locked: this transaction needs " + request.description
                                + ", which an outer transaction of the same thread has changed or locked ("
                                + other.describe() + "); that one cannot end while this one waits, so commit it first");
            }
        }
        queue.requests.add(request);
        owner.waitingFor = request;
        owner.beganAt = owner.registered ? owner.beganAt : System.currentTimeMillis();
        try {
            if ((request.resource != database || writers > 1) && queue.closesCircle(request)) {
                throw new EngineException(
                        ErrorKind.CONFLICT,
                        "deadlock: this transaction needs " + request.description + ", which is locked by one ("
                                + blocker.describe() + ") that waits for it; it was rolled back, so run it again");
            }
            await(request);
            if (!request.granted) {
                LockOwner last = queue.blocker(request, null);
                throw busy(request, last == null ? blocker : last);
            }
            return true;
        } catch (RuntimeException | Error failure) {
            if (request.granted && request.resource == database) {
                giveBackTurn(owner);
            }
            throw failure;
        } finally {
            owner.waitingFor = null;
            if (!request.granted) {
                queue.requests.remove(request);
                grantWaiting();
            }
        }
    }

    /** Grants it, or returns one of those that keep it waiting. */
    private @Nullable LockOwner tryGrant(Request request) {
        // Counted before the holder's thread is looked at. A holder that another thread has just taken up either is
        // seen
        // to be that thread's, or sees that it is not alone.
        int counted = request.resource == database ? 1 : 0;
        writers = writers() + counted;
        try {
            LockOwner blocker = queue.blocker(request, null);
            if (blocker == null && request.grant != null) {
                give(request.grant);
            } else if (blocker == null && request.keeps) {
                request.owner.rows.add(request.key | request.mode.code);
            }
            return blocker;
        } finally {
            writers = writers() - counted;
        }
    }

    private void await(Request request) {
        long start = System.nanoTime();
        long timeout = TimeUnit.MILLISECONDS.toNanos(request.owner.timeoutMillis);
        lock.unlock();
        try (Interruption interruption = new Interruption()) {
            for (long left = timeout; !request.granted && left > 0; left = timeout - (System.nanoTime() - start)) {
                LockSupport.parkNanos(this, Math.min(left, POLL_NANOS));
                if (!request.granted) {
                    interruption.check();
                    request.owner.poll.run();
                }
            }
        } finally {
            lock.lock();
        }
    }

    private EngineException busy(Request request, LockOwner holder) {
        return new EngineException(
                ErrorKind.BUSY,
                "database is locked: waited " + request.owner.timeoutMillis
                        + " ms for another connection's write transaction on '" + path + "' to "
                        + (request.resource == database ? "end" : "release " + request.description) + " ("
                        + holder.describe() + "); commit sooner or raise busy_timeout");
    }

    private void grantWaiting() {
        for (int i = 0; i < queue.requests.size(); ) {
            Request request = queue.requests.get(i);
            if (tryGrant(request) == null) {
                queue.requests.remove(i);
                request.owner.waitingFor = null;
                request.granted = true;
                LockSupport.unpark(request.thread);
            } else {
                i++;
            }
        }
    }

    /** Gives back the locks that were taken since the {@link LockOwner#mark}. */
    public void releaseTo(LockOwner owner, long mark) {
        if (owner.mark() != mark) {
            lock.lock();
            try {
                drop(owner, (int) (mark >>> Integer.SIZE));
                owner.rows.truncate((int) mark);
                grantWaiting();
            } finally {
                lock.unlock();
            }
        }
    }

    private static void drop(LockOwner owner, int kept) {
        while (owner.grants.size() > kept) {
            Grant grant = owner.grants.remove(owner.grants.size() - 1);
            grant.held = false;
            grant.resource.holders.remove(grant);
        }
    }

    /** Gives back only the lock on the database, of a transaction that could not begin to write after all. */
    public void cancelWriting(LockOwner owner) {
        lock.lock();
        try {
            giveBackTurn(owner);
            owner.policy = owner.policy == LockOwner.Policy.OPTIMISTIC ? owner.policy : null;
        } finally {
            lock.unlock();
        }
    }

    private void giveBackTurn(LockOwner owner) {
        Grant turn = owner.turn;
        if (turn != null || owner.policy == LockOwner.Policy.SIDE) {
            database.holders.remove(turn);
            owner.turn = null;
            writers = writers() - 1;
        }
        grantWaiting();
    }

    /** Ends the owner's transaction. Its row locks stay with the history, if they have been added to that. */
    public void end(LockOwner owner) {
        if (!owner.registered) {
            return;
        }
        lock.lock();
        try {
            drop(owner, 0);
            history.release(owner);
            open.remove(owner);
            owner.registered = false;
            giveBackTurn(owner);
            owner.policy = null;
        } finally {
            lock.unlock();
        }
    }

    public List<OpenTransaction> transactions() {
        lock.lock();
        try {
            List<LockOwner> owners = new ArrayList<>(open);
            queue.requests.stream()
                    .map(request -> request.owner)
                    .filter(owner -> !owner.registered)
                    .forEach(owners::add);
            return owners.stream().map(this::describe).toList();
        } finally {
            lock.unlock();
        }
    }

    private OpenTransaction describe(LockOwner owner) {
        Request request = owner.waitingFor;
        LockOwner blocker = request == null ? null : queue.blocker(request, null);
        return new OpenTransaction(
                owner.thread.getName(),
                request != null ? "waiting" : owner.policy != null ? "writing" : "reading",
                owner.ageMillis(),
                owner.lastStatement(),
                owner.grants.size() + owner.rows.size(),
                request == null || blocker == null
                        ? null
                        : request.description + ", locked by thread \"" + blocker.thread.getName() + "\"");
    }
}
