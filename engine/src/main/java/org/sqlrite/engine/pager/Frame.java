package org.sqlrite.engine.pager;

/**
 * One record of a {@link FrameLog}.
 *
 * <pre>
 * 0 page u32 | 4 page count u32, on a commit frame only | 8 salt u32 | 12 checksum u32 | 16 body, one page
 * </pre>
 *
 * The checksum is too weak to show every torn write: any 32 equal bytes add nothing to it, so it cannot tell a sector of
 * padding from one that never reached the disk. In the extended format a commit frame therefore has, after the header in
 * its body, a CRC-32C of the commit's other frames and that header. Formats 4 to 6 have no room for one: see {@link
 * #hasUnseenSector}.
 */
final class Frame {
    static final int COMMIT = 4;
    static final int SALT = 8;
    static final int CHECKSUM = 12;
    static final int BODY = 16;
    static final int SIZE = BODY + Page.SIZE;
    /** Where an extended commit frame has its CRC. */
    static final int CRC = BODY + Header.SHORT_BYTES;

    private static final int SECTOR = 512;
    private static final long EVEN_BYTES = 0x00FF00FF00FF00FFL;
    private static final long PAIR_WEIGHTS = 0x0040001000040001L;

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

    /**
     * Whether the frame, written at that position in a file, has a sector that could read as zeros and leave the checksum
     * as it is. Rotating is doubling modulo 2^32 - 1, so that is one whose bytes, weighted by powers of two, sum to a
     * multiple of that number.
     */
    static boolean hasUnseenSector(byte[] bytes, int at, long position) {
        long sum = 0;
        for (int i = BODY; i < SIZE; i += Long.BYTES) {
            sum += weighted(Page.getLong(bytes, at + i)) << (~i & 24);
            if (((position + i + Long.BYTES) & (SECTOR - 1)) == 0 || i + Long.BYTES == SIZE) {
                if (sum != 0 && sum % 0xFFFFFFFFL == 0) {
                    return true;
                }
                sum = 0;
            }
        }
        return false;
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

    /** The sum of eight bytes, of which the first counts 128 times and the last once. */
    private static long weighted(long word) {
        long pairs = 2 * (word & EVEN_BYTES) + (word >>> 8 & EVEN_BYTES);
        return pairs * PAIR_WEIGHTS >>> 48;
    }

    /** Eight steps are one, unless a carry reaches a bit that is still to be rotated out. */
    private static int add(int start, long word) {
        long sum = Integer.toUnsignedLong(Integer.rotateLeft(start, Long.BYTES)) + weighted(word);
        return sum >>> Integer.SIZE == 0 ? (int) sum : addEach(start, word);
    }

    private static int addEach(int start, long word) {
        int sum = start;
        for (int shift = 0; shift < Long.SIZE; shift += 8) {
            sum = Integer.rotateLeft(sum, 1) + ((int) (word >>> shift) & 0xFF);
        }
        return sum;
    }
}
