package org.sqlrite.engine.catalog;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.sql.ast.Definition.ObjectKind;
import org.sqlrite.engine.sql.ast.Parsed;

/** A row of the catalog as a schema remembers it: its bytes, to tell whether it has changed, and what they mean. */
final class CatalogRow {
    final Entry entry;
    /** The text that was parsed, which in formats 4 to 6 is a translation of the stored one. */
    final String text;
    /** Null until the row is parsed, and if it cannot be. */
    final @Nullable Parsed parsed;

    private final byte[] record;

    CatalogRow(Entry entry, byte[] record) {
        this(entry, record, "", null);
    }

    private CatalogRow(Entry entry, byte[] record, String text, @Nullable Parsed parsed) {
        this.entry = entry;
        this.record = record;
        this.text = text;
        this.parsed = parsed;
    }

    CatalogRow parsedAs(String newText, @Nullable Parsed result) {
        return new CatalogRow(entry, record, newText, result);
    }

    boolean isStoredAs(byte[] bytes, int start, int end) {
        return Arrays.equals(record, 0, record.length, bytes, start, end);
    }

    /** Whether the two define the same object. A table's last rowid is no part of its definition. */
    boolean defines(CatalogRow other) {
        return this == other
                || (entry.kind() == ObjectKind.TABLE
                        && entry.withRoots(entry.root(), other.entry.lastRowid())
                                .equals(other.entry));
    }
}
