package org.sqlrite.engine.admin;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sqlrite.engine.btree.Leaves;
import org.sqlrite.engine.btree.Trees;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.MasterTable;
import org.sqlrite.engine.catalog.SequenceView;
import org.sqlrite.engine.catalog.StatisticsTable;
import org.sqlrite.engine.catalog.TableDefinition;
import org.sqlrite.engine.database.ConnectionSettings;
import org.sqlrite.engine.database.Database;
import org.sqlrite.engine.database.Option;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.ddl.IdentityColumns;
import org.sqlrite.engine.pager.Feature;
import org.sqlrite.engine.pager.Header;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.Pager;
import org.sqlrite.engine.pager.Snapshot;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.txn.TransactionControl;
import org.sqlrite.engine.value.Dialect;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/**
 * PRAGMA recover: fills this connection's database with all that can be read of a damaged file. It trusts no tree. Each
 * leaf is read by itself, and one that no table's tree reaches is given to the damaged table whose columns its rows fit.
 */
public final class Salvage {

    private static final String LOST_AND_FOUND = "lost_and_found";
    private static final int MOST_DETAILS = 200;

    private final TransactionControl transactions;
    private final BiConsumer<String, Value[]> sql;
    private final Cancellation cancellation;
    private final List<String> report = new ArrayList<>();
    private final Map<String, Long> copied = new LinkedHashMap<>();
    private final BitSet claimed = new BitSet();
    /** The tables whose trees are damaged, and so may be missing leaves. */
    private final List<TableDefinition> incomplete = new ArrayList<>();

    private int details;
    /** Of a page that has been read. */
    private IntPredicate failsChecksum = page -> false;

    /** @param sql runs a statement with its parameters, on the connection whose transactions those are */
    public Salvage(TransactionControl transactions, BiConsumer<String, Value[]> sql, Cancellation cancellation) {
        this.transactions = transactions;
        this.sql = sql;
        this.cancellation = cancellation;
    }

    /** Copies from the file, which is not changed, and returns the lines of a report. */
    public List<String> from(String path) {
        if (!transactions.catalog().main().isEmpty() || transactions.isOpen()) {
            throw new EngineException(
                    ErrorKind.TRANSACTION_STATE, "PRAGMA recover needs an empty database and no open transaction");
        }
        ConnectionSettings settings = transactions.view.settings;
        String foreignKeys = settings.get(Option.FOREIGN_KEYS);
        settings.set(Option.FOREIGN_KEYS, "off");
        try (Pager damaged = Pager.open(
                        Database.disk(settings.get(Option.LOCK)), path, Pager.Mode.SALVAGE, Database.PLAIN_FORMAT);
                Snapshot pages = damaged.snapshot()) {
            report.addAll(damaged.warnings());
            failsChecksum = damaged::isDamaged;
            if (pages.header().has(Feature.STANDARD_DIALECT)) {
                DialectChoice.require(transactions, Dialect.STANDARD);
                transactions.view.database.follow(Dialect.STANDARD);
            }
            run("BEGIN");
            copy(new StatementRun(transactions.view)
                    .begin(pages, null, cancellation)
                    .ticking(pages));

            run("COMMIT");
        } finally {
            transactions.rollback();
            settings.set(Option.FOREIGN_KEYS, foreignKeys);
        }
        if (details > MOST_DETAILS) {
            report.add("and " + (details - MOST_DETAILS) + " more problems");
        }
        copied.forEach(
                (table, rows) -> report.add(table + ": " + rows + (rows == 1 ? " row" : " rows") + " recovered"));
        return report;
    }

    private void copy(PageSource pages) {
        List<Value[]> catalog = new ArrayList<>();
        claim(pages, pages.header().schemaRoot(), MasterTable.NAME)
                .forEach(page -> Leaves.forEachRow(pages, page, this::problem, row -> {
                    if (row.width() == MasterTable.WIDTH) {
                        catalog.add(Arrays.stream(row.all()).map(Value::copy).toArray(Value[]::new));
                    }
                }));
        catalog.sort(Comparator.comparingLong(entry -> entry[MasterTable.WIDTH].integer()));
        attempt("the freelist is unreadable, so deleted rows may reappear", () -> pages.forEachFreePage(claimed::set));
        for (Value[] entry : catalog) {
            if (entry[1].asText().equals(StatisticsTable.NAME)) {
                Trees.check(pages, (int) entry[3].asLong(), claimed, ofNoValue -> {});
            } else if (entry[0].asText().equals("table")) {
                attempt("table " + entry[1].asText(), () -> copyTable(pages, entry));
            } else if (entry[0].asText().equals("index")) {
                IntStream.of((int) entry[3].asLong(), (int) entry[4].asLong())
                        .filter(root -> root > 0)
                        .forEach(root -> Trees.check(pages, root, claimed, rebuiltAnyway -> {}));
            }
        }
        for (int page = claimed.nextClearBit(1); page < pages.pageCount(); page = claimed.nextClearBit(page + 1)) {
            int orphan = page;
            if (!pages.header().isChecksumPage(orphan)) {
                Leaves.forEachRow(pages, orphan, this::problem, row -> adopt(row, orphan));
                flag(orphan, "no table");
            }
        }
        for (Value[] entry : catalog) {
            if (!entry[0].asText().equals("table") && !entry[1].asText().startsWith(Index.AUTOMATIC)) {
                attempt(entry[0].asText() + " " + entry[1].asText(), () -> run(entry[2].asText()));
            }
        }
        run("PRAGMA user_version = " + pages.header().userVersion());
        if (pages.header().applicationId() != 0) {
            transactions.view.raiseVersion(Header.EXTENDED, "PRAGMA application_id");
            transactions.view.writer().setApplicationId(pages.header().applicationId());
        }
    }

    /** The pages that the tree still reaches. */
    private IntStream claim(PageSource pages, int root, String owner) {
        BitSet own = (BitSet) claimed.clone();
        Trees.check(pages, root, claimed, damage -> problem(owner + ": " + damage));
        own.xor(claimed);
        own.stream().forEach(page -> flag(page, owner));
        return own.stream();
    }

    /** Rows are taken from such a page all the same, since most of them will be right. */
    private void flag(int page, String owner) {
        if (failsChecksum.test(page)) {
            problem("page " + page + ", of " + owner + ", fails its checksum, so what is taken from it may be wrong");
        }
    }

    private void copyTable(PageSource pages, Value[] entry) {
        run(IdentityColumns.quoteTypes(entry[2].asText()));
        TableDefinition layout = TableDefinition.parse(entry[2].asText());
        copied.put(layout.name(), 0L);
        int before = details;
        IntStream reached = claim(pages, (int) entry[3].asLong(), layout.name());
        if (details > before) {
            incomplete.add(layout);
        }
        reached.forEach(page -> Leaves.forEachRow(pages, page, this::problem, row -> insert(layout, row)));
        run("INSERT INTO " + SequenceView.NAME + " VALUES (?, ?)", Value.of(layout.name()), entry[4]);
    }

    private void insert(TableDefinition table, Row row) {
        StringJoiner columns = new StringJoiner(", ", " (", ")");
        List<Value> values = new ArrayList<>();
        for (int i = 0; i < table.columns().size(); i++) {
            if (table.columns().get(i).generated() == null) {
                columns.add(Identifiers.quote(table.columns().get(i).name()));
                values.add(i < row.width() ? row.get(i) : new Value());
            }
        }
        if (table.rowidColumn() < 0 && table.find("_rowid_") < 0) {
            columns.add("_rowid_");
            values.add(row.rowid());
        }
        String sql = "INSERT OR ABORT INTO " + Identifiers.quote(table.name()) + columns + " VALUES ("
                + "?, ".repeat(values.size() - 1) + "?)";
        if (attempt(
                "row " + row.rowid() + " of " + table.name() + " goes to " + LOST_AND_FOUND,
                () -> run(sql, values.toArray(Value[]::new)))) {
            copied.merge(table.name(), 1L, Long::sum);
        } else {
            keep(row, table.name());
        }
    }

    private void adopt(Row row, int page) {
        List<TableDefinition> fitting = incomplete.stream()
                .filter(table -> table.columns().size() == row.width()
                        && IntStream.range(0, row.width())
                                .allMatch(i ->
                                        table.columns().get(i).type().kind().holds(row.get(i))))
                .toList();
        if (fitting.size() == 1) {
            insert(fitting.get(0), row);
        } else {
            keep(row, "page " + page);
        }
    }

    /** Keeps a row that belongs in no table, as a list of SQL literals. */
    private void keep(Row row, String source) {
        if (copied.merge(LOST_AND_FOUND, 1L, Long::sum) == 1) {
            run("CREATE TABLE IF NOT EXISTS " + LOST_AND_FOUND + " (source TEXT, id INTEGER, content TEXT)");
        }
        String content =
                Arrays.stream(row.all()).limit(row.width()).map(Value::toSql).collect(Collectors.joining(", "));
        run("INSERT INTO " + LOST_AND_FOUND + " VALUES (?, ?, ?)", Value.of(source), row.rowid(), Value.of(content));
    }

    /** Does something that the damage may prevent, and says whether it worked. Trouble with the new file is not excused. */
    private boolean attempt(String what, Runnable action) {
        try {
            action.run();
            return true;
        } catch (EngineException failure) {
            if (EnumSet.of(ErrorKind.IO, ErrorKind.DISK_FULL, ErrorKind.CANCELLED, ErrorKind.TIMED_OUT)
                    .contains(failure.kind())) {
                throw failure;
            }
            problem(what + ": " + failure.getMessage());
            return false;
        }
    }

    private void problem(String text) {
        if (++details <= MOST_DETAILS) {
            report.add(text);
        }
    }

    private void run(String statement, Value... parameters) {
        cancellation.check();
        sql.accept(statement, parameters);
    }
}
