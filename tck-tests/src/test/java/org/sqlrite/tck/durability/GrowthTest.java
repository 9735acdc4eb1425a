package org.sqlrite.tck.durability;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.ResultSet;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.tck.Fixtures;
import org.sqlrite.tck.Sql;
import org.sqlrite.tck.TestDatabase;

/** The files stay as small as their contents, whoever is reading. */
class GrowthTest {
    @RegisterExtension
    final TestDatabase db = TestDatabase.file();

    private long size() throws IOException {
        return Files.size(db.path()) + Files.size(Fixtures.wal(db.path()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"format=compatible", "format=extended", "journal_mode=mvcc"})
    void cyclesOfInsertAndDeleteLevelOffUnderOverlappingReaders(String options) throws Exception {
        Connection writer = db.connect(options + "&synchronous=normal");
        Sql.run(writer, "CREATE TABLE t (id INTEGER PRIMARY KEY, body TEXT UNIQUE)");
        writer.setAutoCommit(false);
        Deque<ResultSet> readers = new ArrayDeque<>();
        long[] largest = new long[2];
        for (int cycle = 0; cycle < 100; cycle++) {
            Sql.update(
                    writer,
                    "INSERT INTO t (body) SELECT printf('%d %0400d', ?, value) FROM generate_series(1, 60)",
                    cycle);
            writer.commit();
            readers.add(db.connection().createStatement().executeQuery("SELECT CAST(body AS INTEGER) FROM t"));
            Sql.run(writer, "DELETE FROM t WHERE id > 0");
            writer.commit();
            if (readers.size() > 5) {
                assertEquals(Collections.nCopies(60, Integer.toString(cycle - 5)), TestDatabase.rows(readers.remove()));
            }
            largest[cycle / 50] = Math.max(largest[cycle / 50], size());
        }
        assertTrue(largest[1] < largest[0] * 1.1, Arrays.toString(largest));
        long before = size();
        db.query("SELECT * FROM t ORDER BY body");
        assertEquals(before, size());
    }

    @Test
    void vacuumShrinksTheFileWhileAPoolIsReadingIt() throws Exception {
        try (HikariDataSource pool = new HikariDataSource()) {
            pool.setJdbcUrl(db.url("cache_size=4"));
            try (Connection reader = pool.getConnection();
                    Connection writer = pool.getConnection()) {
                Sql.run(
                        writer,
                        "CREATE TABLE t AS SELECT value AS n, printf('%0900d', value) AS body FROM generate_series(1, 1000)");
                ResultSet old = reader.createStatement().executeQuery("SELECT n FROM t");
                Sql.run(writer, "DELETE FROM t WHERE n > 3", "VACUUM");
                assertTrue(size() < 20_000, "size " + size());
                assertEquals(1000, TestDatabase.rows(old).size());
                assertEquals(3, Sql.number(reader, "SELECT count(*) FROM t"));
            }
        }
    }
}
