package org.sqlrite.engine.plan.tree;

import java.util.List;
import org.sqlrite.engine.catalog.Relation;

/**
 * A table or view that is written, with everything its definition computes for a row.
 *
 * @param oldRow the row as it is stored
 * @param newRow the row as it is to be
 * @param defaults each column's default, then NULL for the rowid
 * @param generated the generated columns, each after those it reads
 */
public record Target(
        Relation relation,
        Source oldRow,
        Source newRow,
        List<Scalar> defaults,
        List<Generated> generated,
        List<Check> checks,
        List<IndexKeys> oldKeys,
        List<IndexKeys> newKeys) {

    /** The name of a column, or of the rowid. */
    public String columnName(int column) {
        return newRow.field(column).name();
    }

    /** A generated column. */
    public record Generated(int column, Scalar value) {}

    /** A CHECK constraint over the new row. */
    public record Check(String label, Scalar condition) {}
}
