package org.sqlrite.engine.exec.write;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.exec.spill.RowBuffer;
import org.sqlrite.engine.exec.spill.Scratch;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** The rows that a concurrent transaction has written or deleted, in order, for applying to the database at commit. */
public final class ChangeLog {
    private final RowBuffer entries;
    private final Row entry = new Row(3);

    public ChangeLog(Scratch scratch) {
        entries = new RowBuffer(scratch);
    }

    /** Notes a row's new record, or with null that it is gone. */
    void add(Table table, long rowid, @Nullable ByteBuilder record) {
        Value[] values = entry.direct();
        values[0].setText(table.name());
        values[1].setLong(rowid);
        if (record == null) {
            values[2].setNull();
        } else {
            values[2].setBytes(Value.BLOB, record.array(), 0, record.length());
        }
        entries.add(values, entry.width());
    }

    public long size() {
        return entries.size();
    }

    public void truncate(long size) {
        entries.truncate(size);
    }

    public void clear() {
        entries.clear();
    }

    /** Moves to an entry, which the methods below then describe. */
    public void moveTo(long position) {
        entries.load(position, entry);
    }

    public String table() {
        return entry.get(0).asText();
    }

    public long rowid() {
        return entry.get(1).integer();
    }

    /** Loads the row's new values, or returns false if it was deleted. */
    public boolean load(Row into) {
        Value record = entry.get(2);
        if (!record.isNull()) {
            into.load(record.bytes(), record.offset(), record.offset() + record.length(), 0);
            into.rowid().setLong(rowid());
        }
        return !record.isNull();
    }
}
