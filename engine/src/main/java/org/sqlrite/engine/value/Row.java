package org.sqlrite.engine.value;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.Limits;

/**
 * The current row of a table or of any other source. Its columns are either decoded from a record's bytes, only as far
 * as they are asked for, or set directly. The rowid is one more column after the last.
 */
public final class Row {
    private final Value[] values;
    private final int width;
    /** Columns below this are in their registers. */
    private int decoded;

    private byte[] bytes = {};
    private int position;
    private int limit;
    private int stored;
    private int bitmap;
    private int page;

    public Row(int width) {
        this.width = width;
        this.values = Value.array(width + 1);
        this.decoded = width;
    }

    /** A row with as many columns as the record has, all decoded. */
    public static Row whole(byte[] record, int start, int end, int pageNumber) {
        boolean twoBytes = end - start > 1 && record[start] < 0 && record[start + 1] >= 0;
        long count = start < end && (record[start] >= 0 || twoBytes) ? Varint.read(record, start) : 0;
        if (count == 0 || count > Limits.COLUMNS) {
            throw EngineException.corrupt(pageNumber, "a row has an impossible number of columns");
        }
        Row row = new Row((int) count);
        row.load(record, start, end, pageNumber);
        row.all();
        return row;
    }

    /** The number of columns, which is also the index of the rowid. */
    public int width() {
        return width;
    }

    /** The register of a column. It is the same object for every row, and {@link #get} fills it. */
    public Value register(int column) {
        return values[column];
    }

    public Value rowid() {
        return values[width];
    }

    /** Moves to the record in the given range. The page number is only for the message if it is damaged. */
    public void load(byte[] record, int start, int end, int pageNumber) {
        if (bytes != record) {
            bytes = record;
        }
        position = start;
        limit = end;
        page = pageNumber;
        decoded = 0;
    }

    /** Lets go of the record, and returns the registers for the caller to set. */
    public Value[] direct() {
        decoded = width;
        return values;
    }

    /** Becomes the same as another row of this width, sharing its bytes. */
    public void mirror(Row other) {
        load(other.bytes, other.position, other.limit, other.page);
        decoded = other.decoded;
        stored = other.stored;
        bitmap = other.bitmap;
        for (int i = 0; i < decoded; i++) {
            values[i].set(other.values[i]);
        }
        rowid().set(other.rowid());
    }

    /** Makes every column NULL, as on the missing side of an outer join. */
    public void setNull() {
        for (Value value : direct()) {
            value.setNull();
        }
    }

    public Value get(int column) {
        if (column >= decoded && column < width) {
            decodeThrough(column);
        }
        return values[column];
    }

    /** Every register, filled; the last is the rowid. */
    public Value[] all() {
        if (decoded < width) {
            decodeThrough(width - 1);
        }
        return values;
    }

    /** Whether the record had as many columns as the row, and no bytes after them. Call after {@link #all}. */
    public boolean isComplete() {
        return stored == width && position == limit;
    }

    private void decodeThrough(int last) {
        byte[] record = bytes;
        int at = position;
        try {
            if (decoded == 0) {
                int count = record[at];
                if (count < 0) {
                    count = length(at);
                    at = Varint.skip(record, at);
                } else {
                    at++;
                }
                stored = count;
                bitmap = at;
                at += (count + 7) >>> 3;
            }
            for (int column = decoded; column <= last; column++) {
                Value value = values[column];
                if (column >= stored || (record[bitmap + (column >> 3)] >> (column & 7) & 1) != 0) {
                    value.setNull();
                    continue;
                }
                int tag = record[at++];
                if (tag == Records.INTEGER) {
                    at = decodeInteger(record, at, value);
                } else if (tag == Records.TEXT && record[at] >= 0) {
                    int length = record[at++];
                    value.setBytes(Value.TEXT, record, at, length);
                    at += length;
                } else if (tag == Records.REAL) {
                    value.setDouble(Double.longBitsToDouble((long) ByteBuilder.LONG_LE.get(record, at)));
                    at += Double.BYTES;
                } else {
                    at = decodeOther(tag, at, value);
                }
            }
        } catch (IndexOutOfBoundsException | NumberFormatException damaged) {
            throw overrun();
        }
        if (at > limit) {
            throw overrun();
        }
        position = at;
        decoded = last + 1;
    }

    /** Up to four bytes are decoded at once. A branch on their number would be mispredicted on most real columns. */
    private static int decodeInteger(byte[] record, int at, Value value) {
        int word = at <= record.length - Integer.BYTES ? (int) ByteBuilder.INT_LE.get(record, at) : -1;
        int stops = ~word & 0x80808080;
        if (stops == 0) {
            value.setLong(Varint.unzigzag(Varint.read(record, at)));
            return Varint.skip(record, at);
        }
        word &= stops ^ (stops - 1);
        int zigzag = (word & 0x7F) | (word >>> 1 & 0x3F80) | (word >>> 2 & 0x1FC000) | (word >>> 3 & 0xFE00000);
        value.setLong((zigzag >>> 1) ^ -(zigzag & 1));
        return at + 1 + (Integer.numberOfTrailingZeros(stops) >>> 3);
    }

    private int decodeOther(int tag, int at, Value value) {
        if (tag == Records.BOOLEAN) {
            value.setBoolean(bytes[at] != 0);
            return at + 1;
        }
        int start = Varint.skip(bytes, at);
        switch (tag) {
            case Records.TEXT -> value.setBytes(Value.TEXT, bytes, start, length(at));
            case Records.JSON ->
                value.setBytes(Value.TEXT, bytes, start, length(at)).markJson();
            case Records.BLOB -> value.setBytes(Value.BLOB, bytes, start, length(at));
            case Records.VECTOR -> value.setBytes(Value.VECTOR, bytes, start, bounded(length(at) * 4L));
            case Records.DECIMAL -> {
                return decodeDecimal(Varint.read(bytes, at), start, value);
            }
            default -> throw EngineException.corrupt(page, "a row has the unknown value tag " + tag);
        }
        return start + value.length();
    }

    private int decodeDecimal(long scale, int at, Value value) {
        int length = length(at);
        int start = Varint.skip(bytes, at);
        if (scale < 0 || scale > Limits.DECIMAL_DIGITS || length > Limits.DECIMAL_DIGITS) {
            throw EngineException.corrupt(page, "a row has an impossible DECIMAL");
        }
        if (length <= Long.BYTES) {
            long unscaled = bytes[start];
            for (int i = 1; i < length; i++) {
                unscaled = unscaled << 8 | (bytes[start + i] & 0xFF);
            }
            value.setDecimal(BigDecimal.valueOf(unscaled, (int) scale));
        } else {
            value.setDecimal(new BigDecimal(new BigInteger(bytes, start, length), (int) scale));
        }
        return start + length;
    }

    private int length(int at) {
        return bounded(Varint.read(bytes, at));
    }

    private int bounded(long length) {
        // A column count may be up to eight times the bytes that are left, when every column is NULL.
        if (length < 0 || length > Math.min(8L * (limit - position), Integer.MAX_VALUE / 2)) {
            throw overrun();
        }
        return (int) length;
    }

    private EngineException overrun() {
        return EngineException.corrupt(page, "a row runs past the end of its cell");
    }
}
