package org.sqlrite.engine.exec.write;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.TableDefinition;
import org.sqlrite.engine.exec.spill.RowBuffer;
import org.sqlrite.engine.exec.spill.Scratch;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/**
 * Key values for which a foreign key did not hold when a row was written. Each is looked up afresh when the time comes,
 * so an entry that a later write or a rollback has made harmless needs no removing.
 */
public final class PendingForeignKeyChecks {
    /** A foreign key as its table defined it when a row was written. */
    private record Origin(Table child, TableDefinition.ForeignKey key) {}

    private final List<Origin> origins = new ArrayList<>();

    private final RowBuffer entries;
    private int widest;

    public PendingForeignKeyChecks(Scratch scratch) {
        entries = new RowBuffer(scratch);
    }

    public boolean isEmpty() {
        return entries.size() == 0;
    }

    public void clear() {
        if (!isEmpty()) {
            entries.clear();
            origins.clear();
        }
    }

    void add(Table child, TableDefinition.ForeignKey key, Value[] values) {
        int origin = origins.size() - 1;
        while (origin >= 0 && origins.get(origin).key() != key) {
            origin--;
        }
        if (origin < 0) {
            origin = origins.size();
            origins.add(new Origin(child, key));
        }
        Value[] entry = new Value[1 + values.length];
        entry[0] = Value.of(origin);
        System.arraycopy(values, 0, entry, 1, values.length);
        entries.add(entry, entry.length);
        widest = Math.max(widest, entry.length);
    }

    /** Throws if any of the values is in a child row and in no parent row. */
    public void verify(WriteContext context) {
        if (isEmpty()) {
            return;
        }
        List<List<ForeignKeyLink>> links =
                origins.stream().map(origin -> links(origin, context)).toList();
        Row entry = new Row(widest);
        for (long i = 0; i < entries.size(); i++) {
            context.run.tick();
            entries.load(i, entry);
            int origin = (int) entry.get(0).integer();
            int width = origins.get(origin).key().columns().size();
            for (ForeignKeyLink link : links.get(origin)) {
                link.verify(Arrays.copyOfRange(entry.all(), 1, 1 + width));
            }
        }
    }

    /**
     * The key as it is now. Its table is known by its row in the catalog, which outlasts a new name. If the table has
     * been altered, the key may be any of those with as many columns.
     */
    private static List<ForeignKeyLink> links(Origin origin, WriteContext context) {
        Table then = origin.child();
        for (Table now : context.database.catalog().schema(then.temporary()).tables()) {
            if (now.entry().rowid() == then.entry().rowid()) {
                boolean altered = !now.layout().sql().equals(then.layout().sql());
                return now.layout().foreignKeys().stream()
                        .filter(key -> altered
                                ? key.columns().size() == origin.key().columns().size()
                                : key.name().equals(origin.key().name()))
                        .map(key -> context.link(now, key))
                        .toList();
            }
        }
        return List.of();
    }
}
