package org.sqlrite.engine.value;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.Limits;

/**
 * Decodes many records a column at a time, and only as far as their columns are asked for.
 *
 * <p>Within one record each column's place depends on the one before, so a processor can only wait. Across records
 * nothing does, and one column has one type, so this is several times faster than a {@link Row}. Each loop takes the
 * usual form of one type, and leaves any other to a {@code Row}. A damaged record makes it throw, with no promise of
 * what: a {@code Row} words such errors.
 */
public final class RecordBatch {
    /** The columns whose null bits fit in one word with the count before them. */
    private static final int IN_WORD = 56;

    private static final int TAG = 0xFF;
    /** The tag, and the bits that say that the one or two varints after it are longer than a byte. */
    private static final int TAG_AND_SHORT = 0x80FF;

    private static final int TAG_AND_TWO_SHORT = 0x8080FF;
    private static final long VARINT_STOPS = 0x8080808080808000L;

    private final int width;
    private final int capacity;
    private final @Nullable ValueBatch[] columns;
    private final long[] nulls;
    private final int[] present;
    private final Row reader = new Row(0);
    private final Value value = new Value();

    /** By row: where column {@link #depth} starts, and where the one after it does while that is being decoded. */
    private int[] places;

    private int[] following;
    private int depth;
    private long anyNulls;

    private byte[] bytes = {};
    private int[] starts = {};
    private int[] ends = {};

    public RecordBatch(int width, int capacity) {
        this.width = width;
        this.capacity = capacity;
        columns = new ValueBatch[width];
        nulls = new long[capacity];
        present = new int[capacity];
        places = new int[capacity];
        following = new int[capacity];
    }

    /** Says that the column will be asked for, so that it is not stepped over on the way to a later one. */
    public void want(int column) {
        columns[column] = columns[column] != null ? columns[column] : new ValueBatch(capacity);
    }

    /** Moves to the records of those rows. The array must go on for a word past each of them. */
    public void start(byte[] records, int[] recordStarts, int[] recordEnds, int[] rows, int count) {
        bytes = records;
        starts = recordStarts;
        ends = recordEnds;
        depth = 0;
        int usual = width <= IN_WORD ? width : -1;
        int header = 1 + (width + 7) / Byte.SIZE;
        long mask = (1L << Math.min(width, IN_WORD)) - 1;
        long any = 0;
        int[] at = places;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            int start = recordStarts[row];
            long word = ByteWords.at(records, start);
            long absent = word >>> Byte.SIZE & mask;
            at[row] = start + header;
            if (((int) word & 0xFF) != usual) {
                absent = readUnusualHeader(row);
            }
            nulls[row] = absent;
            any |= absent;
        }
        anyNulls = any;
    }

    /** For a wide record, or one that was written before a column was added. */
    private long readUnusualHeader(int row) {
        long stored = Varint.read(bytes, starts[row]);
        int bitmap = Varint.skip(bytes, starts[row]);
        if (stored < 0 || stored > Limits.COLUMNS) {
            throw damaged();
        }
        places[row] = bitmap + (int) (stored + 7) / Byte.SIZE;
        return stored == 0 ? -1 : ByteWords.at(bytes, bitmap) | (stored < Long.SIZE ? -1L << stored : 0);
    }

    /** A wanted column. The rows must be among those of every call since {@link #start}. */
    public ValueBatch column(int column, int[] rows, int count) {
        for (; depth <= column; depth++) {
            boolean whole = depth < IN_WORD && (anyNulls >>> depth & 1) == 0;
            int[] valued = whole ? rows : present;
            int valuedCount = whole ? count : listPresent(rows, count);
            ValueBatch wanted = columns[depth];
            if (wanted != null) {
                decode(wanted, valued, valuedCount);
                wanted.markNulls(rows, count, valued, valuedCount);
            } else if (valuedCount > 0) {
                stepOver(valued, valuedCount);
            }
        }
        return requireNonNull(columns[column]);
    }

    private int listPresent(int[] rows, int count) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            present[kept] = row;
            // A NULL takes no bytes, so its row stays where it is whichever array holds the places next.
            following[row] = places[row];
            kept += 1 - (depth < IN_WORD ? (int) (nulls[row] >>> depth) & 1 : farNullBit(starts[row]));
        }
        return kept;
    }

    private int farNullBit(int start) {
        return depth >= Varint.read(bytes, start)
                ? 1
                : bytes[Varint.skip(bytes, start) + (depth >> 3)] >> (depth & 7) & 1;
    }

    private void stepOver(int[] rows, int count) {
        switch (bytes[places[rows[0]]]) {
            case Records.INTEGER -> stepOverIntegers(rows, count);
            case Records.TEXT -> stepOverCounted(rows, count, TAG_AND_SHORT, Records.TEXT, 1);
            case Records.DECIMAL -> stepOverCounted(rows, count, TAG_AND_TWO_SHORT, Records.DECIMAL, 2);
            case Records.REAL -> stepOverFixed(rows, count, Records.REAL, Double.BYTES);
            default -> stepOverFixed(rows, count, Records.BOOLEAN, 1);
        }
    }

    private void stepOverIntegers(int[] rows, int count) {
        byte[] records = bytes;
        int[] at = places;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            int place = at[row];
            long word = ByteWords.at(records, place);
            long stops = ~word & VARINT_STOPS;
            at[row] = ((int) word & TAG) == Records.INTEGER && stops != 0
                    ? place + 1 + ByteWords.first(stops)
                    : readOne(row);
        }
    }

    /** Steps over values whose length is the byte that lies {@code lengthAt} after their tag. */
    private void stepOverCounted(int[] rows, int count, int mask, int tag, int lengthAt) {
        byte[] records = bytes;
        int[] at = places;
        int shift = Byte.SIZE * lengthAt;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            int place = at[row];
            int word = (int) ByteBuilder.INT_LE.get(records, place);
            at[row] = (word & mask) == tag ? place + 1 + lengthAt + (word >>> shift & 0xFF) : readOne(row);
        }
    }

    private void stepOverFixed(int[] rows, int count, int tag, int length) {
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            places[row] = bytes[places[row]] == tag ? places[row] + 1 + length : readOne(row);
        }
    }

    /** Reads the row's next value, of any kind, into {@link #value}, and returns where it ends. */
    private int readOne(int row) {
        reader.load(bytes, starts[row], ends[row], 0);
        int end = reader.decodeValue(places[row], value);
        if (end > ends[row]) {
            throw damaged();
        }
        return end;
    }

    private void decode(ValueBatch out, int[] rows, int count) {
        boolean done = count > 0
                && switch (bytes[places[rows[0]]]) {
                    case Records.INTEGER -> decodeIntegers(out, rows, count);
                    case Records.TEXT -> decodeTexts(out, rows, count);
                    case Records.DECIMAL -> decodeDecimals(out, rows, count);
                    case Records.REAL -> decodeReals(out, rows, count);
                    default -> false;
                };
        if (!done) {
            out.clear();
            for (int i = 0; i < count; i++) {
                following[rows[i]] = readOne(rows[i]);
                out.put(rows[i], value);
                if (value.isNull()) {
                    // No writer stores a NaN, and the null bits would not cover it.
                    throw damaged();
                }
            }
        }
        int[] used = places;
        places = following;
        following = used;
    }

    private boolean decodeIntegers(ValueBatch out, int[] rows, int count) {
        byte[] records = bytes;
        long[] values = out.describe(Value.INTEGER, 0).values;
        int[] at = places;
        int[] next = following;
        int[] limits = ends;
        int fault = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            int place = at[row];
            long word = ByteWords.at(records, place);
            if (((int) word & TAG) != Records.INTEGER) {
                return false;
            }
            int body = (int) (word >>> Byte.SIZE);
            int length = Varint.shortLength(body);
            int end = place + 1 + length;
            if (length <= Integer.BYTES) {
                values[row] = Varint.shortSigned(body);
            } else {
                values[row] = Varint.unzigzag(Varint.read(records, place + 1));
                end = Varint.skip(records, place + 1);
            }
            next[row] = end;
            fault |= limits[row] - end;
        }
        return fault >= 0;
    }

    private boolean decodeTexts(ValueBatch out, int[] rows, int count) {
        byte[] records = bytes;
        long[] values = out.describe(Value.TEXT, 0).values;
        out.bytes = records;
        int[] at = places;
        int[] next = following;
        int[] limits = ends;
        int fault = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            int start = at[row] + 2;
            int word = (int) ByteBuilder.INT_LE.get(records, start - 2);
            int length = word >>> Byte.SIZE & 0xFF;
            if ((word & TAG_AND_SHORT) != Records.TEXT) {
                if ((word & TAG) != Records.TEXT) {
                    return false;
                }
                int end = readOne(row);
                length = value.length();
                start = end - length;
            }
            values[row] = ValueBatch.range(start, length);
            next[row] = start + length;
            fault |= limits[row] - start - length;
        }
        return fault >= 0;
    }

    private boolean decodeDecimals(ValueBatch out, int[] rows, int count) {
        byte[] records = bytes;
        int[] at = places;
        int[] next = following;
        int[] limits = ends;
        int scale = records[at[rows[0]] + 1];
        long[] values = out.describe(Value.DECIMAL, scale).values;
        int usual = Records.DECIMAL | scale << Byte.SIZE;
        int fault = scale | (ScaledLongs.MOST_SCALE - scale);
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            int place = at[row];
            int word = (int) ByteBuilder.INT_LE.get(records, place);
            int length = word >>> 2 * Byte.SIZE & 0xFF;
            if ((word & 0xFFFF) != usual) {
                return false;
            }
            values[row] = (long) ByteBuilder.LONG_BE.get(records, place + 3) >> (Long.SIZE - Byte.SIZE * length);
            next[row] = place + 3 + length;
            fault |= (limits[row] - place - 3 - length) | (length - 1) | (Long.BYTES - length);
        }
        return fault >= 0;
    }

    private boolean decodeReals(ValueBatch out, int[] rows, int count) {
        long[] values = out.describe(Value.REAL, 0).values;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            int place = places[row];
            int end = place + 1 + Double.BYTES;
            if (bytes[place] != Records.REAL || end > ends[row]) {
                return false;
            }
            long bits = ByteWords.at(bytes, place + 1);
            if (Double.isNaN(Double.longBitsToDouble(bits))) {
                return false;
            }
            values[row] = bits;
            following[row] = end;
        }
        return true;
    }

    private static EngineException damaged() {
        return EngineException.corrupt(0, "a row is malformed");
    }
}
