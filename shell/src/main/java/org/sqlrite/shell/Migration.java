package org.sqlrite.shell;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLSyntaxErrorException;
import java.util.ArrayList;
import java.util.List;

/**
 * Copies a whole database into the open one, under one savepoint.
 *
 * <pre>
 * SqliteCatalog or JdbcCatalog -> MigrationPlan -> sequences, TableCopy for each table, indexes, views, triggers
 *                                               -> each table read back and compared -> commit
 * </pre>
 */
final class Migration {
    private final Database target;
    private final Console console;
    private final MigrationReport report;

    Migration(Database target, Console console) {
        this.target = target;
        this.console = console;
        this.report = new MigrationReport(console);
    }

    void run(MigrationSource source) throws SQLException {
        String foreignKeys = target.strings("PRAGMA foreign_keys").get(0);
        target.execute("PRAGMA foreign_keys = off");
        try {
            long[] totals = new long[2];
            target.atomically(() -> {
                MigrationPlan plan = source.plan(target, report);
                totals[0] = plan.tables.size();
                totals[1] = carryOut(plan, source.connection());
            });
            report.finish((int) totals[0], totals[1]);
        } catch (ShellException | SQLException failure) {
            throw new ShellException(ShellException.describe(failure) + "; nothing was migrated");
        } finally {
            target.execute("PRAGMA foreign_keys = " + foreignKeys);
        }
    }

    /** Returns the number of rows. */
    private long carryOut(MigrationPlan plan, Connection source) throws SQLException {
        for (MigrationPlan.Table table : plan.tables) {
            if (!target.strings("SELECT name FROM pragma_table_info(?)", table.name())
                    .isEmpty()) {
                throw new ShellException("this database already has a table " + table.name());
            }
        }
        plan.before.forEach(this::take);
        List<TableCopy> copies = new ArrayList<>();
        for (MigrationPlan.Table table : plan.tables) {
            TableCopy copy = new TableCopy(source, target, console, report, table);
            copies.add(copy);
            within("table " + table.name(), copy::copy);
        }
        List<String> views = new ArrayList<>();
        for (MigrationPlan.Step step : plan.after) {
            if (take(step) && step.kind() == MigrationPlan.Kind.VIEW) {
                views.add(step.name());
            }
        }
        for (String view : views) {
            dropIfUnusable(view);
        }
        long[] rows = {0};
        for (TableCopy copy : copies) {
            within("table " + copy.name(), () -> {
                long count = copy.verify();
                rows[0] += count;
                console.note(copy.name() + ": " + MigrationReport.count(count, "row"));
            });
            reportOrphans(copy.name());
        }
        return rows[0];
    }

    private void within(String place, Database.Action action) {
        console.checkInterrupted();
        try {
            action.run();
        } catch (ShellException | SQLException failure) {
            throw ShellException.at(place, failure);
        }
    }

    /** Runs a step, and says whether it succeeded. */
    private boolean take(MigrationPlan.Step step) {
        String what = step.kind().word + " " + step.name();
        console.checkInterrupted();
        console.progress("Making " + TableWriter.visible(what));
        try {
            target.execute(step.sql(), console);
            return true;
        } catch (SQLException failure) {
            if (step.kind().essential || !isAboutTheSql(failure)) {
                throw ShellException.at(what, failure);
            }
            report.leftOut(what, failure.getMessage() + ", in " + step.sql());
            return false;
        }
    }

    /** Whether the statement is one that this dialect lacks, rather than one that met a full disk or a lock. */
    private static boolean isAboutTheSql(SQLException failure) {
        return failure instanceof SQLSyntaxErrorException || failure instanceof SQLFeatureNotSupportedException;
    }

    /** A view is only resolved when it is used. */
    private void dropIfUnusable(String view) throws SQLException {
        try (PreparedStatement query =
                target.connection().prepareStatement("SELECT * FROM main." + Database.quote(view))) {
            query.getMetaData();
        } catch (SQLException failure) {
            String sql = target.strings("SELECT sql FROM sqlite_master WHERE type = 'view' AND name = ?", view)
                    .get(0);
            target.execute("DROP VIEW main." + Database.quote(view));
            report.leftOut("view " + view, failure.getMessage() + ", in " + sql);
        }
    }

    /** SQLite does not enforce foreign keys unless it is asked to, so a source may well have rows that break them. */
    private void reportOrphans(String table) throws SQLException {
        try {
            target.forEach(
                    "SELECT parent, count(*) FROM pragma_foreign_key_check(?) GROUP BY parent",
                    row -> report.warn(table + " has " + MigrationReport.count(row.getLong(2), "row")
                            + " with no parent in " + row.getString(1)
                            + "; they were copied, and foreign keys are enforced from now on"),
                    table);
        } catch (SQLSyntaxErrorException unusableKey) {
            report.warn(table + " has a foreign key that cannot be enforced, so writes to it need foreign_keys=off: "
                    + unusableKey.getMessage());
        }
    }
}
