package org.sqlrite.shell;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Carries one table over, holding one row at a time. It reads the source twice: to find the types that keep every
 * value, and to copy.
 */
final class TableCopy {
    private static final int PROGRESS_ROWS = 10_000;
    private static final int FETCHED_ROWS = 1000;
    private static final Runnable NOTHING = () -> {};

    private final Connection source;
    private final Database target;
    private final Console console;
    private final MigrationReport report;
    private final MigrationPlan.Table table;
    private final List<MigrationPlan.Column> columns;
    private final List<ColumnFit> fits = new ArrayList<>();
    private final Checksum stored = new Checksum();
    private final Checksum generated = new Checksum();
    private long total;

    private interface RowAction {
        void accept(ResultSet row, long number) throws SQLException;
    }

    TableCopy(Connection source, Database target, Console console, MigrationReport report, MigrationPlan.Table table) {
        this.source = source;
        this.target = target;
        this.console = console;
        this.report = report;
        this.table = table;
        this.columns = new ArrayList<>(table.columns());
    }

    String name() {
        return table.name();
    }

    void copy() throws SQLException {
        target.execute(definition(), console);
        addRowid();
        List<String> names = columns.stream()
                .filter(column -> !column.generated())
                .map(column -> Database.quote(column.name()))
                .toList();
        String sql = "INSERT OR ABORT INTO main." + Database.quote(name()) + " (" + String.join(", ", names)
                + ") VALUES (" + String.join(", ", Collections.nCopies(names.size(), "?")) + ")";
        try (PreparedStatement insert = target.connection().prepareStatement(sql)) {
            forEachRow("copied", (row, number) -> {
                for (int i = 0, parameter = 1; i < columns.size(); i++) {
                    Object value = fits.get(i).stored(columns.get(i).reader().read(row, i + 1, NOTHING));
                    (columns.get(i).generated() ? generated : stored).add(value);
                    if (!columns.get(i).generated()) {
                        insert.setObject(parameter++, value);
                    }
                }
                stored.endRow();
                generated.endRow();
                try {
                    insert.executeUpdate();
                } catch (SQLException refused) {
                    throw ShellException.at("row " + number, refused);
                }
                console.warn(insert.getWarnings());
            });
        }
    }

    /** Reads every value, and returns the statement that makes a table which changes none. */
    private String definition() throws SQLException {
        columns.forEach(column -> fits.add(new ColumnFit(target, column.type())));
        long[] changed = new long[columns.size()];
        List<Runnable> counters = IntStream.range(0, changed.length)
                .<Runnable>mapToObj(i -> () -> changed[i]++)
                .toList();
        long[] nullKeys = {0};
        forEachRow("read", (row, number) -> {
            for (int i = 0; i < columns.size(); i++) {
                Object value = columns.get(i).reader().read(row, i + 1, counters.get(i));
                if (value != null) {
                    fits.get(i).add(value);
                } else {
                    fits.get(i).addNull();
                    nullKeys[0] += columns.get(i).inKey() ? 1 : 0;
                }
            }
        });
        String sql = table.sql();
        for (int i = 0; i < columns.size(); i++) {
            MigrationPlan.Column column = columns.get(i);
            if (column.usual() != null) {
                fits.get(i).admitDefault(column.usual());
            }
            if (changed[i] > 0) {
                report.warn(name() + "." + column.name() + ": " + MigrationReport.count(changed[i], "value") + " "
                        + column.reader().change);
            }
            if (fits.get(i).isWidened()) {
                report.note(name() + "." + column.name() + " " + fits.get(i).explanation());
                sql = new TableText(sql).withType(i, fits.get(i).type());
            }
        }
        if (nullKeys[0] > 0) {
            report.note("the primary key of " + name() + " is a UNIQUE key here, since it has "
                    + MigrationReport.count(nullKeys[0], "NULL"));
            sql = new TableText(sql).withoutPrimaryKey();
        }
        return sql;
    }

    /** Copies the rowid as one more column, unless the table's key is the rowid here. */
    private void addRowid() throws SQLException {
        String rowid = table.rowid();
        if (rowid == null) {
            return;
        }
        List<String> alias = target.strings(
                "SELECT name FROM pragma_table_info(?1) WHERE pk AND NOT EXISTS (SELECT 1 FROM pragma_index_list(?1) WHERE origin = 'pk')",
                name());
        if (alias.isEmpty()) {
            columns.add(new MigrationPlan.Column(rowid, "INTEGER", rowid, ValueReader.OBJECT, false, false, null));
            fits.add(new ColumnFit(target, "INTEGER"));
        } else {
            long moved = count(" WHERE " + rowid + " <> " + Database.quote(alias.get(0)));
            if (moved > 0) {
                report.note(name() + "." + alias.get(0) + " is the rowid here, which changes "
                        + MigrationReport.count(moved, "rowid"));
            }
        }
    }

    /** Reads the copy back, compares it with what the source gave, and returns the number of rows. */
    long verify() throws SQLException {
        Checksum storedHere = new Checksum();
        Checksum generatedHere = new Checksum();
        String list =
                columns.stream().map(column -> Database.quote(column.name())).collect(Collectors.joining(", "));
        target.forEach("SELECT " + list + " FROM main." + Database.quote(name()), row -> {
            for (int i = 0; i < columns.size(); i++) {
                (columns.get(i).generated() ? generatedHere : storedHere)
                        .add(fits.get(i).reader().read(row, i + 1, NOTHING));
            }
            storedHere.endRow();
            generatedHere.endRow();
            progress("checked", storedHere.rows());
        });
        long expected = count("");
        if (storedHere.rows() != expected) {
            throw new ShellException("the source has " + MigrationReport.count(expected, "row") + " and the copy has "
                    + storedHere.rows());
        } else if (!stored.matches(storedHere)) {
            throw new ShellException("the checksum of the copy differs from the source's");
        } else if (!generated.matches(generatedHere)) {
            report.warn("the generated columns of " + name() + " compute other values here than in the source: "
                    + columns.stream()
                            .filter(MigrationPlan.Column::generated)
                            .map(MigrationPlan.Column::name)
                            .collect(Collectors.joining(", "))
                    + ", in up to " + MigrationReport.count(expected, "row"));
        }
        return expected;
    }

    private long count(String where) throws SQLException {
        try (Statement query = source.createStatement();
                ResultSet count = query.executeQuery("SELECT count(*) FROM " + table.from() + where)) {
            return count.next() ? count.getLong(1) : 0;
        }
    }

    private void forEachRow(String verb, RowAction action) throws SQLException {
        String list = columns.stream().map(MigrationPlan.Column::source).collect(Collectors.joining(", "));
        long number = 0;
        try (Statement query = source.createStatement()) {
            query.setFetchSize(FETCHED_ROWS);
            for (ResultSet rows = query.executeQuery("SELECT " + list + " FROM " + table.from()); rows.next(); ) {
                action.accept(rows, ++number);
                progress(verb, number);
            }
        }
        total = number;
    }

    private void progress(String verb, long rows) {
        if (rows % PROGRESS_ROWS == 0) {
            console.checkInterrupted();
            console.progress(TableWriter.visible(name()) + ": " + verb + " " + rows + (total > 0 ? " of " + total : "")
                    + " rows");
        }
    }
}
