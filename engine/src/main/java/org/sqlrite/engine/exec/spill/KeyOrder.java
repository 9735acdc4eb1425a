package org.sqlrite.engine.exec.spill;

import java.util.Arrays;
import org.sqlrite.engine.value.ByteWords;

/** An order of keys. All but user-defined collations need only {@link #BYTES}. */
@FunctionalInterface
public interface KeyOrder {
    KeyOrder BYTES = Arrays::compareUnsigned;

    int compare(byte[] a, int aStart, int aEnd, byte[] b, int bStart, int bEnd);

    /** A number that orders two keys whenever it differs: the first eight bytes, where bytes give the order. */
    default long prefix(byte[] key, int start, int length) {
        return this == BYTES ? ByteWords.prefix(key, start, length) + Long.MIN_VALUE : 0;
    }
}
