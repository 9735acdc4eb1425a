package org.sqlrite.tck.search;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** A connection with short ways to run statements. */
final class Db implements AutoCloseable {
    final Connection connection;

    /** {@code location} is what follows {@code jdbc:sqlrite:}. */
    Db(Object location) throws SQLException {
        connection = DriverManager.getConnection("jdbc:sqlrite:" + location);
    }

    static Db memory(String... statements) throws SQLException {
        Db db = new Db(":memory:");
        for (String sql : statements) {
            db.run(sql);
        }
        return db;
    }

    /** A fresh path among the files that are given to the independent format checker. */
    static Path checkedFile(String name) throws IOException {
        Path file = Files.createDirectories(Path.of("target", "format-check")).resolve("search-" + name + ".sqlrite");
        Files.deleteIfExists(file);
        Files.deleteIfExists(Path.of(file + "-wal"));
        return file;
    }

    void run(String sql, Object... parameters) throws SQLException {
        try (PreparedStatement statement = prepare(sql, parameters)) {
            statement.execute();
        }
    }

    List<List<Object>> rows(String sql, Object... parameters) throws SQLException {
        try (PreparedStatement statement = prepare(sql, parameters);
                ResultSet result = statement.executeQuery()) {
            List<List<Object>> rows = new ArrayList<>();
            while (result.next()) {
                List<Object> row = new ArrayList<>();
                for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                    row.add(result.getObject(i));
                }
                rows.add(row);
            }
            return rows;
        }
    }

    /** The first column, as integers. */
    List<Long> ids(String sql, Object... parameters) throws SQLException {
        return rows(sql, parameters).stream()
                .map(row -> ((Number) row.get(0)).longValue())
                .toList();
    }

    Object value(String sql, Object... parameters) throws SQLException {
        return rows(sql, parameters).get(0).get(0);
    }

    String plan(String sql, Object... parameters) throws SQLException {
        return rows("EXPLAIN QUERY PLAN " + sql, parameters).toString();
    }

    void assertSound() throws SQLException {
        assertEquals(List.of(List.of("ok")), rows("PRAGMA integrity_check"));
    }

    void assertRefused(String message, String sql, Object... parameters) {
        SQLException error = assertThrows(SQLException.class, () -> run(sql, parameters));
        assertTrue(error.getMessage().contains(message), error.getMessage());
    }

    private PreparedStatement prepare(String sql, Object[] parameters) throws SQLException {
        PreparedStatement statement = connection.prepareStatement(sql);
        for (int i = 0; i < parameters.length; i++) {
            statement.setObject(i + 1, parameters[i]);
        }
        return statement;
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
