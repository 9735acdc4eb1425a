package org.sqlrite.engine.value;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.sqlrite.engine.error.Limits;

/** A growing byte array that is meant to be cleared and used again. */
public final class ByteBuilder {
    static final VarHandle INT_LE = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    static final VarHandle LONG_LE = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    static final VarHandle LONG_BE = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private static final int KEPT_BYTES = 64 * 1024;

    private byte[] bytes = new byte[64];
    private int length;

    /** The backing array, which changes when it grows. */
    public byte[] array() {
        return bytes;
    }

    public int length() {
        return length;
    }

    public ByteBuilder clear() {
        length = 0;
        return this;
    }

    /** Cuts the content, or extends it over bytes written after {@link #reserve}. */
    public void setLength(int newLength) {
        length = newLength;
    }

    /** Makes room for that many more bytes and returns the backing array. */
    public byte[] reserve(int more) {
        if (more > bytes.length - length) {
            long needed = (long) length + more;
            Limits.check("the size in bytes of a row or value", needed, Limits.VALUE_BYTES + 1024L);
            long doubled = Math.min(2L * bytes.length, Limits.VALUE_BYTES);
            bytes = Arrays.copyOf(bytes, (int) Math.max(needed, doubled));
        }
        return bytes;
    }

    public ByteBuilder put(int oneByte) {
        reserve(1)[length++] = (byte) oneByte;
        return this;
    }

    public ByteBuilder put(byte[] source, int offset, int count) {
        System.arraycopy(source, offset, reserve(count), length, count);
        length += count;
        return this;
    }

    public ByteBuilder putVarint(long value) {
        length = Varint.write(reserve(Varint.MAX_BYTES), length, value);
        return this;
    }

    public ByteBuilder putLongLittleEndian(long value) {
        LONG_LE.set(reserve(Long.BYTES), length, value);
        length += Long.BYTES;
        return this;
    }

    /** Appends the low {@code count} bytes of the value, most significant first. */
    public ByteBuilder putBigEndian(long value, int count) {
        LONG_BE.set(reserve(Long.BYTES), length, value << (Long.SIZE - Byte.SIZE * count));
        length += count;
        return this;
    }

    /** This builder, or a new one if this has grown too large to keep around. */
    public ByteBuilder trimmed() {
        return bytes.length > KEPT_BYTES ? new ByteBuilder() : this;
    }

    public boolean sameAs(ByteBuilder other) {
        return Arrays.equals(bytes, 0, length, other.bytes, 0, other.length);
    }

    public byte[] toArray() {
        return Arrays.copyOf(bytes, length);
    }
}
