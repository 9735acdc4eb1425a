package org.sqlrite.engine.value;

import java.util.Arrays;

/**
 * One value for each row of a batch. Usually all that are not NULL have one {@link #kind}, and then each is a long:
 *
 * <pre>
 * INTEGER, BOOLEAN   the number          REAL         its bits
 * DECIMAL            its digits          TEXT, BLOB   where it is in bytes: start &lt;&lt; 32 | length
 * </pre>
 *
 * Otherwise the kind is {@link #MIXED} and each is a {@link Value}, so a batch never loses anything. Only the rows that
 * its producer was asked for have a value.
 */
public final class ValueBatch {
    public static final int MIXED = -1;

    public final long[] values;
    /** Has a meaning only if {@link #nullable}. */
    public final boolean[] nulls;

    /** A kind of {@link Value}, which is NULL if every value is, or {@link #MIXED}. */
    public int kind;

    public int scale;
    public boolean nullable;
    /** It goes on for a word past every value in it. */
    public byte[] bytes = {};

    private final ByteBuilder own = new ByteBuilder();
    private Value[] mixed = {};
    private long mixedBytes;
    /** The rows that {@link #put} has given a value other than NULL. */
    private int[] written = {};

    private int writtenCount;

    public ValueBatch(int capacity) {
        values = new long[capacity];
        nulls = new boolean[capacity];
    }

    public static long range(int start, int length) {
        return (long) start << Integer.SIZE | length;
    }

    public static int start(long range) {
        return (int) (range >>> Integer.SIZE);
    }

    public static int length(long range) {
        return (int) range;
    }

    /** Whether each value is its long divided by ten to the {@link #scale}. */
    public boolean isScaled() {
        return isInteger() || kind == Value.DECIMAL;
    }

    public boolean isInteger() {
        return kind == Value.INTEGER || kind == Value.BOOLEAN;
    }

    private boolean hasRanges() {
        return kind == Value.TEXT || kind == Value.BLOB;
    }

    public boolean isNull(int row) {
        return nullable && nulls[row];
    }

    /** Says what the longs are, for a producer that writes them itself. None is NULL until {@link #markNulls}. */
    public ValueBatch describe(int newKind, int newScale) {
        kind = newKind;
        scale = newScale;
        nullable = false;
        return this;
    }

    /** Makes those of the rows NULL that are not among the {@code present} ones. */
    public void markNulls(int[] rows, int count, int[] present, int presentCount) {
        nullable = presentCount < count;
        for (int i = 0; nullable && i < count; i++) {
            nulls[rows[i]] = true;
        }
        for (int i = 0; nullable && i < presentCount; i++) {
            nulls[present[i]] = false;
        }
    }

    /** Lists the rows that are NULL, or those that are not, and returns their number. The two arrays may be one. */
    public int selectNulls(boolean wanted, int[] rows, int count, int[] out) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            out[kept] = row;
            kept += isNull(row) == wanted ? 1 : 0;
        }
        return kept;
    }

    /** Sets the register to a row's value, sharing its bytes. */
    public Value get(int row, Value into) {
        if (isNull(row)) {
            return into.setNull();
        }
        long value = values[row];
        return switch (kind) {
            case Value.INTEGER -> into.setLong(value);
            case Value.TEXT, Value.BLOB -> into.setBytes(kind, bytes, start(value), length(value));
            case Value.DECIMAL -> into.setScaled(value, scale);
            case Value.REAL -> into.setDouble(Double.longBitsToDouble(value));
            case Value.BOOLEAN -> into.setBoolean(value != 0);
            default -> into.set(mixed[row]);
        };
    }

    /** Forgets all values, for {@link #put} or {@link #append} to give new ones. */
    public ValueBatch clear() {
        own.clear();
        mixedBytes = 0;
        writtenCount = 0;
        return describe(Value.NULL, 0);
    }

    /** Copies a value of any kind to a row that has none yet. */
    public void put(int row, Value value) {
        nulls[row] = value.isNull();
        if (value.isNull()) {
            nullable = true;
            return;
        }
        int wanted = value.isPlain() ? value.kind() : MIXED;
        if (writtenCount == 0) {
            written = written.length == 0 ? new int[values.length] : written;
            kind = wanted;
            scale = value.scale();
        } else if (kind != MIXED && (wanted != kind || value.scale() != scale)) {
            mix();
        }
        written[writtenCount++] = row;
        if (kind == MIXED) {
            putMixed(row, value);
        } else if (hasRanges()) {
            byte[] source = value.bytes();
            BatchOverflow.check((long) own.length() + value.length());
            values[row] = range(own.length(), value.length());
            bytes = own.put(source, value.offset(), value.length()).reserve(Long.BYTES);
        } else {
            values[row] = value.integer();
        }
    }

    private void mix() {
        Value value = new Value();
        for (int i = 0; i < writtenCount; i++) {
            putMixed(written[i], get(written[i], value));
        }
        kind = MIXED;
    }

    private void putMixed(int row, Value value) {
        if (!value.isNumber()) {
            value.bytes();
            BatchOverflow.check(mixedBytes += value.length());
        }
        mixed = mixed.length == 0 ? Value.array(values.length) : mixed;
        // A register keeps its largest buffer, and a thousand of those would add up.
        mixed[row] = value.isNumber() ? mixed[row].copyFrom(value) : value.copy();
    }

    /** Gives every row the value. A batch that is filled once may only ever be filled. */
    public ValueBatch fill(Value value) {
        clear().put(0, value);
        Arrays.fill(values, values[0]);
        Arrays.fill(nulls, nulls[0]);
        if (kind == MIXED) {
            Arrays.fill(mixed, mixed[0]);
        }
        return this;
    }

    /** Whether {@link #append} can add the other's values to those that this has. */
    public boolean isLike(ValueBatch other) {
        return kind == other.kind && scale == other.scale;
    }

    /** Copies the other's values of those rows to consecutive rows from {@code at} on. */
    public void append(ValueBatch other, int[] rows, int count, int at) {
        kind = other.kind;
        scale = other.scale;
        nullable |= other.nullable;
        Arrays.fill(nulls, at, at + count, false);
        for (int i = 0; other.nullable && i < count; i++) {
            nulls[at + i] = other.nulls[rows[i]];
        }
        for (int i = 0; i < count; i++) {
            values[at + i] = other.values[rows[i]];
        }
        if (hasRanges()) {
            copyRanges(other.bytes, at, at + count);
        }
        for (int i = 0; kind == MIXED && i < count; i++) {
            if (!nulls[at + i]) {
                putMixed(at + i, other.mixed[rows[i]]);
            }
        }
    }

    private void copyRanges(byte[] source, int from, int to) {
        long total = 0;
        for (int row = from; row < to; row++) {
            values[row] = nulls[row] ? 0 : values[row];
            total += length(values[row]);
        }
        BatchOverflow.check(own.length() + total);
        byte[] target = own.reserve((int) total + Long.BYTES);
        int at = own.length();
        for (int row = from; row < to; row++) {
            int start = start(values[row]);
            int length = length(values[row]);
            if (length <= Long.BYTES) {
                ByteBuilder.LONG_LE.set(target, at, ByteWords.at(source, start));
            } else {
                System.arraycopy(source, start, target, at, length);
            }
            values[row] = range(at, length);
            at += length;
        }
        own.setLength(at);
        bytes = target;
    }

    /** The bytes of the texts and blobs that were copied in. */
    public long copiedBytes() {
        return own.length() + mixedBytes;
    }
}
