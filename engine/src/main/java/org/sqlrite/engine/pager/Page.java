package org.sqlrite.engine.pager;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;
import org.sqlrite.engine.error.EngineException;

/**
 * The layout that all pages but the first share, and little-endian access to it.
 *
 * <pre>
 * 0 tag u8 | 1 next page u32 | 5 payload length u16 | 7 payload ... | 4096 mark | padding
 * </pre>
 *
 * An image in memory is a few bytes longer than the page, so an eight-byte load may start anywhere in the page.
 */
public final class Page {
    public static final int SIZE = 4096;
    public static final int NEXT = 1;
    public static final int LENGTH = 5;
    public static final int PAYLOAD = 7;

    /**
     * A byte past the page that is zero when the image comes from the database or is newly allocated. The layer above
     * notes there, even in a shared image, that it has validated the page.
     */
    public static final int MARK = SIZE;

    public static final byte LEAF = 2;
    public static final byte OVERFLOW = 3;
    public static final byte INTERIOR = 4;
    static final byte TRUNK = 5;

    static final int IMAGE_SIZE = SIZE + 8;

    /** An image that nobody writes to. */
    static final byte[] ZEROS = new byte[IMAGE_SIZE];

    private static final VarHandle CHARS = MethodHandles.byteArrayViewVarHandle(char[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Page() {}

    static byte[] blank() {
        return new byte[IMAGE_SIZE];
    }

    public static int getShort(byte[] bytes, int at) {
        return (char) CHARS.get(bytes, at);
    }

    public static void putShort(byte[] bytes, int at, int value) {
        CHARS.set(bytes, at, (char) value);
    }

    public static int getInt(byte[] bytes, int at) {
        return (int) INTS.get(bytes, at);
    }

    public static void putInt(byte[] bytes, int at, int value) {
        INTS.set(bytes, at, value);
    }

    public static long getLong(byte[] bytes, int at) {
        return (long) LONGS.get(bytes, at);
    }

    public static void putLong(byte[] bytes, int at, long value) {
        LONGS.set(bytes, at, value);
    }

    /** The CRC-32C of the page, combined with its number. It is never 0, which stands for none. */
    static int checksum(int page, byte[] image) {
        return checksum(page, image, 0);
    }

    static int checksum(int page, byte[] bytes, int at) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, at, SIZE);
        int sum = (int) crc.getValue() ^ page;
        return sum == 0 ? -1 : sum;
    }

    static EngineException outOfRange(int page, int pageCount) {
        return EngineException.corrupt(page, "a link leads there, but the last page is " + (pageCount - 1));
    }
}
