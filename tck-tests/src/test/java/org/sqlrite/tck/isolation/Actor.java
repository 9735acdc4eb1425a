package org.sqlrite.tck.isolation;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.sqlrite.tck.Sql;
import org.sqlrite.tck.TestDatabase;

/** A connection with auto-commit off and a thread of its own, whose statements a test can leave waiting. */
final class Actor {
    private static final AtomicInteger NUMBERS = new AtomicInteger();

    private final String name = "actor " + NUMBERS.incrementAndGet();
    private final Connection connection;
    private final Connection observer;
    private final ExecutorService thread;
    private Future<String> last;

    Actor(TestDatabase db, int level) throws SQLException {
        connection = db.connect("busy_timeout=60000");
        connection.setTransactionIsolation(level);
        connection.setAutoCommit(false);
        observer = db.connect();
        thread = Executors.newSingleThreadExecutor(task -> {
            Thread own = new Thread(task, name);
            own.setDaemon(true);
            return own;
        });
    }

    /**
     * Runs the statement after those before it. The answer is its rows joined by {@code ;}, its update count, the SQLState
     * of its error, or {@code waits} once it or an earlier one is waiting for a lock.
     */
    String run(String sql) throws Exception {
        last = thread.submit(() -> {
            try (Statement statement = connection.createStatement()) {
                return statement.execute(sql)
                        ? String.join(";", TestDatabase.rows(statement.getResultSet()))
                        : "" + statement.getUpdateCount();
            } catch (SQLException e) {
                return e.getSQLState();
            }
        });
        return outcome();
    }

    /** The answer to the last statement, as it is now. */
    String outcome() throws ExecutionException, InterruptedException, SQLException {
        while (true) {
            try {
                return last.get(2, TimeUnit.MILLISECONDS);
            } catch (TimeoutException busy) {
                if (Sql.number(
                                observer,
                                "SELECT count(*) FROM pragma_transactions WHERE thread = ? AND state = 'waiting'",
                                name)
                        > 0) {
                    return "waits";
                }
            }
        }
    }

    void stop() {
        thread.shutdownNow();
    }
}
