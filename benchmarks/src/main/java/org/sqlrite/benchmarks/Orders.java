package org.sqlrite.benchmarks;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.util.List;
import java.util.SplittableRandom;
import java.util.UUID;

/** An application's orders: a foreign key, a unique text key, two more indexes, a timestamp and a decimal. */
final class Orders {
    static final int ROWS = 100_000;
    static final int MEMORY_ROWS = 20_000;
    static final int CUSTOMERS = 2000;
    static final String INSERT = "INSERT INTO orders (id, reference, customer_id, status, express, placed_at, total,"
            + " version, note) VALUES (?, ?, ?, ?, ?, ?, ?, 0, ?)";
    static final String DIGEST = "SELECT sum(id + version + length(status) + round(total * 100)) FROM orders";
    static final List<String> STATUSES = List.of("NEW", "PAID", "PACKED", "SHIPPED", "RETURNED");
    static final List<String> WORDS = List.of(("leave parcel with neighbour ring twice before noon fragile gift wrap"
                    + " please call first back door weekend only invoice separately no plastic urgent")
            .split(" "));

    private static final long FIRST_MOMENT = 1_700_000_000_000L;
    private static final int BATCH = 1000;

    private Orders() {}

    /** Makes the tables, with all the customers and no order. */
    static void create(Connection db) throws SQLException {
        Dataset.execute(
                db,
                "CREATE TABLE customers (id INTEGER PRIMARY KEY, name VARCHAR(60) NOT NULL, orders INTEGER NOT NULL)",
                "CREATE TABLE orders (id INTEGER PRIMARY KEY, reference VARCHAR(36) NOT NULL UNIQUE,"
                        + " customer_id INTEGER NOT NULL REFERENCES customers (id), status VARCHAR(12) NOT NULL,"
                        + " express INTEGER NOT NULL, placed_at TIMESTAMP NOT NULL, total DECIMAL(12, 2) NOT NULL,"
                        + " version INTEGER NOT NULL, note VARCHAR(200))",
                "CREATE INDEX orders_customer ON orders (customer_id)",
                "CREATE INDEX orders_placed ON orders (placed_at)");
        db.setAutoCommit(false);
        try (PreparedStatement insert = db.prepareStatement("INSERT INTO customers VALUES (?, ?, 0)")) {
            for (int id = 1; id <= CUSTOMERS; id++) {
                insert.setInt(1, id);
                insert.setString(2, "Customer " + id);
                insert.addBatch();
            }
            insert.executeBatch();
        }
        db.setAutoCommit(true);
    }

    /** Makes the tables and fills them, in one transaction of many batches. */
    static void load(Connection db) throws SQLException {
        create(db);
        SplittableRandom random = new SplittableRandom(1);
        db.setAutoCommit(false);
        try (PreparedStatement insert = db.prepareStatement(INSERT)) {
            for (int id = 1; id <= ROWS; id++) {
                bind(insert, id, random);
                insert.addBatch();
                if (id % BATCH == 0) {
                    insert.executeBatch();
                }
            }
        }
        db.setAutoCommit(true);
    }

    /** Sets the parameters of {@link #INSERT}, and returns the customer. */
    static int bind(PreparedStatement insert, int id, SplittableRandom random) throws SQLException {
        int customer = 1 + random.nextInt(CUSTOMERS);
        insert.setInt(1, id);
        insert.setString(2, new UUID(random.nextLong(), id).toString());
        insert.setInt(3, customer);
        insert.setString(4, STATUSES.get(random.nextInt(STATUSES.size())));
        insert.setInt(5, random.nextInt(2));
        insert.setTimestamp(6, new Timestamp(FIRST_MOMENT + 60_000L * (id + random.nextInt(1000))));
        insert.setBigDecimal(7, BigDecimal.valueOf(100 + random.nextInt(100_000), 2));
        StringBuilder note = new StringBuilder();
        for (int i = 0; i < 6; i++) {
            note.append(WORDS.get(random.nextInt(WORDS.size()))).append(' ');
        }
        insert.setString(8, note.toString());
        return customer;
    }
}
