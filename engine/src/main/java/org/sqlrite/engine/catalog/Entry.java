package org.sqlrite.engine.catalog;

import java.util.Locale;
import org.sqlrite.engine.sql.ast.Definition.ObjectKind;

/**
 * One row of {@code sqlrite_master}.
 *
 * @param lastRowid for a table, a rowid that new rows must be above; for an index, the root of its companion tree
 */
public record Entry(long rowid, ObjectKind kind, String name, String sql, int root, long lastRowid) {
    /** The bit of an index's {@code lastRowid}, above the root, that says {@link Index#hasTypedKeys}. */
    static final long TYPED_KEYS = 1L << Integer.SIZE;

    public Entry withText(String newName, String newSql) {
        return new Entry(rowid, kind, newName, newSql, root, lastRowid);
    }

    public Entry withRoots(int newRoot, long newLastRowid) {
        long marks = kind == ObjectKind.INDEX ? lastRowid & TYPED_KEYS : 0;
        return new Entry(rowid, kind, name, sql, newRoot, newLastRowid | marks);
    }

    public Entry withTypedKeys() {
        return withRoots(root, lastRowid | TYPED_KEYS);
    }

    /** Whether one of the row's trees starts at the page. */
    public boolean hasRoot(int page) {
        return root == page || (kind == ObjectKind.INDEX && (int) lastRowid == page);
    }

    /** The word in the {@code type} column. */
    public String type() {
        return kind.name().toLowerCase(Locale.ROOT);
    }
}
