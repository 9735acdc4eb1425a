package org.sqlrite.engine.value;

/** The rules that a database's SQL follows. It is chosen when the database is created, and stored in it. */
public enum Dialect {
    SQLITE,
    /** Declared sizes hold, arithmetic fails rather than giving way, and text functions know case and Unicode. */
    STANDARD
}
