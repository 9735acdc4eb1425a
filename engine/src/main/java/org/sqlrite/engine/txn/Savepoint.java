package org.sqlrite.engine.txn;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Schema;

/** A place to roll back to. Its positions in the main and the temporary transaction are filled in when those begin. */
final class Savepoint {
    final @Nullable String name;
    int main;
    int temp;
    Schema mainSchema = Schema.EMPTY;
    Schema tempSchema = Schema.EMPTY;
    long logPosition;
    long locks;
    /** The newest commit that the main pages showed. */
    long seen;

    Savepoint(@Nullable String name) {
        this.name = name;
    }
}
