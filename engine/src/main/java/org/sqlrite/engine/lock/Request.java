package org.sqlrite.engine.lock;

import org.jspecify.annotations.Nullable;

/** A lock that has to be waited for: on a resource as a whole, or on one of its rows or keys. */
final class Request {
    final LockOwner owner;
    final Resource resource;
    final LockMode mode;
    final String description;
    /** What the owner gets, if it is for the whole resource. */
    final @Nullable Grant grant;

    final long key;
    /** False if the owner only wants to see the holder gone. */
    final boolean keeps;

    final Thread thread = Thread.currentThread();
    volatile boolean granted;

    Request(Grant grant) {
        this(grant.owner, grant.resource, grant.mode, grant.resource.description, grant, 0, true);
    }

    Request(Grant table, LockMode mode, String description, long key, boolean keeps) {
        this(table.owner, table.resource, mode, description, null, key, keeps);
    }

    private Request(
            LockOwner owner,
            Resource resource,
            LockMode mode,
            String description,
            @Nullable Grant grant,
            long key,
            boolean keeps) {
        this.owner = owner;
        this.resource = resource;
        this.mode = mode;
        this.description = description;
        this.grant = grant;
        this.key = key;
        this.keeps = keeps;
    }

    boolean conflictsWith(Request other) {
        return resource == other.resource
                && (grant == null) == (other.grant == null)
                && key == other.key
                && (mode.conflicts & other.mode.bit()) != 0;
    }
}
