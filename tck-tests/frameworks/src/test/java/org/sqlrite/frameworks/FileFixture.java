package org.sqlrite.frameworks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a database file of its own, and checks the file afterwards. */
public abstract class FileFixture {
    @TempDir
    protected Path folder;

    protected final String url() {
        return "jdbc:sqlrite:" + folder.resolve("test.sqlrite");
    }

    /** Runs a script on a connection of its own. */
    protected final void run(String script) throws SQLException {
        try (Connection db = DriverManager.getConnection(url())) {
            db.createStatement().execute(script);
        }
    }

    /** The committed rows of a query, each with its values joined by {@code |}. */
    protected final List<String> query(String sql) throws SQLException {
        try (Connection db = DriverManager.getConnection(url())) {
            ResultSet result = db.createStatement().executeQuery(sql);
            List<String> rows = new ArrayList<>();
            while (result.next()) {
                StringJoiner row = new StringJoiner("|");
                for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                    row.add(result.getString(i));
                }
                rows.add(row.toString());
            }
            return rows;
        }
    }

    /** The names of the tables, views and triggers. */
    protected final List<String> objects() throws SQLException {
        return query(
                "SELECT lower(name) FROM sqlite_master WHERE type <> 'index' AND name NOT LIKE 'sqlite%' ORDER BY 1");
    }

    /** The SQLState with which a statement fails. */
    protected final String failure(String sql) {
        return assertThrows(SQLException.class, () -> run(sql)).getSQLState();
    }

    /** The jar that the build makes before these tests run. */
    protected static Path selfContainedJar() {
        Path jar = Path.of("../../driver/target/sqlrite-jdbc-all.jar").toAbsolutePath();
        assumeTrue(Files.exists(jar), "the jar is built by mvn verify");
        return jar;
    }

    @AfterEach
    protected final void theFileIsSound() throws SQLException {
        assertEquals(List.of("ok"), query("PRAGMA integrity_check"));
    }
}
