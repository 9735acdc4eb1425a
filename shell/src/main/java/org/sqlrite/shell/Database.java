package org.sqlrite.shell;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** The shell's connection. It opens on first use, so that a file too damaged to open can still be recovered. */
final class Database implements AutoCloseable {
    static final String MEMORY = ":memory:";

    private String file;
    private boolean readOnly;
    private final Properties options = new Properties();
    private @Nullable Connection connection;
    private volatile @Nullable Statement running;

    /** Takes the current row of a result. */
    interface RowAction {
        void accept(ResultSet row) throws SQLException;
    }

    /** Something to do with a statement that Ctrl-C can cancel. */
    interface StatementAction {
        void accept(Statement statement) throws SQLException;
    }

    /** Some statements. */
    interface Action {
        void run() throws SQLException;
    }

    Database(String file, boolean readOnly) {
        this.file = file;
        this.readOnly = readOnly;
    }

    /** Has the database created in that dialect, if one is given. */
    Database inDialect(@Nullable String dialect) {
        if (dialect != null) {
            options.setProperty("dialect", dialect);
        }
        return this;
    }

    static String quote(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }

    static String literal(String text) {
        return "'" + text.replace("'", "''") + "'";
    }

    String file() {
        return file;
    }

    boolean isInMemory() {
        return file.equals(MEMORY);
    }

    Connection connection() throws SQLException {
        if (connection == null) {
            String path = isInMemory()
                    ? file
                    : Path.of(file)
                            .toAbsolutePath()
                            .toString()
                            .replace("%", "%25")
                            .replace("?", "%3F");
            connection = DriverManager.getConnection(
                    "jdbc:sqlrite:" + path + (isInMemory() ? "?" : "?share=on") + (readOnly ? "&mode=ro" : ""),
                    options);
        }
        return connection;
    }

    /** Goes over to another database, or stays with this one if that cannot be opened. */
    void open(String other, boolean otherReadOnly, Console console) throws SQLException {
        Connection opened = new Database(other, otherReadOnly).connection();
        try {
            warnIfInTransaction(console);
            close();
        } finally {
            options.clear();
            file = other;
            readOnly = otherReadOnly;
            connection = opened;
        }
    }

    boolean isReadOnly() {
        return readOnly;
    }

    void warnIfInTransaction(Console console) throws SQLException {
        if (connection != null && !connection.getAutoCommit()) {
            console.note("Warning: a transaction was still open, and is rolled back");
        }
    }

    /** Runs the statements so that all take effect or none does, within a transaction or as one. */
    void atomically(Action action) throws SQLException {
        boolean alone = connection().getAutoCommit();
        execute("SAVEPOINT shell");
        boolean complete = false;
        try {
            action.run();
            execute("RELEASE shell");
            complete = true;
        } finally {
            if (!complete && !connection().getAutoCommit()) {
                execute(alone ? "ROLLBACK" : "ROLLBACK TO shell; RELEASE shell");
            }
        }
    }

    /** Runs a statement, and shows its warnings. */
    void execute(String sql, Console console) throws SQLException {
        withStatement(statement -> {
            statement.execute(sql);
            console.warn(statement.getWarnings());
        });
    }

    void withStatement(StatementAction action) throws SQLException {
        try (Statement statement = connection().createStatement()) {
            running = statement;
            action.accept(statement);
        } finally {
            running = null;
        }
    }

    void execute(String sql) throws SQLException {
        withStatement(statement -> statement.execute(sql));
    }

    void forEach(String sql, RowAction action, Object... parameters) throws SQLException {
        try (PreparedStatement query = connection().prepareStatement(sql)) {
            running = query;
            for (int i = 0; i < parameters.length; i++) {
                query.setObject(i + 1, parameters[i]);
            }
            for (ResultSet rows = query.executeQuery(); rows.next(); ) {
                action.accept(rows);
            }
        } finally {
            running = null;
        }
    }

    /** The first column of a query. */
    List<String> strings(String sql, Object... parameters) throws SQLException {
        List<String> values = new ArrayList<>();
        forEach(sql, row -> values.add(String.valueOf(row.getString(1))), parameters);
        return values;
    }

    /** Stops the running statement. May be called from any thread. */
    void cancel() {
        Statement statement = running;
        try {
            if (statement != null) {
                statement.cancel();
            }
        } catch (SQLException alreadyClosed) {
            running = null;
        }
    }

    /** Closes the connection; the next use opens it again. */
    @Override
    public void close() throws SQLException {
        Connection open = connection;
        connection = null;
        if (open != null) {
            open.close();
        }
    }
}
