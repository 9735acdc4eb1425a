package org.sqlrite.engine.sql.ast;

/** What a write does when it breaks a constraint. */
public enum OnConflict {
    ROLLBACK,
    ABORT,
    FAIL,
    IGNORE,
    REPLACE
}
