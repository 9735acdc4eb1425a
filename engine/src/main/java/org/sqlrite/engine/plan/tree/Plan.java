package org.sqlrite.engine.plan.tree;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.function.TableFunction;
import org.sqlrite.engine.sql.ast.Query;

/**
 * A loop that moves sources from row to row. A node that holds rows back, such as a sort, names the {@code carried}
 * columns that it saves and later puts back in their sources.
 */
public sealed interface Plan {
    /** A node with one child. */
    sealed interface Unary extends Plan {
        Plan input();
    }

    /** Runs once and moves nothing. */
    record Once() implements Plan {}

    /** One end of a range. */
    record Bound(Scalar value, boolean inclusive) {}

    /** A table's rows in rowid order, between optional bounds. Only the given columns will be read. */
    record TableScan(
            Source source,
            Table table,
            List<Integer> columns,
            @Nullable Bound low,
            @Nullable Bound high,
            boolean reverse)
            implements Plan {}

    /** The row with one rowid. */
    record RowidLookup(Source source, Table table, Scalar rowid) implements Plan {}

    /** A value that one field of a key must have. */
    record Match(Scalar value, boolean nullMatches) {}

    /**
     * The rows whose leading index fields match and whose next field is within the bounds. If all fields match, the bounds
     * are on the rowid, and some rows outside them may come too.
     *
     * @param skipNulls whether that next field must not be NULL; any bound implies it
     * @param covering whether the index holds every column that is read, so that the table is not
     */
    record IndexScan(
            Source source,
            Table table,
            Index index,
            List<Match> matches,
            @Nullable Bound low,
            @Nullable Bound high,
            boolean skipNulls,
            boolean reverse,
            boolean covering)
            implements Plan {
        /** Another range of the same index, read in the same way. */
        public IndexScan over(List<Match> pinned, @Nullable Bound from, @Nullable Bound to, boolean withoutNulls) {
            return new IndexScan(source, table, index, pinned, from, to, withoutNulls, reverse, covering);
        }

        /** The same search, which reads nothing but the index. */
        public IndexScan covered() {
            return new IndexScan(source, table, index, matches, low, high, skipNulls, reverse, true);
        }
    }

    /** A constant LIMIT and OFFSET, which tell a ranked scan how many rows will probably be read. */
    record Top(Scalar limit, @Nullable Scalar offset) {}

    /** Every row of a table, about in order of its {@code distance} from the query, by way of an HNSW index. */
    record NearestScan(Source source, Table table, Index index, Scalar distance, Scalar query, Top top)
            implements Plan {}

    /**
     * The rows that match a full-text query.
     *
     * @param arguments the query's text and, optionally, its mode
     * @param top present if the rows are to come best first, and not by rowid
     * @param everyRow whether the rows that do not match follow
     */
    record TextScan(
            Source source,
            Table table,
            Index index,
            List<Scalar> arguments,
            @Nullable Top top,
            boolean everyRow) implements Plan {}

    /** The rows that a LIMIT and an OFFSET further up can reach. */
    record Head(Plan input, Top top) implements Unary {}

    /** The number of a table's rows, into the first column of {@code target}. */
    record CountRows(Table table, Source target) implements Plan {}

    /** The rows of a table function; its arguments follow its columns in the source. */
    record FunctionScan(Source source, TableFunction function, List<Scalar> arguments) implements Plan {}

    /** Literal rows. */
    record Values(Source target, List<List<Scalar>> rows) implements Plan {}

    /** The rows of a subquery, in its own result source. */
    record SubqueryScan(Subquery query) implements Plan {}

    /** The rows of a WITH table that runs once for all its uses. */
    record SharedScan(Source target, Subquery query) implements Plan {}

    /**
     * Runs its input once into a hash table, then gives the rows whose {@code keys} equal the {@code probes}; with no
     * keys, all rows. It runs the input again only when one of the {@code outerReads} has changed.
     */
    record HashLookup(
            Plan input, List<SortKey> keys, List<Match> probes, List<Op.Read> carried, List<Op.Read> outerReads)
            implements Unary {}

    /** Locks the current rows of those tables. With SKIP LOCKED, it keeps only the rows that it could lock. */
    record Lock(Plan input, List<Source> sources, Query.Waiting waiting) implements Unary {}

    /** Keeps the rows for which the condition is true. */
    record Filter(Plan input, Scalar condition) implements Unary {}

    /** Runs {@code right} for each row of {@code left}. An outer kind makes the {@code padded} sources NULL. */
    record Join(JoinKind kind, Plan left, Plan right, List<Source> padded) implements Plan {}

    /** What a join gives for a left row. */
    enum JoinKind {
        /** Its matches. */
        INNER,
        /** Its matches, or else itself. */
        LEFT,
        /** Itself, once, if it has a match. */
        MATCHED,
        /** Itself, if it has none. */
        UNMATCHED
    }

    /** Runs each input in turn. */
    record Append(List<Plan> inputs) implements Plan {}

    /** Evaluates the outputs into the columns of {@code target}. */
    record Project(Plan input, List<Scalar> outputs, Source target) implements Unary {}

    /** Keeps the first row with each key. */
    record Distinct(Plan input, List<SortKey> keys) implements Unary {}

    /** Keeps the rows whose key is, or is not, among the keys of the rows of {@code other}. */
    record SetFilter(Plan input, Plan other, List<SortKey> keys, boolean keepMembers) implements Unary {}

    /**
     * One row for each key, in key order, with the results of the calls in {@code target}. With no keys there is
     * always one row.
     *
     * @param inputs the carried columns and those that the calls read: all that a row set aside must keep
     * @param sorted whether the input already comes in key order
     */
    record Aggregate(
            Plan input,
            List<SortKey> keys,
            List<AggregateCall> calls,
            Source target,
            List<Op.Read> carried,
            List<Op.Read> inputs,
            boolean sorted)
            implements Unary {}

    /** Evaluates calls that share a partition and an order, over input that is sorted by both. */
    record Windowed(Plan input, List<WindowCall> calls, List<Op.Read> carried) implements Unary {}

    /** A stable sort. Given a limit, it keeps only the rows that the limit and the offset can reach. */
    record Sort(
            Plan input,
            List<SortKey> keys,
            List<Op.Read> carried,
            @Nullable Scalar limit,
            @Nullable Scalar offset) implements Unary {}

    /**
     * Finishes the order of rows that already come by the {@code sorted} keys: it sorts each run of rows that tie in those
     * by the {@code keys}. It reads no further than the run in which the limit falls.
     */
    record SortTies(Plan input, List<SortKey> sorted, List<SortKey> keys, List<Op.Read> carried, Top top)
            implements Unary {}

    /** The first row of a correlated subquery, if any. The input runs once for each distinct value of the outer columns. */
    record Memo(Plan input, List<Op.Read> outerReads, List<Op.Read> carried) implements Unary {}

    /** LIMIT and OFFSET; a negative limit is none. */
    record Limit(
            Plan input, @Nullable Scalar limit, @Nullable Scalar offset) implements Unary {}

    /**
     * A recursive query. The seed and the step put rows in {@code target}, from where they join a queue; each row that
     * leaves the queue is a result, and is put in {@code current} for the step.
     */
    record Recursion(Source target, Source current, Plan seed, Plan step, boolean distinct, List<SortKey> order)
            implements Plan {}
}
