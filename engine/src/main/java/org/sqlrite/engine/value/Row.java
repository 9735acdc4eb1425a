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
    /** Where the null bitmap is. */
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
        int at = position;
        try {
            if (decoded == 0) {
                stored = bytes[at] >= 0 ? bytes[at] : length(at);
                bitmap = Varint.skip(bytes, at);
                at = bitmap + ((stored + 7) >>> 3);
            }
            for (int column = decoded; column <= last; column++) {
                at = decode(column, at);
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

    /** Fills a column's register from the offset, and returns the offset of the next column. */
    private int decode(int column, int at) {
        if (column >= stored || (bytes[bitmap + (column >> 3)] >> (column & 7) & 1) != 0) {
            values[column].setNull();
            return at;
        }
        return decodeValue(at, values[column]);
    }

    /** Reads the tag and the body at the offset, and returns the offset after them. */
    int decodeValue(int at, Value value) {
        byte[] record = bytes;
        int tag = record[at];
        if (tag == Records.INTEGER) {
            return decodeInteger(record, at + 1, value);
        } else if (tag == Records.TEXT && record[at + 1] >= 0) {
            value.setBytes(Value.TEXT, record, at + 2, record[at + 1]);
            return at + 2 + record[at + 1];
        } else if (tag == Records.REAL) {
            value.setDouble(Double.longBitsToDouble((long) ByteBuilder.LONG_LE.get(record, at + 1)));
            return at + 1 + Double.BYTES;
        }
        return decodeOther(tag, at + 1, value);
    }

    private static int decodeInteger(byte[] record, int at, Value value) {
        int word = at <= record.length - Integer.BYTES ? (int) ByteBuilder.INT_LE.get(record, at) : -1;
        int length = Varint.shortLength(word);
        if (length > Integer.BYTES) {
            value.setLong(Varint.unzigzag(Varint.read(record, at)));
            return Varint.skip(record, at);
        }
        value.setLong(Varint.shortSigned(word));
        return at + length;
    }

    private int decodeOther(int tag, int at, Value value) {
        if (tag == Records.BOOLEAN) {
            value.setBoolean(bytes[at] != 0);
            return at + 1;
        } else if (tag == Records.MOMENT) {
            int end = decodeOther(Records.TEXT, at + Long.BYTES, value);
            value.markMoment((long) ByteBuilder.LONG_LE.get(bytes, at));
            return end;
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
            if (scale <= ScaledLongs.MOST_SCALE) {
                value.setScaled(unscaled, (int) scale);
            } else {
                value.setDecimal(BigDecimal.valueOf(unscaled, (int) scale));
            }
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
        if (length < 0 || length > Math.min(8L * limit, Integer.MAX_VALUE / 2)) {
            throw overrun();
        }
        return (int) length;
    }

    private EngineException overrun() {
        return EngineException.corrupt(page, "a row runs past the end of its cell");
    }
}
