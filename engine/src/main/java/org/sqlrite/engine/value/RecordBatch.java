package org.sqlrite.engine.value;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Decodes the leading columns of all the records of one page, a column at a time.
 *
 * <p>Within one record each column's place depends on the one before, so a processor can only wait. Across records
 * nothing does, and a range test needs no branch. So this is several times faster than {@link Row} alone. It handles the
 * usual records; for a page with any other, it gives up and leaves the page to {@code Row}.
 */
public final class RecordBatch {
    /** More records than a page can hold. */
    public static final int CAPACITY = 640;
    /** The null bitmap must fit in one word with the count before it. */
    public static final int WIDEST = 56;

    /** The caller puts each record's range here. Decoding moves the starts. */
    public final int[] starts = new int[CAPACITY];

    public final int[] ends = new int[CAPACITY];

    private final int width;
    private final int depth;
    /** The columns that are read: integers, and others, which are decoded from their offsets. */
    private final int[] integers;

    private final int[] others;
    /** By column: its integers or offsets, by record; empty if it is not read. */
    private final long[][] found;

    private final boolean[] isInteger;
    private final long[] lows;
    private final long[] highs;
    private final boolean[] restricted;
    private final long[] nulls = new long[CAPACITY];
    private final int[] selected = new int[CAPACITY];
    private byte[] bytes = {};
    private int size;

    /** For rows of that width, of which the {@code read} columns are wanted; the last of those must be an integer. */
    public RecordBatch(int width, BitSet read, BitSet integerColumns) {
        this.width = width;
        depth = read.length();
        integers = read.stream().filter(integerColumns::get).toArray();
        others = read.stream().filter(column -> !integerColumns.get(column)).toArray();
        found = new long[depth][];
        Arrays.setAll(found, column -> new long[read.get(column) ? CAPACITY : 0]);
        isInteger = new boolean[depth];
        Arrays.stream(integers).forEach(column -> isInteger[column] = true);
        lows = new long[depth];
        highs = new long[depth];
        restricted = new boolean[depth];
    }

    public void clearRanges() {
        Arrays.fill(restricted, false);
    }

    /** Keeps only the records whose integer column is within the range, ends included. */
    public void restrict(int column, long low, long high) {
        lows[column] = restricted[column] ? Math.max(lows[column], low) : low;
        highs[column] = restricted[column] ? Math.min(highs[column], high) : high;
        restricted[column] = true;
    }

    /** Decodes that many records, and returns how many are kept, or -1 if they must be read one by one. */
    public int decode(byte[] page, int count) {
        bytes = page;
        size = count;
        try {
            boolean usual = readHeaders();
            for (int column = 0; usual && column < depth; column++) {
                usual = isInteger[column] ? readIntegers(column) : stepOver(column);
                if (restricted[column]) {
                    select(column);
                }
            }
            return usual ? size : -1;
        } catch (IndexOutOfBoundsException damaged) {
            return -1;
        }
    }

    /** Makes the nth kept record the row's, and returns its place among all the records. */
    public int load(int nth, Row row, int page) {
        int record = selected[nth];
        long absent = nulls[record];
        row.resume(bytes, starts[record], ends[record], page, depth, absent);
        for (int column : integers) {
            Value value = row.register(column);
            if ((absent >>> column & 1) == 0) {
                value.setLong(found[column][record]);
            } else {
                value.setNull();
            }
        }
        for (int column : others) {
            row.decodeAt(column, (int) found[column][record]);
        }
        return record;
    }

    private boolean readHeaders() {
        byte[] page = bytes;
        int length = 1 + (width + 7) / Byte.SIZE;
        long mismatch = 0;
        for (int record = 0; record < size; record++) {
            long header = (long) ByteBuilder.LONG_LE.get(page, starts[record]);
            mismatch |= (header & 0xFF) ^ width;
            nulls[record] = header >>> Byte.SIZE;
            starts[record] += length;
            selected[record] = record;
        }
        return mismatch == 0;
    }

    private boolean readIntegers(int column) {
        byte[] page = bytes;
        long[] values = found[column];
        int tags = Records.INTEGER;
        for (int i = 0, n = size; i < n; i++) {
            int record = selected[i];
            if ((nulls[record] >>> column & 1) == 0) {
                int at = starts[record];
                long word = (long) ByteBuilder.LONG_LE.get(page, at);
                tags |= (int) word & 0xFF;
                int body = (int) (word >>> Byte.SIZE);
                int length = Varint.shortLength(body);
                if (length <= Integer.BYTES) {
                    values[record] = Varint.shortSigned(body);
                    starts[record] = at + 1 + length;
                } else {
                    values[record] = Varint.unzigzag(Varint.read(page, at + 1));
                    starts[record] = Varint.skip(page, at + 1);
                }
            }
        }
        return tags == Records.INTEGER;
    }

    private boolean stepOver(int column) {
        byte[] page = bytes;
        long[] offsets = found[column];
        for (int i = 0, n = size; i < n; i++) {
            int record = selected[i];
            int at = starts[record];
            if (offsets.length > 0) {
                offsets[record] = at;
            }
            if ((nulls[record] >>> column & 1) == 0) {
                long word = (long) ByteBuilder.LONG_LE.get(page, at);
                int tag = (int) word & 0xFF;
                int length = Varint.shortLength((int) (word >>> Byte.SIZE));
                int end = tag == Records.INTEGER && length <= Integer.BYTES
                        ? at + 1 + length
                        : endOfOther(page, tag, at + 1);
                if (end < at) {
                    return false;
                }
                starts[record] = end;
            }
        }
        return true;
    }

    private static int endOfOther(byte[] page, int tag, int body) {
        return switch (tag) {
            case Records.INTEGER -> Varint.skip(page, body);
            case Records.REAL -> body + Double.BYTES;
            case Records.BOOLEAN -> body + 1;
            case Records.TEXT, Records.BLOB -> Varint.skip(page, body) + (char) Varint.read(page, body);
            case Records.DECIMAL -> endOfOther(page, Records.BLOB, Varint.skip(page, body));
            default -> -1;
        };
    }

    private void select(int column) {
        long[] values = found[column];
        long low = lows[column];
        long span = highs[column] - low;
        int kept = 0;
        for (int i = 0, n = low <= highs[column] ? size : 0; i < n; i++) {
            int record = selected[i];
            selected[kept] = record;
            long distance = values[record] - low;
            // The borrow of the unsigned subtraction span - distance: 1 if the value is outside the range.
            long outside = ((~span & distance) | (~(span ^ distance) & (span - distance))) >>> (Long.SIZE - 1);
            kept += 1 - (int) (outside | (nulls[record] >>> column & 1));
        }
        size = kept;
    }
}
