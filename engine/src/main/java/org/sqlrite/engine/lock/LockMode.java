package org.sqlrite.engine.lock;

/** How a row, a key, a table or the database is locked. */
public enum LockMode {
    /** It must stay: a parent row, or a table or database in which rows are being locked. */
    SHARE(0, 0b1100),
    /** A row is changed, but keeps its keys. */
    UPDATE(1, 0b1110),
    /** As EXCLUSIVE, for a rowid or key that is taken or given up, where a clash would show as a duplicate. */
    CLAIM(2, 0b1111),
    EXCLUSIVE(3, 0b1111);

    /** The low bits of a lock that hold its mode's code. */
    static final int CODE_MASK = 3;

    final int code;
    /** The bits of the modes that another transaction cannot have at the same time. */
    public final int conflicts;

    LockMode(int code, int conflicts) {
        this.code = code;
        this.conflicts = conflicts;
    }

    public int bit() {
        return 1 << code;
    }

    /** Whether a transaction that has those modes needs no more for this one. */
    boolean isCoveredBy(int modes) {
        return modes >= bit();
    }
}
