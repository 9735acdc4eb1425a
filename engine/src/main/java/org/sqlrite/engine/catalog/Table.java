package org.sqlrite.engine.catalog;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.pager.PageSource;

/**
 * A stored table with its indexes.
 *
 * @param keyIndex the Rust engine's index on an INTEGER PRIMARY KEY. While it is in the catalog, that engine wrote the
 *     table last, and a key may differ from its rowid.
 */
public record Table(
        Entry entry,
        TableDefinition layout,
        boolean temporary,
        List<Index> indexes,
        @Nullable Entry keyIndex) implements Relation {
    /** The table with the indexes that the catalog has for it, and a stand-in for each key that has none. */
    static Table of(Entry entry, TableDefinition layout, boolean temporary, List<Index> stored) {
        List<Index> indexes = new ArrayList<>();
        Entry keyIndex = null;
        for (Index index : stored) {
            if (keyIndex == null
                    && index.name().startsWith(Index.AUTOMATIC)
                    && layout.rowidColumn() >= 0
                    && index.columns().equals(List.of(layout.rowidColumn()))) {
                keyIndex = index.entry();
            } else {
                indexes.add(index);
            }
        }
        for (TableDefinition.Key key : layout.indexedKeys()) {
            if (indexes.stream().noneMatch(index -> key.equals(index.key()))) {
                indexes.add(new Index(key.name(), null, Index.Method.ORDERED, true, key.terms(), null, Map.of(), key));
            }
        }
        return new Table(entry, layout, temporary, List.copyOf(indexes), keyIndex);
    }

    @Override
    public String name() {
        return layout.name();
    }

    @Override
    public @Nullable String remarks() {
        return layout.remarks();
    }

    /** Whether the column numbers itself. */
    public boolean isAutomatic(int column) {
        return column == layout.rowidColumn() || columns().get(column).drawsFromSequence();
    }

    public int root() {
        return entry.root();
    }

    /** The root in those pages. The catalog's own moves without a change of schema. */
    public int rootIn(PageSource pages) {
        return isCatalog() ? pages.header().schemaRoot() : root();
    }

    public List<Column> columns() {
        return layout.columns();
    }

    /** Whether this is {@code sqlrite_master} itself. */
    public boolean isCatalog() {
        return entry.rowid() == 0;
    }

    /** The catalog rows of its indexes. */
    public List<Entry> indexEntries() {
        List<Entry> entries = new ArrayList<>(indexes.size() + 1);
        if (keyIndex != null) {
            entries.add(keyIndex);
        }
        for (Index index : indexes) {
            if (index.entry() != null) {
                entries.add(index.entry());
            }
        }
        return entries;
    }

    /** Whether the table must be brought into this engine's shape before it is written. */
    public boolean needsAdoption() {
        boolean needs = keyIndex != null;
        for (Index index : indexes) {
            needs |= index.needsAdoption();
        }
        return needs;
    }

    /** The name that SQLite would give the index, for tools that hide {@code sqlite_autoindex_} names. */
    public String sqliteName(Index index) {
        return index.key() == null
                ? index.name()
                : "sqlite_autoindex_" + name() + "_" + (layout.indexedKeys().indexOf(index.key()) + 1);
    }
}
