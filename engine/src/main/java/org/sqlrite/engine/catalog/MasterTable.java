package org.sqlrite.engine.catalog;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.CellKind;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.btree.RowTree;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.sql.ast.Definition.ObjectKind;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Records;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** Reads and writes the rows of {@code sqlrite_master}. */
public final class MasterTable {
    public static final String NAME = "sqlrite_master";
    static final String SQL = "CREATE TABLE sqlrite_master (type TEXT NOT NULL, name TEXT NOT NULL, sql TEXT NOT NULL,"
            + " rootpage INTEGER NOT NULL, last_rowid INTEGER NOT NULL)";
    public static final int WIDTH = 5;

    private final int root;
    private final PageSource pages;
    private final LongConsumer written;
    private final RowCursor cursor = new RowCursor();
    private final Row row = new Row(WIDTH);

    /** The catalog whose tree is at {@code root}. Changing it needs {@code pages} to be a {@link PageStore}. */
    public MasterTable(PageSource pages, int root) {
        this(pages, root, rowid -> {});
    }

    /** The same, telling {@code written} the rowid of each row that is stored or removed. */
    public MasterTable(PageSource pages, int root, LongConsumer written) {
        this.written = written;
        this.pages = pages;
        this.root = root;
    }

    public List<Entry> entries() {
        List<Entry> entries = new ArrayList<>();
        cursor.open(pages, root);
        for (boolean more = cursor.first(); more; more = cursor.next()) {
            entries.add(current());
        }
        return entries;
    }

    /** By rowid, the rows whose bytes differ from the {@code known} ones, with null for each that is gone. */
    SortedMap<Long, @Nullable CatalogRow> changes(CatalogRows known) {
        SortedMap<Long, @Nullable CatalogRow> changes = new TreeMap<>();
        int kept = 0;
        cursor.open(pages, root);
        for (boolean more = cursor.first(); more; more = cursor.next()) {
            kept += compare(known, changes) ? 1 : 0;
        }
        for (Entry entry : kept == known.size() ? List.<Entry>of() : known.entries()) {
            if (!cursor.seek(entry.rowid())) {
                changes.put(entry.rowid(), null);
            }
        }
        return changes;
    }

    /** The same, given that only the rows with those rowids can differ. */
    SortedMap<Long, @Nullable CatalogRow> changes(CatalogRows known, Set<Long> rowids) {
        SortedMap<Long, @Nullable CatalogRow> changes = new TreeMap<>();
        cursor.open(pages, root);
        for (long rowid : rowids) {
            if (cursor.seek(rowid)) {
                compare(known, changes);
            } else if (known.get(rowid) != null) {
                changes.put(rowid, null);
            }
        }
        return changes;
    }

    /** Adds the cursor's row to the changes unless it is known as it is. Says whether its rowid is known. */
    private boolean compare(CatalogRows known, Map<Long, @Nullable CatalogRow> changes) {
        CatalogRow old = known.get(cursor.rowid());
        if (old == null || !old.isStoredAs(cursor.buffer(), cursor.offset(), cursor.limit())) {
            byte[] record = Arrays.copyOfRange(cursor.buffer(), cursor.offset(), cursor.limit());
            changes.put(cursor.rowid(), new CatalogRow(current(), record));
        }
        return old != null;
    }

    /** The row as it is now; a schema's copy of a table's {@code last_rowid} may be older. */
    public Entry refresh(Entry entry) {
        seek(entry);
        return current();
    }

    /** A table's {@code last_rowid} as it is now. */
    public long lastRowid(Entry table) {
        seek(table);
        row.load(cursor.buffer(), cursor.offset(), cursor.limit(), cursor.page());
        return row.get(WIDTH - 1).asLong();
    }

    private void seek(Entry entry) {
        cursor.open(pages, root);
        if (!cursor.seek(entry.rowid())) {
            throw EngineException.corrupt(root, "the catalog has lost its row for " + entry.name());
        }
    }

    public Entry add(ObjectKind kind, String name, String sql, int treeRoot, long lastRowid) {
        cursor.open(pages, root);
        Entry entry = new Entry(cursor.last() ? cursor.rowid() + 1 : 1, kind, name, sql, treeRoot, lastRowid);
        put(entry);
        return entry;
    }

    public void put(Entry entry) {
        Value[] values = row.direct();
        values[0].setText(entry.type());
        values[1].setText(entry.name());
        values[2].setText(entry.sql());
        values[3].setLong(entry.root());
        values[4].setLong(entry.lastRowid());
        ByteBuilder record = new ByteBuilder();
        Records.write(values, WIDTH, record);
        written.accept(entry.rowid());
        tree().put(entry.rowid(), record.array(), record.length());
    }

    public void remove(Entry entry) {
        written.accept(entry.rowid());
        tree().delete(entry.rowid());
    }

    private RowTree tree() {
        RowTree tree = new RowTree(CellKind.ROW);
        tree.open((PageStore) pages, root);
        return tree;
    }

    private Entry current() {
        row.load(cursor.buffer(), cursor.offset(), cursor.limit(), cursor.page());
        Value[] values = row.all();
        boolean typed = values[3].isInteger() && values[4].isInteger();
        for (int i = 0; i < 3; i++) {
            typed &= values[i].kind() == Value.TEXT;
        }
        if (!typed || values[3].integer() < 0 || values[3].integer() >= pages.pageCount()) {
            throw EngineException.corrupt(cursor.page(), "catalog row " + cursor.rowid() + " is malformed");
        }
        ObjectKind kind = switch (values[0].asText()) {
            case "table" -> ObjectKind.TABLE;
            case "index" -> ObjectKind.INDEX;
            case "view" -> ObjectKind.VIEW;
            case "trigger" -> ObjectKind.TRIGGER;
            default -> throw EngineException.corrupt(cursor.page(), "unknown catalog type " + values[0]);
        };
        return new Entry(
                cursor.rowid(),
                kind,
                values[1].asText(),
                values[2].asText(),
                (int) values[3].integer(),
                values[4].integer());
    }
}
