package org.sqlrite.engine.sql.parser;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** SQLite's answers over a few small tables. */
final class SqliteRows implements AutoCloseable {
    private final Connection connection = DriverManager.getConnection("jdbc:sqlite::memory:");
    private String lastError = "";

    SqliteRows() throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.executeUpdate("""
                    CREATE TABLE t(a, b, c);
                    INSERT INTO t VALUES (1, 2, 3), (0, 1, 0), (2, 2, 1), (NULL, 0, 5), (3, NULL, 1), (-1, 7, NULL), (1, 1, 1);
                    CREATE INDEX i ON t(a);
                    CREATE TABLE u AS SELECT b AS a, c AS b FROM t;
                    CREATE VIEW v AS SELECT a FROM u""");
        }
    }

    /** The rows of a query as text, or null if SQLite fails on it. */
    String of(String sql) {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            StringBuilder text = new StringBuilder();
            while (rows.next()) {
                for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
                    text.append(rows.getString(i)).append(' ');
                }
            }
            return text.toString();
        } catch (SQLException e) {
            lastError = e.getMessage();
            return null;
        }
    }

    String lastError() {
        return lastError;
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
