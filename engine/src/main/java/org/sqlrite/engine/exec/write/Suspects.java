package org.sqlrite.engine.exec.write;

import java.util.Arrays;
import org.sqlrite.engine.catalog.Layout;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.exec.spill.RowBuffer;
import org.sqlrite.engine.exec.spill.Scratch;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/**
 * Key values for which a foreign key did not hold when a row was written. Each is looked up afresh when the time comes,
 * so an entry that a later write or a rollback has made harmless needs no removing.
 */
public final class Suspects {
    private static final int HEADER = 3;

    private final RowBuffer entries;
    private int widest;

    public Suspects(Scratch scratch) {
        entries = new RowBuffer(scratch);
    }

    public boolean isEmpty() {
        return entries.size() == 0;
    }

    public void clear() {
        if (!isEmpty()) {
            entries.clear();
        }
    }

    void add(Table child, Layout.ForeignKey key, Value[] values) {
        Value[] entry = new Value[HEADER + values.length];
        entry[0] = Value.of(child.temporary());
        entry[1] = Value.of(child.name());
        entry[2] = Value.of(key.name());
        System.arraycopy(values, 0, entry, HEADER, values.length);
        entries.add(entry, entry.length);
        widest = Math.max(widest, entry.length);
    }

    /** Throws if any of the values is in a child row and in no parent row. */
    public void verify(WriteContext context) {
        if (isEmpty()) {
            return;
        }
        Row entry = new Row(widest);
        for (long i = 0; i < entries.size(); i++) {
            entries.load(i, entry);
            Value[] values = entry.all();
            if (context.workspace.catalog().schema(values[0].isTrue()).relation(values[1].asText())
                    instanceof Table child) {
                for (Layout.ForeignKey key : child.layout().foreignKeys()) {
                    if (key.name().equals(values[2].asText())) {
                        context.link(child, key)
                                .verify(Arrays.copyOfRange(
                                        values, HEADER, HEADER + key.columns().size()));
                    }
                }
            }
        }
    }
}
