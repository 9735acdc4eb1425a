package org.sqlrite.engine.exec.batch;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.scan.IndexRange;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Source;

/**
 * One loop of a pipeline, and where its columns are in the records that it finds.
 *
 * @param access a scan, a search by rowid or index, or a hash lookup
 * @param on the conditions that make a row a match; those of an inner join count as {@code after}
 * @param after the conditions on the rows that the join gives
 */
record Step(Plan access, Kind kind, List<Source> padded, List<Scalar> on, List<Scalar> after) {
    /** What it gives for a row: its matches, those or else itself, itself if it has one, or itself if it has none. */
    enum Kind {
        INNER,
        LEFT,
        SEMI,
        ANTI
    }
    /** What stands in for a position: the rowid, the bytes of the whole record, and the number of its page. */
    static final int ROWID = -1;

    static final int RECORD = -2;
    static final int PAGE = -3;

    /** Whether it only decides which rows go on, and adds no columns to them. */
    boolean onlyTests() {
        return kind == Kind.SEMI || kind == Kind.ANTI;
    }

    /** Whether a row with no match goes no further. */
    boolean needsMatch() {
        return kind == Kind.INNER || kind == Kind.SEMI;
    }

    /** The source of which it finds whole records, if it does. */
    @Nullable
    Source wholeSource() {
        if (access instanceof Plan.TableScan scan) {
            return scan.source();
        } else if (access instanceof Plan.RowidLookup lookup) {
            return lookup.source();
        }
        return access instanceof Plan.IndexScan scan && !scan.covering() ? scan.source() : null;
    }

    /** The columns that it gives apart from those in whole records. */
    List<Op.Read> looseColumns() {
        if (access instanceof Plan.HashLookup hash) {
            return hash.carried();
        }
        Source source = access instanceof Plan.IndexScan scan ? scan.source() : requireNonNull(wholeSource());
        List<Op.Read> columns = new ArrayList<>(List.of(new Op.Read(source, source.width())));
        if (access instanceof Plan.IndexScan scan && scan.covering()) {
            IntStream.range(0, width())
                    .map(field -> IndexRange.columnIn(scan, field))
                    .filter(column -> column >= 0)
                    .forEach(column -> columns.add(new Op.Read(source, column)));
        }
        return columns;
    }

    boolean supplies(Source source) {
        return looseColumns().stream().anyMatch(read -> read.source() == source);
    }

    /** The number of values in each of its records. */
    int width() {
        if (access instanceof Plan.HashLookup hash) {
            return hash.carried().size();
        }
        return access instanceof Plan.IndexScan scan && scan.covering()
                ? scan.index().terms().size()
                : requireNonNull(wholeSource()).width();
    }

    /** Which of those values a column is, or {@link #ROWID}. */
    int position(Op.Read read) {
        if (access instanceof Plan.HashLookup hash) {
            return Objects.checkIndex(hash.carried().indexOf(read), width());
        } else if (read.column() == read.source().width()) {
            return ROWID;
        } else if (access instanceof Plan.IndexScan scan && scan.covering()) {
            return IntStream.range(0, width())
                    .filter(field -> IndexRange.columnIn(scan, field) == read.column())
                    .findFirst()
                    .orElseThrow();
        }
        return read.column();
    }

    /** The values by which it searches. */
    List<Scalar> probes() {
        if (access instanceof Plan.RowidLookup lookup) {
            return List.of(lookup.rowid());
        } else if (access instanceof Plan.HashLookup hash) {
            return hash.probes().stream().map(Plan.Match::value).toList();
        } else if (access instanceof Plan.IndexScan scan) {
            return Stream.concat(
                            scan.matches().stream().map(Plan.Match::value),
                            Stream.of(scan.low(), scan.high())
                                    .filter(Objects::nonNull)
                                    .map(Plan.Bound::value))
                    .toList();
        }
        return List.of();
    }
}
