package org.sqlrite.engine.pager;

/**
 * One record of the WAL.
 *
 * <pre>
 * 0 page u32 | 4 page count u32, on a commit frame only | 8 salt u32 | 12 checksum u32 | 16 body, one page
 * </pre>
 */
final class Frame {
    static final int COMMIT = 4;
    static final int SALT = 8;
    static final int CHECKSUM = 12;
    static final int BODY = 16;
    static final int SIZE = BODY + Page.SIZE;
    /** The page number of a frame that holds an MVCC log record. */
    static final int MVCC_RECORD = -1;

    private Frame() {}

    /** Fills in the header of a frame whose body is in place. */
    static void seal(byte[] bytes, int at, int page, int pageCount, int salt) {
        Page.putInt(bytes, at, page);
        Page.putInt(bytes, at + COMMIT, pageCount);
        Page.putInt(bytes, at + SALT, salt);
        Page.putInt(bytes, at + CHECKSUM, checksum(bytes, at));
    }

    static boolean isIntact(byte[] bytes, int at) {
        return Page.getInt(bytes, at + CHECKSUM) == checksum(bytes, at);
    }

    /** Rotate left by one and add the byte. Thirty-two zeros are a full rotation, and so are skipped. */
    static int checksum(byte[] bytes, int at) {
        int sum = 0;
        for (int i = at; i < at + CHECKSUM; i++) {
            sum = Integer.rotateLeft(sum, 1) + (bytes[i] & 0xFF);
        }
        for (int i = at + BODY; i < at + SIZE; i += 32) {
            long first = Page.getLong(bytes, i);
            long second = Page.getLong(bytes, i + 8);
            long third = Page.getLong(bytes, i + 16);
            long fourth = Page.getLong(bytes, i + 24);
            if ((first | second | third | fourth) != 0) {
                sum = add(add(add(add(sum, first), second), third), fourth);
            }
        }
        return sum;
    }

    private static int add(int start, long word) {
        int sum = start;
        for (int shift = 0; shift < Long.SIZE; shift += 8) {
            sum = Integer.rotateLeft(sum, 1) + ((int) (word >>> shift) & 0xFF);
        }
        return sum;
    }
}
