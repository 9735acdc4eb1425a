package org.sqlrite.engine.exec.spill;

import java.util.Arrays;

/** An order of keys. All but user-defined collations need only {@link #BYTES}. */
@FunctionalInterface
public interface KeyOrder {
    KeyOrder BYTES = Arrays::compareUnsigned;

    int compare(byte[] a, int aStart, int aEnd, byte[] b, int bStart, int bEnd);
}
