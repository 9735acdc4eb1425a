package org.sqlrite.engine.catalog;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stored table with its indexes.
 *
 * @param keyIndex the Rust engine's index on an INTEGER PRIMARY KEY. While it is in the catalog, that engine wrote the
 *     table last, and a key may differ from its rowid.
 */
public record Table(
        Entry entry,
        Layout layout,
        boolean temporary,
        List<Index> indexes,
        @Nullable Entry keyIndex) implements Relation {
    @Override
    public String name() {
        return layout.name();
    }

    public int root() {
        return entry.root();
    }

    public List<Column> columns() {
        return layout.columns();
    }

    /** Whether this is {@code sqlrite_master} itself. */
    public boolean isCatalog() {
        return entry.rowid() == 0;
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
