package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.sqlrite.jdbc.SqlriteConnection;
import org.sqlrite.tck.TestDatabase;

class SqlriteConnectionTest extends JdbcFixture {
    private SqlriteConnection sqlrite;

    @BeforeEach
    void items() throws SQLException {
        createItems();
        sqlrite = connection.unwrap(SqlriteConnection.class);
    }

    @Test
    void aFunctionBelongsToItsConnection() throws SQLException {
        sqlrite.createFunction("Show", -1, true, Object::toString);
        assertRows("SELECT show(id, name, NULL, 1.5) FROM item WHERE id = 1", "[1, a, null, 1.5]");
        assertState("42704", () -> TestDatabase.query(db.connect(), "SELECT show(1)"));
    }

    @Test
    void redefiningAFunctionReachesPreparedStatements() throws SQLException {
        PreparedStatement query = connection.prepareStatement("SELECT upper('a')");
        assertRows(query.executeQuery(), "A");
        sqlrite.createFunction("upper", 1, true, arguments -> LocalDate.EPOCH);
        assertRows(query.executeQuery(), "1970-01-01");
    }

    @Test
    void anAggregateWorksOverGroupsAndWindows() throws SQLException {
        sqlrite.createAggregate(
                "product", 1, () -> 1L, (product, arguments) -> product * (Long) arguments.get(0), product -> product);
        assertRows("SELECT product(id) FROM item GROUP BY id % 2", "2", "3");
        assertRows("SELECT product(id) FROM item WHERE id = 0", "1");
        assertRows("SELECT product(id) OVER (ORDER BY id ROWS 1 PRECEDING) FROM item", "1", "2", "6");
    }

    @Test
    void aCollationOrdersText() throws SQLException {
        sqlrite.createCollation("Backwards", Comparator.reverseOrder());
        assertRows("SELECT name FROM item ORDER BY name COLLATE backwards", "c", "b", "a");
        assertState("42710", () -> sqlrite.createCollation("nocase", Comparator.reverseOrder()));
    }

    @Test
    void aFunctionThatThrowsUndoesItsStatement() throws SQLException {
        sqlrite.createFunction("invert", 1, true, arguments -> 100 / (3 - (Long) arguments.get(0)));
        assertInstanceOf(
                ArithmeticException.class,
                assertState("38000", () -> db.execute("UPDATE item SET name = invert(id)"))
                        .getCause());
        assertRows("SELECT name FROM item ORDER BY id", "a", "b", "c");
    }

    @Test
    void aFunctionCannotUseOrCloseItsConnection() throws SQLException {
        sqlrite.createFunction(
                "reenter",
                0,
                false,
                arguments -> assertFails(() -> db.execute("DELETE FROM item")).getSQLState()
                        + assertFails(connection::close).getSQLState());
        assertRows("SELECT DISTINCT reenter() FROM item", "HY010HY010");
    }

    @Test
    void aBackupIsOneCommitWhileOthersWrite() throws Exception {
        db.execute("CREATE TABLE ledger (amount INT)");
        Connection writer = db.connect("synchronous=normal");
        AtomicBoolean stop = new AtomicBoolean();
        ExecutorService thread = Executors.newSingleThreadExecutor();
        CountDownLatch started = new CountDownLatch(1);
        Future<?> writing = thread.submit(() -> {
            while (!stop.get()) {
                TestDatabase.execute(
                        writer, "BEGIN", "INSERT INTO ledger VALUES (5)", "INSERT INTO ledger VALUES (-5)", "COMMIT");
                started.countDown();
            }
            return null;
        });
        try {
            assertTrue(started.await(30, TimeUnit.SECONDS));
            for (int i = 0; i < 5; i++) {
                Path copy = db.directory().resolve("copy" + i);
                sqlrite.backup(copy);
                try (Connection opened = DriverManager.getConnection("jdbc:sqlrite:" + copy)) {
                    assertEquals(List.of("0"), TestDatabase.query(opened, "SELECT sum(amount) FROM ledger"));
                    assertEquals(List.of("ok"), TestDatabase.query(opened, "PRAGMA integrity_check"));
                }
                assertFails(() -> sqlrite.backup(copy));
            }
        } finally {
            stop.set(true);
            thread.shutdown();
            writing.get();
        }
    }
}
