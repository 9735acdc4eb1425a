package org.sqlrite.benchmarks;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;

/** The workloads that only read. Each varies its parameters, so that no engine can reuse a result. */
final class Reads {
    private static final String BY_KEY = "SELECT name, balance FROM accounts WHERE id = ?";

    private Reads() {}

    static Operation byKey(Connection db) throws SQLException {
        PreparedStatement query = db.prepareStatement(BY_KEY);
        return random -> textAndNumber(query, 1 + random.nextInt(Dataset.ACCOUNT_ROWS));
    }

    static Operation byKeyPreparing(Connection db) {
        return random -> {
            try (PreparedStatement query = db.prepareStatement(BY_KEY)) {
                return textAndNumber(query, 1 + random.nextInt(Dataset.ACCOUNT_ROWS));
            }
        };
    }

    static Operation byUniqueIndex(Connection db) throws SQLException {
        PreparedStatement query = db.prepareStatement("SELECT name, balance FROM accounts WHERE email = ?");
        return random -> {
            query.setString(1, Dataset.email(1 + random.nextInt(Dataset.ACCOUNT_ROWS)));
            return textAndNumber(query);
        };
    }

    static Operation indexRange(Connection db) throws SQLException {
        PreparedStatement query =
                db.prepareStatement("SELECT name, balance FROM accounts WHERE score >= ? AND score < ?");
        return random -> {
            int low = random.nextInt(Dataset.ACCOUNT_ROWS - 1000);
            query.setInt(2, low + 1000);
            return textAndNumber(query, low);
        };
    }

    static Operation filteredSum(Connection db) throws SQLException {
        return numbers(db, "SELECT count(*), sum(amount) FROM sales WHERE store < 400 + ?");
    }

    static Operation groupBy(Connection db, String column) throws SQLException {
        return numbers(db, "SELECT " + column + ", sum(amount) FROM sales WHERE amount >= ? GROUP BY " + column);
    }

    static Operation join(Connection db) throws SQLException {
        return numbers(
                db,
                "SELECT count(*), sum(a.balance + p.amount) FROM payments p JOIN accounts a ON a.id = p.account WHERE p.amount >= ?");
    }

    static Operation coldRead(Connection db, Dataset readings) throws SQLException {
        PreparedStatement query = db.prepareStatement("SELECT note, amount FROM readings WHERE id = ?");
        return random -> textAndNumber(query, 1 + random.nextInt(readings.rows()));
    }

    static long textAndNumber(PreparedStatement query, int parameter) throws SQLException {
        query.setInt(1, parameter);
        return textAndNumber(query);
    }

    private static long textAndNumber(PreparedStatement query) throws SQLException {
        long sum = 0;
        try (ResultSet rows = query.executeQuery()) {
            while (rows.next()) {
                sum += rows.getString(1).length() + rows.getLong(2);
            }
        }
        return sum;
    }

    /** A query of two numbers whose one parameter is small, and never the same twice running. */
    private static Operation numbers(Connection db, String sql) throws SQLException {
        PreparedStatement query = db.prepareStatement(sql);
        int[] runs = {0};
        return random -> {
            query.setInt(1, runs[0]++ % 100);
            long sum = 0;
            try (ResultSet rows = query.executeQuery()) {
                while (rows.next()) {
                    sum += (rows.getLong(1) + 1) * rows.getLong(2);
                }
            }
            return sum;
        };
    }
}
