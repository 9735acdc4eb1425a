package org.sqlrite.engine.admin;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sqlrite.engine.btree.KeyCursor;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.btree.Trees;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Column;
import org.sqlrite.engine.catalog.Entry;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.MasterTable;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.Unusable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.access.IndexBuilder;
import org.sqlrite.engine.exec.access.IndexTrees;
import org.sqlrite.engine.exec.access.TableRows;
import org.sqlrite.engine.exec.access.TextIndex;
import org.sqlrite.engine.exec.access.VectorIndex;
import org.sqlrite.engine.exec.spill.Entries;
import org.sqlrite.engine.exec.spill.KeyOrder;
import org.sqlrite.engine.exec.spill.Sorter;
import org.sqlrite.engine.index.OrderedIndex;
import org.sqlrite.engine.pager.Header;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.plan.Planner;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.txn.ConnectionView;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Keys;
import org.sqlrite.engine.value.Records;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** Accounts for every page of a database, reads every row, and compares each index with its table. */
final class IntegrityCheck {
    private final StatementRun run;
    private final int limit;
    private final boolean compareIndexes;
    private final List<String> problems = new ArrayList<>();

    private IntegrityCheck(StatementRun run, int limit, boolean compareIndexes) {
        this.run = run;
        this.limit = limit;
        this.compareIndexes = compareIndexes;
    }

    /** The first {@code limit} problems of the main and the temporary database. */
    static List<String> run(StatementRun run, int limit, boolean compareIndexes) {
        IntegrityCheck check = new IntegrityCheck(run, limit, compareIndexes);
        Catalog catalog = run.environment().catalog();
        ((ConnectionView) run.connection()).database.pager.checkPages(check::report, run::checkCancelled);
        check.database(catalog.main(), run.pages(false));
        if (!catalog.temp().isEmpty()) {
            check.database(catalog.temp(), run.pages(true));
        }
        return check.problems;
    }

    private void report(String problem) {
        if (problems.size() < limit) {
            problems.add(problem);
        }
    }

    /** Runs a part of the check, and reports damage that stops it. */
    private void attempt(String subject, Runnable part) {
        try {
            part.run();
        } catch (EngineException error) {
            if (error.kind() != ErrorKind.CORRUPT) {
                throw error;
            }
            report(subject + ": " + error.getMessage());
        }
    }

    private void database(Schema schema, PageSource pages) {
        BitSet claimed = new BitSet();
        claimed.set(0);
        Trees.check(
                run.ticking(pages),
                pages.header().schemaRoot(),
                claimed,
                problem -> report(MasterTable.NAME + ": " + problem));
        for (Unusable unusable : schema.unusable()) {
            if (unusable.damaged()) {
                report(unusable.entry().name() + ": " + unusable.reason());
            }
        }
        for (Entry entry : schema.allEntries()) {
            run.checkCancelled();
            IntStream roots = entry.kind() == Definition.ObjectKind.INDEX
                    ? IndexTrees.roots(entry)
                    : IntStream.of(entry.root()).filter(root -> root != 0);
            roots.forEach(root ->
                    Trees.check(run.ticking(pages), root, claimed, problem -> report(entry.name() + ": " + problem)));
        }
        // Every page that no tree uses is free in a file whose list is lost, and the next write lists it.
        if (pages.header().hasLostFreelist()) {
            claimed.set(0, pages.pageCount());
        } else {
            freePages(pages, claimed);
        }
        Header header = pages.header();
        for (int page = claimed.nextClearBit(0);
                page < pages.pageCount() && problems.size() < limit;
                page = claimed.nextClearBit(page + 1)) {
            if (!header.isChecksumPage(page)) {
                report("page " + page + " is never used");
            }
        }
        for (Table table : schema.tables()) {
            attempt(table.name(), () -> rows(table, pages));
            for (Index index : compareIndexes ? table.indexes() : List.<Index>of()) {
                Consumer<String> named = problem -> report("index " + index.name() + ": " + problem);
                if (index.method() == Index.Method.HNSW) {
                    attempt(index.name(), () -> new VectorIndex(run, table, index).check(named));
                } else if (index.method() == Index.Method.FTS) {
                    attempt(index.name(), () -> new TextIndex(run, table, index).check(named));
                }
                if (isOutdated(table, index)) {
                    continue;
                } else if (index.method() == Index.Method.ORDERED && index.companion() != 0) {
                    attempt(index.name(), () -> companion(table, index));
                } else if (index.unique()) {
                    attempt(index.name(), () -> duplicates(table, index));
                }
                if (index.method() == Index.Method.ORDERED && index.root() != 0) {
                    attempt(index.name(), () -> plainTree(table, index, pages));
                }
            }
        }
    }

    /** Nothing reads such an index, and the next write builds it again. */
    private boolean isOutdated(Table table, Index index) {
        return Planner.target(table, run.environment())
                .oldKeys()
                .get(table.indexes().indexOf(index))
                .isOutdated(table);
    }

    private void freePages(PageSource pages, BitSet claimed) {
        attempt(
                "freelist",
                () -> pages.forEachFreePage(page -> {
                    if (claimed.get(page)) {
                        report("freelist: page " + page + " is used twice");
                    }
                    claimed.set(page);
                }));
    }

    private void rows(Table table, PageSource pages) {
        boolean extended = pages.header().isExtended();
        int key = table.layout().rowidColumn();
        for (TableRows rows = new TableRows(run, table); rows.next(); ) {
            Value[] values = rows.row().all();
            long rowid = rows.row().rowid().integer();
            if (!extended && !rows.row().isComplete()) {
                report(table.name() + ": row " + rowid + " on page " + rows.page()
                        + " has the wrong number of columns");
            }
            for (int i = 0; i < table.columns().size(); i++) {
                Column column = table.columns().get(i);
                boolean wrongKey = i == key && (values[i].kind() != Value.INTEGER || values[i].integer() != rowid);
                if (wrongKey || !column.type().kind().holds(values[i])) {
                    report(table.name() + ": row " + rowid + " on page " + rows.page() + " has " + values[i]
                            + " in column " + column.name());
                }
            }
        }
    }

    /** Sorts the keys that the table's rows should have, and walks them beside the index. */
    private void companion(Table table, Index index) {
        Sorter sorter = new Sorter(run.connection().scratch(), KeyOrder.BYTES, run::checkCancelled);
        try {
            Entries expected = IndexBuilder.sortedKeys(run, table, index, sorter);
            KeyCursor cursor = run.open(new KeyCursor(), table, index);
            boolean stored = cursor.first();
            ByteBuilder previous = new ByteBuilder();
            for (boolean wanted = expected.next(); (wanted || stored) && problems.size() < limit; ) {
                run.tick();
                int order = !wanted
                        ? 1
                        : !stored
                                ? -1
                                : Arrays.compareUnsigned(
                                        expected.bytes(),
                                        expected.keyStart(),
                                        expected.keyEnd(),
                                        cursor.keyBuffer(),
                                        cursor.keyOffset(),
                                        cursor.keyOffset() + cursor.keyLength());
                if (order < 0) {
                    report("row " + Keys.rowid(expected.bytes(), expected.keyEnd()) + " is missing from index "
                            + index.name());
                } else if (order > 0) {
                    report("index " + index.name() + " has an entry on page " + cursor.page() + " that matches no row");
                }
                if (order <= 0 && index.unique()) {
                    reportIfRepeated(index, expected, previous);
                }
                wanted = order <= 0 ? expected.next() : wanted;
                stored = order >= 0 ? cursor.next() : stored;
            }
        } finally {
            sorter.clear();
        }
    }

    /** For a unique index with no companion in the file to compare the keys with. */
    private void duplicates(Table table, Index index) {
        Sorter sorter = new Sorter(run.connection().scratch(), KeyOrder.BYTES, run::checkCancelled);
        try {
            ByteBuilder previous = new ByteBuilder();
            for (Entries keys = IndexBuilder.sortedKeys(run, table, index, sorter); keys.next(); ) {
                run.tick();
                reportIfRepeated(index, keys, previous);
            }
        } finally {
            sorter.clear();
        }
    }

    private void reportIfRepeated(Index index, Entries keys, ByteBuilder previous) {
        if (IndexBuilder.repeats(keys, previous)) {
            report("row " + Keys.rowid(keys.bytes(), keys.keyEnd()) + " is not unique in index " + index.name());
        }
    }

    /** This tree knows the rowids that are in the file, even where those differ from the keys. */
    private void plainTree(Table table, Index index, PageSource pages) {
        RowCursor rows = new RowCursor();
        RowCursor entries = new RowCursor();
        rows.open(pages, table.root());
        entries.open(pages, index.root());
        Row row = new Row(table.columns().size());
        ByteBuilder expected = new ByteBuilder();
        long count = 0;
        for (boolean more = rows.first(); more; more = rows.next()) {
            run.tick();
            row.load(rows.buffer(), rows.offset(), rows.limit(), rows.page());
            Value value = row.get(index.terms().get(0).column());
            if (!value.isNull() && OrderedIndex.fitsPlainTree(rows.rowid(), value)) {
                count++;
                Records.writeValue(value, expected.clear());
                if (!entries.seek(rows.rowid())
                        || !Arrays.equals(
                                entries.buffer(),
                                entries.offset(),
                                entries.limit(),
                                expected.array(),
                                0,
                                expected.length())) {
                    report("row " + rows.rowid() + " is missing from index " + index.name());
                }
            }
        }
        if (entries.count() != count) {
            report("index " + index.name() + " has " + entries.count() + " entries for " + count + " rows");
        }
    }
}
