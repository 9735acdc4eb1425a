package org.sqlrite.tck.isolation;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sqlrite.tck.ChildJvm;
import org.sqlrite.tck.Sql;

/** A transaction with far more rows than its locks and log could hold in memory, beside other commits. */
class LargeTransactionTest {
    @TempDir
    Path folder;

    @Test
    void itsLocksAndLogStayBounded() throws Exception {
        ChildJvm.run("24m", LargeTransactionTest.class, url("writers=parallel"), "200000");
    }

    @Test
    @Tag("long")
    void fiveMillionRowsFitIn128Megabytes() throws Exception {
        for (String mode : System.getProperty("large.modes", "writers=parallel writers=serial journal_mode=mvcc")
                .split(" ")) {
            ChildJvm.run("128m", LargeTransactionTest.class, url(mode), "5000000");
        }
    }

    private String url(String mode) {
        return "jdbc:sqlrite:" + folder.resolve(mode.replace("=", "")) + "?format=extended&synchronous=normal&" + mode;
    }

    /** The rowids are not consecutive, so each takes an entry in the log. */
    public static void main(String[] arguments) throws SQLException {
        long rows = Long.parseLong(arguments[1]);
        try (Connection large = DriverManager.getConnection(arguments[0]);
                Connection small = DriverManager.getConnection(arguments[0])) {
            Sql.run(large, "CREATE TABLE t (id INTEGER PRIMARY KEY, k INTEGER UNIQUE)", "CREATE TABLE u (n INTEGER)");
            large.setAutoCommit(false);
            for (long step = 0; step < 100; step++) {
                String insert = "INSERT INTO t SELECT 2 * value, value FROM generate_series(?, ?)";
                Sql.update(large, insert, step * rows / 100 + 1, (step + 1) * rows / 100);
                Sql.run(small, "INSERT INTO u VALUES (1)");
                if (step == 10) {
                    Sql.run(large, "SAVEPOINT s", "DELETE FROM t");
                    Sql.run(small, "CREATE TABLE v (n INTEGER)");
                    assertEquals(0, Sql.number(large, "SELECT count(*) FROM t"));
                    Sql.run(large, "ROLLBACK TO s", "RELEASE s");
                }
            }
            large.commit();
            assertEquals(
                    rows * (rows + 1) / 2 + 100, Sql.number(small, "SELECT sum(k) + (SELECT count(*) FROM u) FROM t"));
            assertEquals("ok", Sql.text(small, "PRAGMA quick_check"));
        }
    }
}
