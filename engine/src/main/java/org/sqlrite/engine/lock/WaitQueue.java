package org.sqlrite.engine.lock;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The requests that wait, oldest first, and who keeps each of them waiting. Used under the {@link LockTable}'s lock. */
final class WaitQueue {
    final ArrayList<Request> requests = new ArrayList<>();

    private final Resource database;

    WaitQueue(Resource database) {
        this.database = database;
    }

    /** Whether the holder's lock on the whole resource keeps the request out. Its thread may share the database with it. */
    boolean excludes(Grant holder, LockOwner owner, LockMode mode, Thread thread) {
        return holder.owner != owner
                && (mode.conflicts & holder.mode.bit()) != 0
                && (holder.resource != database || holder.owner.thread != thread);
    }

    /** Whether one who has locked rows in a table keeps the owner from that one. */
    static boolean excludes(LockOwner holder, LockOwner owner, long key, LockMode mode) {
        if (holder == owner) {
            return false;
        }
        // A serial transaction that finds itself alone adds to its locks without the table's lock.
        boolean unreadable = owner.policy == LockOwner.Policy.SIDE
                && holder.policy == LockOwner.Policy.SERIAL
                && holder.thread != owner.thread;
        return unreadable || (holder.rows.modes(key) & mode.conflicts) != 0;
    }

    /** One of those that keep the request waiting, or null. If given a list, adds them all to it. */
    @Nullable
    LockOwner blocker(Request request, @Nullable List<LockOwner> all) {
        LockOwner found = null;
        boolean jumpsQueue = false;
        for (Grant holder : request.resource.holders) {
            boolean blocks = request.grant != null
                    ? excludes(holder, request.owner, request.mode, request.thread)
                    : excludes(holder.owner, request.owner, request.key, request.mode);
            if (blocks && all == null) {
                return holder.owner;
            } else if (blocks && all != null) {
                found = holder.owner;
                all.add(found);
            }
            // Those in the queue may be waiting for this very thread.
            jumpsQueue |= (holder.owner == request.owner || holder.owner.thread == request.thread)
                    && (request.grant != null
                            || (holder.owner == request.owner && holder.owner.rows.modes(request.key) != 0));
        }
        for (int i = 0; !jumpsQueue && i < requests.size() && requests.get(i) != request; i++) {
            if (request.conflictsWith(requests.get(i))) {
                found = requests.get(i).owner;
                if (all == null) {
                    break;
                }
                all.add(found);
            }
        }
        return found;
    }

    /**
     * Whether the request, which is in the queue, closes a circle of waits. A transaction whose thread is waiting on
     * another connection waits for the same. A thread that waits directly for itself is no circle, since its other
     * connection may be handed to another thread.
     */
    boolean closesCircle(Request request) {
        List<LockOwner> first = new ArrayList<>();
        blocker(request, first);
        first.removeIf(owner -> owner.thread == request.thread);
        ArrayDeque<LockOwner> pending = new ArrayDeque<>(first);
        Set<LockOwner> seen = new HashSet<>(first);
        while (!pending.isEmpty()) {
            Request next = waitOf(pending.remove());
            if (next == request) {
                return true;
            } else if (next != null) {
                List<LockOwner> blockers = new ArrayList<>();
                blocker(next, blockers);
                blockers.stream().filter(seen::add).forEach(pending::add);
            }
        }
        return false;
    }

    private @Nullable Request waitOf(LockOwner owner) {
        if (owner.waitingFor != null) {
            return owner.waitingFor;
        }
        return requests.stream()
                .filter(request -> request.thread == owner.thread)
                .findFirst()
                .orElse(null);
    }
}
