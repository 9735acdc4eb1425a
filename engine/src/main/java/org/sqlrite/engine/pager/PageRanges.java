package org.sqlrite.engine.pager;

import java.util.Arrays;

/**
 * The difference between two images of a page, as the bytes of the second where it differs.
 *
 * <pre>
 * range = offset u16 | length u16 | bytes
 * </pre>
 */
final class PageRanges {
    private static final int RANGE_HEADER = 4;
    /** Ranges are at least eight bytes apart, which pays for the headers of all but one. */
    static final int MAX_BYTES = Page.SIZE + RANGE_HEADER;

    private PageRanges() {}

    /** Writes the ranges at {@code start}, and returns their size: 0 if the images are equal. */
    static int encode(byte[] before, byte[] after, byte[] out, int start) {
        int at = start;
        for (int from = 0; from < Page.SIZE; ) {
            int same = Arrays.mismatch(before, from, Page.SIZE, after, from, Page.SIZE);
            if (same < 0) {
                break;
            }
            from += same;
            int to = from + Long.BYTES;
            while (to < Page.SIZE && Page.getLong(before, to) != Page.getLong(after, to)) {
                to += Long.BYTES;
            }
            to = Math.min(to, Page.SIZE);
            while (before[to - 1] == after[to - 1]) {
                to--;
            }
            Page.putShort(out, at, from);
            Page.putShort(out, at + 2, to - from);
            System.arraycopy(after, from, out, at + RANGE_HEADER, to - from);
            at += RANGE_HEADER + to - from;
            from = to;
        }
        return at - start;
    }

    /** Returns false if the bytes are not ranges of a page. */
    static boolean apply(byte[] ranges, int start, int end, byte[] image) {
        int at = start;
        while (at + RANGE_HEADER <= end) {
            int from = Page.getShort(ranges, at);
            int length = Page.getShort(ranges, at + 2);
            at += RANGE_HEADER;
            if (from + length > Page.SIZE || at + length > end) {
                return false;
            }
            System.arraycopy(ranges, at, image, from, length);
            at += length;
        }
        return at == end;
    }
}
