package org.sqlrite.engine.exec.operator;

import static java.util.Objects.requireNonNull;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.spill.RowBuffer;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Records;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** Saves some columns of the current rows as one record, and later puts them back. */
final class Carrier {
    private final Row[] rows;
    private final int[] columns;
    private final Value[] values;
    /** The row that takes a saved record. When the columns are all of one source, it is that source's own. */
    private final Row inbox;

    private final boolean direct;
    private final Map<Row, Row> stashes = new IdentityHashMap<>();
    private final ByteBuilder record = new ByteBuilder();

    Carrier(CompiledProgram compiled, List<Op.Read> reads) {
        rows = reads.stream().map(read -> compiled.row(read.source())).toArray(Row[]::new);
        columns = reads.stream().mapToInt(Op.Read::column).toArray();
        values = Value.array(rows.length);
        direct = rows.length > 0
                && rows.length == rows[0].width()
                && IntStream.range(0, rows.length).allMatch(i -> rows[i] == rows[0] && columns[i] == i);
        inbox = direct ? rows[0] : new Row(rows.length);
    }

    /** The current values, in a builder that the next call overwrites. */
    ByteBuilder save() {
        for (int i = 0; i < rows.length; i++) {
            values[i] = rows[i].get(columns[i]);
        }
        Records.writeTemporary(values, values.length, record.clear());
        return record;
    }

    /** The row to load a saved record into before {@link #unpack}. */
    Row inbox() {
        return inbox;
    }

    void unpack() {
        for (int i = 0; !direct && i < rows.length; i++) {
            rows[i].direct()[columns[i]].set(inbox.get(i));
        }
    }

    void restore(byte[] bytes, int start, int end) {
        inbox.load(bytes, start, end, 0);
        unpack();
    }

    void restore(RowBuffer buffer, long index) {
        buffer.load(index, inbox);
        unpack();
    }

    void setNull() {
        for (Row row : rows) {
            row.setNull();
        }
    }

    /** Remembers the rows of an input that is not finished, before saved values overwrite them. */
    void stash() {
        for (Row row : rows) {
            stashes.computeIfAbsent(row, each -> new Row(each.width())).mirror(row);
        }
    }

    /** Puts the rows back as they were at {@link #stash}, so that the input can go on. */
    void unstash() {
        for (Row row : rows) {
            row.mirror(requireNonNull(stashes.get(row)));
        }
    }
}
