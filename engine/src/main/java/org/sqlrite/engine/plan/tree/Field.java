package org.sqlrite.engine.plan.tree;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.SqlType;

/**
 * A column of a source or of a result.
 *
 * @param affinity the type to which values compared with it are converted; null for a computed value
 * @param collation null for a computed value that has none
 * @param origin the stored column that it shows unchanged, if any
 */
public record Field(
        String name,
        DataType type,
        @Nullable SqlType affinity,
        @Nullable Collation collation,
        @Nullable Origin origin,
        boolean nullable) {

    /** A column of a table; the position after the last column is the rowid. */
    public record Origin(Table table, int column) {}

    /** A computed column. */
    public static Field of(String name, DataType type) {
        return new Field(name, type, null, null, null, true);
    }

    /** As a subquery's column is seen from outside, where it has a collation even if it is computed. */
    public Field asColumnOfTable(String newName) {
        return new Field(newName, type, affinity, collation == null ? Collation.BINARY : collation, origin, nullable);
    }
}
