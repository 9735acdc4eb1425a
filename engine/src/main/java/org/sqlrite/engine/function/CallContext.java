package org.sqlrite.engine.function;

import java.time.Instant;
import java.time.ZoneId;
import org.sqlrite.engine.value.Collation;

/** What a function may know about the place and the moment of its call. */
public interface CallContext {
    /** The collation of the call's first argument that has one, for functions that compare. */
    Collation collation();

    /** The current time, the same throughout one run of a statement. */
    Instant now();

    /** The session's {@code time_zone}. */
    ZoneId zone();

    /** Whether the session has made LIKE tell upper from lower case. What is stored never depends on that. */
    default boolean likeHeedsCase() {
        return false;
    }

    long lastInsertRowid();

    long changes();

    long totalChanges();

    /** Throws if the statement was cancelled or is out of time. Long loops call it now and then. */
    void checkCancelled();
}
