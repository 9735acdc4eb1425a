package org.sqlrite.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;

/** Work shaped like an ORM application's, on {@link Orders}. Each statement is prepared anew, as ORMs do. */
final class ApplicationWork {
    private static final int TABLES = 40;
    private static final int UPDATED_ROWS = 20_000;
    private static final String JOINED = "SELECT o.id, o.reference, o.status, o.placed_at, o.total, c.name"
            + " FROM orders o JOIN customers c ON c.id = o.customer_id";

    private ApplicationWork() {}

    /** What each test of an application does first. */
    static Operation newSchema(String url) {
        return random -> {
            try (Connection db = DriverManager.getConnection(url)) {
                for (int i = 0; i < TABLES; i++) {
                    Dataset.execute(
                            db,
                            "CREATE TABLE t" + i + " (id INTEGER PRIMARY KEY, code VARCHAR(20) NOT NULL UNIQUE,"
                                    + " name VARCHAR(100), amount DECIMAL(12, 2), created TIMESTAMP,"
                                    + " parent INTEGER REFERENCES t" + i / 2 + " (id))",
                            "CREATE INDEX t" + i + "_parent ON t" + i + " (parent)",
                            "CREATE INDEX t" + i + "_name ON t" + i + " (name, created)");
                }
                return numbers(db, "SELECT count(*) FROM t" + (TABLES - 1));
            }
        };
    }

    /** The literals differ, and there are that many labels for a column, as when a query builder numbers its aliases. */
    static Operation newText(Connection db, int labels) {
        return random -> numbers(
                db,
                "SELECT o.id, length(c.name) AS n" + random.nextInt(labels)
                        + " FROM orders o JOIN customers c ON c.id = o.customer_id WHERE o.id = "
                        + (1 + random.nextInt(Orders.ROWS)) + " AND o.total > " + random.nextInt(100)
                        + " AND o.status <> 'x" + random.nextInt(1000) + "'");
    }

    static Operation deepPage(Connection db) {
        return random -> numbers(
                db,
                "SELECT id, length(reference) FROM orders ORDER BY placed_at DESC, id LIMIT 20 OFFSET ?",
                4900 + random.nextInt(200));
    }

    static Operation transaction(Connection db) {
        int[] ids = {Orders.ROWS};
        return random -> {
            db.setAutoCommit(false);
            int customer;
            try (PreparedStatement insert = db.prepareStatement(Orders.INSERT)) {
                customer = Orders.bind(insert, ++ids[0], random);
                insert.executeUpdate();
            }
            int rows = update(db, "UPDATE customers SET orders = orders + 1 WHERE id = ?", customer);
            db.commit();
            db.setAutoCommit(true);
            return rows;
        };
    }

    static Operation like(Connection db) {
        int[] runs = {0};
        return random -> numbers(
                db,
                "SELECT count(*) FROM orders WHERE note LIKE ?",
                "%" + Orders.WORDS.get(runs[0]++ % Orders.WORDS.size()) + "%");
    }

    static Operation rowNumber(Connection db) {
        int[] runs = {0};
        return random -> numbers(
                db,
                "SELECT sum(id) FROM (SELECT id, row_number() OVER (PARTITION BY express ORDER BY total DESC, id) AS n"
                        + " FROM orders WHERE id > ?) ranked WHERE n <= 100",
                runs[0]++ % 100);
    }

    static Operation memoryInserts(String url) {
        return random -> {
            try (Connection db = DriverManager.getConnection(url)) {
                Orders.create(db);
                for (int id = 1; id <= Orders.MEMORY_ROWS; id++) {
                    try (PreparedStatement insert = db.prepareStatement(Orders.INSERT)) {
                        Orders.bind(insert, id, random);
                        insert.executeUpdate();
                    }
                }
                return numbers(db, "SELECT count(*), max(customer_id) FROM orders");
            }
        };
    }

    static Operation updateMany(Connection db) {
        return random -> {
            int from = random.nextInt(Orders.ROWS - UPDATED_ROWS);
            return update(
                    db,
                    "UPDATE orders SET total = total + 1, version = version + 1 WHERE id > ? AND id <= ?",
                    from,
                    from + UPDATED_ROWS);
        };
    }

    static Operation countByText(Connection db) {
        int[] runs = {0};
        return random -> numbers(
                db,
                "SELECT length(status), count(*) FROM orders WHERE version > -? GROUP BY status",
                1 + runs[0]++ % 100);
    }

    static Operation byLabel(Connection db) {
        return random -> {
            long sum = 0;
            try (PreparedStatement query = prepare(
                            db,
                            JOINED + " WHERE o.customer_id = ? ORDER BY o.id LIMIT 20",
                            1 + random.nextInt(Orders.CUSTOMERS));
                    ResultSet rows = query.executeQuery()) {
                while (rows.next()) {
                    sum += rows.getLong("id")
                            + rows.getString("reference").length()
                            + rows.getString("status").length()
                            + rows.getTimestamp("placed_at").getTime()
                            + Math.round(100 * rows.getBigDecimal("total").doubleValue())
                            + rows.getString("name").length();
                }
            }
            return sum;
        };
    }

    /** From no file to a closed one. */
    static Operation load(Engine engine, Path parent) {
        return random -> {
            try {
                Path folder = Files.createTempDirectory(parent, "load");
                try (Connection db = DriverManager.getConnection(Workload.plainUrl(engine, folder))) {
                    Orders.load(db);
                    return numbers(db, "SELECT max(id) FROM orders");
                } finally {
                    Bench.delete(folder);
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
    }

    /** The sum of the products of each row's numbers. */
    private static long numbers(Connection db, String sql, Object... parameters) throws SQLException {
        long sum = 0;
        try (PreparedStatement query = prepare(db, sql, parameters);
                ResultSet rows = query.executeQuery()) {
            int columns = rows.getMetaData().getColumnCount();
            while (rows.next()) {
                long product = 1;
                for (int column = 1; column <= columns; column++) {
                    product *= rows.getLong(column) + 1;
                }
                sum += product;
            }
        }
        return sum;
    }

    private static int update(Connection db, String sql, Object... parameters) throws SQLException {
        try (PreparedStatement statement = prepare(db, sql, parameters)) {
            return statement.executeUpdate();
        }
    }

    private static PreparedStatement prepare(Connection db, String sql, Object... parameters) throws SQLException {
        PreparedStatement statement = db.prepareStatement(sql);
        for (int i = 0; i < parameters.length; i++) {
            statement.setObject(i + 1, parameters[i]);
        }
        return statement;
    }
}
