package org.sqlrite.engine.lock;

/** What a request does about a lock that another transaction has. */
public enum Patience {
    WAIT,
    FAIL,
    /** Goes without it. */
    SKIP
}
