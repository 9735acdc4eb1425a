package org.sqlrite.engine.btree;

/** What the leaves of a rowid-keyed tree hold. */
public enum CellKind {
    /** Table rows, the only kind that can spill to overflow pages. */
    ROW(1),
    INDEX(4),
    HNSW(5),
    POSTING(6);

    final byte tag;

    CellKind(int tag) {
        this.tag = (byte) tag;
    }
}
