package org.sqlrite.engine.lock;

import org.jspecify.annotations.Nullable;

/** One transaction's lock on a resource. */
public final class Grant {
    public final Resource resource;

    final LockOwner owner;
    final LockMode mode;
    boolean held = true;
    boolean written;
    /** The row and key locks that were taken under it. */
    int rowLocks;
    /** The exclusive lock that was taken in the place of further row locks. */
    @Nullable
    Grant escalation;

    Grant(LockOwner owner, Resource resource, LockMode mode) {
        this.owner = owner;
        this.resource = resource;
        this.mode = mode;
    }

    /** False once its transaction has ended, or has been rolled back to before it. */
    public boolean isHeld() {
        return held;
    }

    public void noteWrite() {
        written = true;
    }

    boolean isEscalated() {
        return mode == LockMode.EXCLUSIVE || (escalation != null && escalation.held);
    }
}
