package org.sqlrite.tck.storage;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SchemaCostTest {
    private static final com.sun.management.ThreadMXBean THREADS =
            (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"auto", "extended"})
    void aTableAndItsIndexCostAboutTheSameAmongAHundredTablesAndAmongEightHundred(String format) throws SQLException {
        try (Connection db = DriverManager.getConnection("jdbc:sqlrite:" + folder.resolve("db") + "?format=" + format);
                Statement statement = db.createStatement()) {
            db.setAutoCommit(false);
            long[] bytes = new long[8];
            for (int i = 0; i < 800; i++) {
                long before = THREADS.getCurrentThreadAllocatedBytes();
                String parent = format.equals("auto") ? "" : " REFERENCES t" + i / 2;
                statement.execute(
                        "CREATE TABLE t" + i + " (id INTEGER PRIMARY KEY, a TEXT UNIQUE, b REAL" + parent + ")");
                statement.execute("CREATE TABLE brief (x INTEGER" + parent + ")");
                statement.execute("DROP TABLE brief");
                statement.execute("CREATE INDEX i" + i + " ON t" + i + " (b)");
                bytes[i / 100] += THREADS.getCurrentThreadAllocatedBytes() - before;
            }
            assertTrue(bytes[7] < 1.25 * bytes[1], bytes[1] / 100 + " bytes for each, then " + bytes[7] / 100);
        }
    }
}
