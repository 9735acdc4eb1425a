package org.sqlrite.engine.exec.spill;

import java.util.Arrays;

/** An order of keys. All but user-defined collations need only {@link #BYTES}. */
@FunctionalInterface
public interface KeyOrder {
    KeyOrder BYTES = Arrays::compareUnsigned;

    int compare(byte[] a, int aStart, int aEnd, byte[] b, int bStart, int bEnd);

    /** A number that orders two keys whenever it differs: the first eight bytes, where bytes give the order. */
    default long prefix(byte[] key, int start, int length) {
        long prefix = 0;
        for (int i = 0; this == BYTES && i < Long.BYTES; i++) {
            prefix = prefix << Byte.SIZE | (i < length ? key[start + i] & 0xFF : 0);
        }
        return prefix + Long.MIN_VALUE;
    }
}
