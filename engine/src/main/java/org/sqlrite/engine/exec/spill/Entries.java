package org.sqlrite.engine.exec.spill;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** A cursor over sorted entries. Each is two 4-byte lengths, a key and a record, side by side in {@link #bytes}. */
public abstract class Entries {
    static final int HEADER = 2 * Integer.BYTES;
    static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.nativeOrder());

    byte[] bytes = {};
    int start;

    /** Moves to the next entry, after which the previous one's bytes may be gone. */
    public abstract boolean next();

    public final byte[] bytes() {
        return bytes;
    }

    public final int keyStart() {
        return start + HEADER;
    }

    /** The end of the key, and the start of the record. */
    public final int keyEnd() {
        return keyEnd(bytes, start);
    }

    public final int end() {
        return end(bytes, start);
    }

    static int keyEnd(byte[] bytes, int start) {
        return start + HEADER + (int) INTS.get(bytes, start);
    }

    static int end(byte[] bytes, int start) {
        return keyEnd(bytes, start) + (int) INTS.get(bytes, start + Integer.BYTES);
    }
}
