package org.sqlrite.engine.txn;

import static java.util.Objects.requireNonNull;

import java.nio.BufferOverflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.exec.spill.KeySet;
import org.sqlrite.engine.lock.ChangeLog;
import org.sqlrite.engine.pager.WriteTransaction;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/**
 * Writes a concurrent commit's rows as MVCC frames, in as many as it takes. They carry the commit's timestamp; the page
 * frames carry the data, so a record that no frame can hold, or that has a value with no tag here, is left out.
 *
 * <pre>
 * frame  = "MVCC0001" | timestamp u64 | count u16 | records
 * record = 0 or 1 (present) | table | rowid i64 | if present: columns u16, then for each: name | tag | value
 * </pre>
 */
final class MvccLogRecords {
    private static final byte[] MAGIC = "MVCC0001".getBytes(StandardCharsets.US_ASCII);
    private static final int BODY = 4096;
    private static final int COUNT_AT = MAGIC.length + Long.BYTES;
    private static final int HEADER = COUNT_AT + Short.BYTES;

    private final WriteTransaction transaction;
    private final ByteBuffer frame = ByteBuffer.allocate(BODY).order(ByteOrder.LITTLE_ENDIAN);
    private final ByteBuffer record = ByteBuffer.allocate(BODY - HEADER).order(ByteOrder.LITTLE_ENDIAN);
    private short count;

    /** Adds each logged row, once and as it is now, to the commit of the connection's transaction. */
    static void write(ConnectionView view, ChangeLog log) {
        MvccLogRecords records = new MvccLogRecords(view.writer(), view.database.pager.nextClock());
        RowReader rows = new RowReader(view, view.writer(), view.catalog().main());
        ByteBuilder key = new ByteBuilder();
        KeySet seen = new KeySet(view.scratch());
        try {
            log.forEach((resource, rowid, flags) -> {
                Table table = requireNonNull(rows.table(resource));
                if (seen.add(
                        key.clear().putLongLittleEndian(table.entry().rowid()).putLongLittleEndian(rowid))) {
                    Row row =
                            rows.seek(resource, rowid) ? new Row(table.columns().size()) : null;
                    if (row != null) {
                        rows.cursor.load(row);
                    }
                    records.add(table, rowid, row);
                }
            });
            records.finish();
        } finally {
            seen.clear();
        }
    }

    private MvccLogRecords(WriteTransaction transaction, long timestamp) {
        this.transaction = transaction;
        frame.put(MAGIC).putLong(timestamp).position(HEADER);
    }

    /** Adds a row, or with null its deletion. */
    private void add(Table table, long rowid, @Nullable Row row) {
        if (!encode(table, rowid, row)) {
            return;
        }
        if (record.flip().remaining() > frame.remaining()) {
            finish();
        }
        frame.put(record);
        count++;
    }

    /** Writes the current frame, even with no record: its timestamp is what keeps the clock. */
    private void finish() {
        transaction.logRecord(Arrays.copyOf(frame.putShort(COUNT_AT, count).array(), frame.position()));
        frame.position(HEADER);
        count = 0;
    }

    private boolean encode(Table table, long rowid, @Nullable Row row) {
        try {
            record.clear().put((byte) (row == null ? 0 : 1));
            putName(table.entry().name()).putLong(rowid);
            if (row != null) {
                record.putShort((short) row.width());
            }
            for (int i = 0; row != null && i < row.width(); i++) {
                putName(table.columns().get(i).name());
                Value value = row.get(i);
                switch (value.kind()) {
                    case Value.NULL -> record.put((byte) 0);
                    case Value.INTEGER -> record.put((byte) 1).putLong(value.integer());
                    case Value.REAL -> record.put((byte) 2).putDouble(value.real());
                    case Value.TEXT -> putBytes(3, value, 1);
                    case Value.BOOLEAN -> record.put((byte) 4).put((byte) value.integer());
                    case Value.VECTOR -> putBytes(5, value, Float.BYTES);
                    default -> {
                        return false;
                    }
                }
            }
            return true;
        } catch (BufferOverflowException tooLarge) {
            return false;
        }
    }

    private ByteBuffer putName(String name) {
        byte[] bytes = name.getBytes(StandardCharsets.UTF_8);
        return record.putShort((short) bytes.length).put(bytes);
    }

    private void putBytes(int tag, Value value, int unit) {
        byte[] bytes = value.bytes();
        record.put((byte) tag).putInt(value.length() / unit).put(bytes, value.offset(), value.length());
    }
}
