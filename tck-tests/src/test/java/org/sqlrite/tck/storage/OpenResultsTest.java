package org.sqlrite.tck.storage;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.sqlrite.tck.Sql;
import org.sqlrite.tck.TestDatabase;

class OpenResultsTest {
    private static final int ROWS = 40;

    @RegisterExtension
    final TestDatabase db = TestDatabase.file();

    private record Open(ResultSet result, long[] expected) {}

    /** The cache is too small to help, so old pages must be found wherever checkpoints have put them. */
    @Test
    void hundredsOfResultsEachKeepTheirOwnCommit() throws SQLException {
        Connection connection = db.connect("synchronous=normal&cache_size=2&wal_autocheckpoint=30");
        Sql.run(connection, "CREATE TABLE t (id INTEGER PRIMARY KEY, n INTEGER, padding TEXT)");
        Sql.update(
                connection,
                "INSERT INTO t SELECT value, 0, printf('%.900c', 'x') FROM generate_series(0, ?)",
                ROWS - 1);
        Random random = new Random(1);
        long[] model = new long[ROWS];
        List<Open> open = new ArrayList<>();
        for (int commit = 1; commit <= 2000; commit++) {
            int id = random.nextInt(1 + random.nextInt(ROWS));
            model[id] = commit;
            Sql.update(connection, "UPDATE t SET n = ? WHERE id = ?", commit, id);
            if (random.nextInt(3) == 0) {
                open.add(new Open(connection.createStatement().executeQuery("SELECT n FROM t"), model.clone()));
            }
            if (!open.isEmpty() && random.nextInt(20) == 0) {
                check(open.remove(random.nextInt(open.size())));
            }
        }
        for (Open each : open) {
            check(each);
        }
    }

    private static void check(Open open) throws SQLException {
        assertEquals(Arrays.stream(open.expected).mapToObj(Long::toString).toList(), TestDatabase.rows(open.result));
    }
}
