package org.sqlrite.engine.catalog;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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

    /** Room for the rows that one statement usually adds. */
    private static final int SPARE_ROWS = 8;

    private final int root;
    private final PageSource pages;
    private final RowCursor cursor = new RowCursor();
    private final Row row = new Row(WIDTH);

    /** The catalog whose tree is at {@code root}. Changing it needs {@code pages} to be a {@link PageStore}. */
    public MasterTable(PageSource pages, int root) {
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

    /**
     * The rows, of which only those are decoded whose bytes differ from the {@code known} ones. The result is that very
     * list if nothing differs, and otherwise a new one.
     */
    List<CatalogRow> rows(List<CatalogRow> known) {
        List<CatalogRow> rows = null;
        int count = 0;
        int at = 0;
        cursor.open(pages, root);
        for (boolean more = cursor.first(); more; more = cursor.next(), count++) {
            long rowid = cursor.rowid();
            while (at < known.size() && known.get(at).entry.rowid() < rowid) {
                at++;
            }
            CatalogRow old = at < known.size() && known.get(at).entry.rowid() == rowid ? known.get(at) : null;
            CatalogRow found = old != null && old.isStoredAs(cursor.buffer(), cursor.offset(), cursor.limit())
                    ? old
                    : new CatalogRow(current(), Arrays.copyOfRange(cursor.buffer(), cursor.offset(), cursor.limit()));
            if (rows == null && (found != old || at != count)) {
                rows = new ArrayList<>(known.size() + SPARE_ROWS);
                for (int i = 0; i < count; i++) {
                    rows.add(known.get(i));
                }
            }
            if (rows != null) {
                rows.add(found);
            }
        }
        return rows != null ? rows : count == known.size() ? known : new ArrayList<>(known.subList(0, count));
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
        tree().put(entry.rowid(), record.array(), record.length());
    }

    public void remove(Entry entry) {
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
