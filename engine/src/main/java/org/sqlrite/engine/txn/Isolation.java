package org.sqlrite.engine.txn;

/** How much of the other transactions' commits one may see. */
public enum Isolation {
    READ_COMMITTED,
    REPEATABLE_READ,
    SERIALIZABLE
}
