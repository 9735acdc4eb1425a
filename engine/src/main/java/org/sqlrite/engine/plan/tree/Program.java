package org.sqlrite.engine.plan.tree;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.OnConflict;

/** A planned query or write. A column position one past the table's last means the rowid. */
public sealed interface Program {
    /** The loop that finds the rows to return, to insert, or to change. */
    Plan rows();

    /** The source that {@link #rows} fills. */
    Source result();

    /** A query. */
    record Select(Plan rows, Source result, boolean forUpdate) implements Program {}

    /** A write. */
    sealed interface Write extends Program {
        Target target();

        /** The OR clause, which overrides what each constraint says. */
        @Nullable
        OnConflict onConflict();

        /** The RETURNING list, over the target's new row, or its old one for a DELETE. */
        Returning returning();
    }

    /**
     * A RETURNING list, which is empty if there is none.
     *
     * @param readsWrites whether its subqueries read a table that the statement may change, and so run for each row
     */
    record Returning(List<Scalar> values, boolean readsWrites) {}

    /** Values for some columns. */
    record Assignments(List<Integer> columns, List<Scalar> values) {}

    /**
     * An INSERT.
     *
     * @param values where each given column's value is
     * @param readsTables whether finding the rows reads any table, so that all must be found before one is written
     */
    record Insert(
            Target target,
            Plan rows,
            Source result,
            Assignments values,
            boolean readsTables,
            @Nullable OnConflict onConflict,
            List<Upsert> upserts,
            Returning returning)
            implements Write {}

    /**
     * An ON CONFLICT clause. Its expressions read the existing row as the target's old row.
     *
     * @param any whether it names no constraint and so handles all
     * @param index the unique index that it names; null for the rowid
     * @param set nothing for DO NOTHING
     */
    record Upsert(
            boolean any,
            @Nullable Index index,
            Source excluded,
            Assignments set,
            @Nullable Scalar where) {}

    /**
     * An UPDATE. Each result row starts with the rowid of a row to change, or for a view with all of its columns.
     *
     * @param scanned the source that the assignments read, which must then hold that row; null if they read the result
     */
    record Update(
            Target target,
            Plan rows,
            Source result,
            @Nullable Source scanned,
            Assignments set,
            @Nullable OnConflict onConflict,
            Returning returning)
            implements Write {}

    /**
     * A MERGE, whose expressions all read the result.
     *
     * @param match the rowid of the row that the result's row matches, or NULL
     * @param ambiguous whether it matches a second row too, which is an error
     * @param rowByRow whether each row sees what those before it wrote, as in H2's form with KEY
     */
    record Merge(
            Target target,
            Plan rows,
            Source result,
            Scalar match,
            Scalar ambiguous,
            boolean rowByRow,
            List<Branch> branches,
            Returning returning)
            implements Write {
        @Override
        public @Nullable OnConflict onConflict() {
            return null;
        }
    }

    /** One action of a MERGE. An INSERT is for rows with no match, and the others for rows with one. */
    record Branch(Definition.Event event, Scalar condition, Assignments values) {}

    /** A DELETE, whose result rows are as an UPDATE's. {@code everything} means that it has no condition or limit. */
    record Delete(
            Target target,
            Plan rows,
            Source result,
            boolean everything,
            @Nullable OnConflict onConflict,
            Returning returning)
            implements Write {}
}
