package org.sqlrite.engine.admin;

import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.sqlrite.engine.btree.CellKind;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.btree.RowTree;
import org.sqlrite.engine.btree.Trees;
import org.sqlrite.engine.catalog.Entry;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.MasterTable;
import org.sqlrite.engine.catalog.PlainSql;
import org.sqlrite.engine.catalog.RustRefusals;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.exec.StandInTrees;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.access.IndexBuilder;
import org.sqlrite.engine.exec.access.IndexTrees;
import org.sqlrite.engine.exec.access.TableRows;
import org.sqlrite.engine.exec.access.TextIndex;
import org.sqlrite.engine.pager.Feature;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.pager.WriteTransaction;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Records;
import org.sqlrite.engine.value.Utf8Validity;

/** Copies the main database, as one run sees it, into an empty one with every page full: VACUUM and backups. */
public final class DatabaseCopier {
    private static final int PLAIN = 4;

    private final StatementRun run;
    private final Schema schema;
    private final PageSource from;

    public DatabaseCopier(StatementRun run) {
        this.run = run;
        this.schema = run.environment().catalog().main();
        this.from = run.pages(false);
    }

    /** The lowest format version that holds a database with no {@link #obstacle}. */
    public int lowestPlainVersion() {
        boolean searched = indexes().anyMatch(index -> index.method() == Index.Method.FTS)
                || schema.unusable().stream()
                        .anyMatch(each -> each.entry().sql().contains(" USING fts "));
        return searched ? TextIndex.FORMAT_VERSION : PLAIN;
    }

    /** The first thing in the database that would keep the Rust engine from opening a copy in formats 4 to 6. */
    public Optional<String> obstacle() {
        Optional<String> found = from.header().isExtended()
                ? extension()
                : schema.tables().stream()
                        .flatMap(table -> RustRefusals.of(table, schema.spelling(table)).stream())
                        .findFirst();
        return found.or(() -> schema.tables().stream()
                .flatMap(table -> invalidText(table).stream())
                .findFirst());
    }

    private Optional<String> invalidText(Table table) {
        boolean hasText =
                table.columns().stream().anyMatch(column -> column.type().kind().isText());
        for (TableRows rows = new TableRows(run, table); hasText && rows.next(); ) {
            int invalid = Utf8Validity.firstInvalid(rows.row().all(), rows.row().width());
            if (invalid >= 0) {
                return Optional.of(PlainSql.invalidText(table, invalid));
            }
        }
        return Optional.empty();
    }

    /** The first thing in the database that only the extended format holds. */
    private Optional<String> extension() {
        Stream<String> objects = schema.entries().stream()
                .filter(entry ->
                        entry.kind() == Definition.ObjectKind.VIEW || entry.kind() == Definition.ObjectKind.TRIGGER)
                .map(entry -> "the " + entry.type() + " " + entry.name());
        Stream<String> tables = schema.tables().stream()
                .flatMap(table -> Stream.concat(
                        PlainSql.obstacles(table.layout()).stream(),
                        table.indexes().stream()
                                .flatMap(index -> Stream.ofNullable(
                                        index.key() != null ? null : PlainSql.obstacle(table.layout(), index)))));
        Stream<String> values = schema.tables().stream()
                .flatMap(table -> table.indexes().stream()
                        .filter(index -> index.method() == Index.Method.ORDERED
                                && !IndexBuilder.fitsPlainTree(run, table, index))
                        .map(index -> "a value too long for a page of index " + index.name()));
        return tables.findFirst()
                .or(objects::findFirst)
                .or(() -> schema.unusable().stream()
                        .map(each -> "the unusable " + each.entry().type() + " " + each.name())
                        .findFirst())
                .or(() -> Optional.of("PRAGMA user_version")
                        .filter(reason -> from.header().userVersion() != 0))
                .or(() -> Optional.of("PRAGMA application_id")
                        .filter(reason -> from.header().applicationId() != 0))
                .or(() -> Stream.of(Feature.values())
                        .filter(from.header()::has)
                        .map(Feature::description)
                        .findFirst())
                .or(values::findFirst);
    }

    private Stream<Index> indexes() {
        return schema.tables().stream().flatMap(table -> table.indexes().stream());
    }

    /** Copies everything into {@code to}, which has no page but its header, keeping the order of the catalog. */
    public void copyInto(WriteTransaction to) {
        boolean demoting = from.header().isExtended() && !to.header().isExtended();
        boolean promoting = !from.header().isExtended() && to.header().isExtended();
        to.setSchemaRoot(RowTree.create(to));
        MasterTable master = new MasterTable(to, to.header().schemaRoot());
        MasterTable source = new MasterTable(from, from.header().schemaRoot());
        SortedMap<Long, Entry> entries = new TreeMap<>();
        schema.entries().stream()
                .filter(entry ->
                        entry.kind() == Definition.ObjectKind.VIEW || entry.kind() == Definition.ObjectKind.TRIGGER)
                .forEach(entry -> entries.put(entry.rowid(), entry));
        for (Table table : schema.tables()) {
            run.checkCancelled();
            StandInTrees.Tree rows = run.connection().standIns().rows(table, run);
            int root = demoting ? copyWholeRows(table, to) : Trees.copy(run.ticking(rows.pages()), rows.root(), to);
            RowCursor cursor = run.open(new RowCursor(), table);
            long lastRowid = Math.max(source.lastRowid(table.entry()), cursor.last() ? cursor.rowid() : 0);
            Entry entry = table.entry().withRoots(root, lastRowid);
            if (table.layout().autoIncrement() && !from.header().isExtended()) {
                // Release 0.1.0 put constraints after AUTOINCREMENT, where the Rust engine cannot read them.
                entry = entry.withText(entry.name(), PlainSql.of(table.layout(), schema.spelling(table)));
            }
            entries.put(entry.rowid(), demoting ? entry.withText(table.name(), PlainSql.of(table.layout())) : entry);
            for (Index index : table.indexes()) {
                if (index.entry() != null) {
                    Entry copy = IndexTrees.copy(run, table, index, to);
                    entries.put(
                            copy.rowid(),
                            demoting ? copy.withText(index.name(), PlainSql.of(table.layout(), index)) : copy);
                }
            }
        }
        if (promoting) {
            entries.replaceAll((rowid, entry) -> schema.translated(entry));
        }
        schema.unusable().forEach(each -> entries.put(each.entry().rowid(), copyAsItIs(each.entry(), to)));
        entries.values().forEach(master::put);
        if (to.header().isExtended()) {
            to.describeAs(from.header());
        }
    }

    private Entry copyAsItIs(Entry entry, PageStore to) {
        boolean hasCompanion = entry.kind() == Definition.ObjectKind.INDEX && entry.lastRowid() != 0;
        return entry.withRoots(
                entry.root() == 0 ? 0 : Trees.copy(run.ticking(from), entry.root(), to),
                hasCompanion ? Trees.copy(run.ticking(from), (int) entry.lastRowid(), to) : entry.lastRowid());
    }

    /** Formats 4 to 6 have no rows that are shorter than their table. */
    private int copyWholeRows(Table table, PageStore to) {
        int root = RowTree.create(to);
        RowTree tree = new RowTree(CellKind.ROW);
        tree.open(to, root);
        ByteBuilder record = new ByteBuilder();
        for (TableRows rows = new TableRows(run, table); rows.next(); ) {
            Records.write(rows.row().all(), rows.row().width(), record.clear());
            tree.put(rows.row().rowid().integer(), record.array(), record.length());
        }
        return root;
    }
}
