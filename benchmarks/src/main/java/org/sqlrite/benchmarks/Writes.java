package org.sqlrite.benchmarks;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** The workloads that write. */
final class Writes {
    static final int BATCH_ROWS = 10_000;
    static final int SCRIPT_ROWS = 100_000;

    /** One JVM runs one workload on one engine, and its threads share these ids. */
    private static final AtomicInteger IDS = new AtomicInteger();

    private Writes() {}

    static void restartIds() {
        IDS.set(0);
    }

    static Operation batch(Connection db, String table) throws SQLException {
        PreparedStatement insert = db.prepareStatement("INSERT INTO " + table + " VALUES (?, ?, ?, ?)");
        db.setAutoCommit(false);
        return random -> {
            for (int i = 0; i < BATCH_ROWS; i++) {
                bind(insert, random).addBatch();
            }
            long rows = insert.executeBatch().length;
            db.commit();
            return rows;
        };
    }

    static Operation single(Connection db) throws SQLException {
        PreparedStatement insert = db.prepareStatement("INSERT INTO events VALUES (?, ?, ?, ?)");
        return random -> bind(insert, random).executeUpdate();
    }

    static Operation mixed(Connection db) throws SQLException {
        Operation read = Reads.byKey(db);
        PreparedStatement update = db.prepareStatement("UPDATE accounts SET balance = balance + 1 WHERE id = ?");
        return random -> {
            update.setInt(1, 1 + random.nextInt(Dataset.ACCOUNT_ROWS));
            return update.executeUpdate() + read.run(random);
        };
    }

    /** A transaction that waits for something else, as one does that calls a service, while it has a row locked. */
    static Operation pausing(Connection db) throws SQLException {
        PreparedStatement update = db.prepareStatement("UPDATE accounts SET balance = balance + 1 WHERE id = ?");
        return random -> {
            db.setAutoCommit(false);
            update.setInt(1, 1 + random.nextInt(Dataset.ACCOUNT_ROWS));
            int rows = update.executeUpdate();
            LockSupport.parkNanos(1_000_000);
            db.setAutoCommit(true);
            return rows;
        };
    }

    /** Statements that are all different, one call each, in one transaction. */
    static Operation script(Connection db) throws SQLException {
        Statement statement = db.createStatement();
        db.setAutoCommit(false);
        return random -> {
            long rows = 0;
            for (int i = 0; i < SCRIPT_ROWS; i++) {
                int kind = random.nextInt(1_000_000);
                rows += statement.executeUpdate("INSERT INTO events VALUES (" + IDS.incrementAndGet() + ", " + kind
                        + ", 'event " + kind + "', " + kind + ".5)");
            }
            db.commit();
            return rows;
        };
    }

    private static PreparedStatement bind(PreparedStatement insert, SplittableRandom random) throws SQLException {
        int kind = random.nextInt(1_000_000);
        insert.setInt(1, IDS.incrementAndGet());
        insert.setInt(2, kind);
        insert.setString(3, "event " + kind);
        insert.setDouble(4, kind + 0.5);
        return insert;
    }
}
