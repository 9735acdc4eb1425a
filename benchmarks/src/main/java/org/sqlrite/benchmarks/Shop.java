package org.sqlrite.benchmarks;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.SplittableRandom;
import javax.sql.DataSource;

/** A mix of transactions in the manner of TPC-C: 45% new orders, 43% payments, and 4% each of three others. */
final class Shop implements Operation {
    private static final int ORDERS_PER_DISTRICT = 1_000_000;
    private static final int MOST_LINES = 16;
    /** A district's stock is its own, and an order takes items in ascending order, so that no engine can deadlock. */
    private static final int ITEMS_PER_DISTRICT = Dataset.ITEMS / Dataset.DISTRICTS;

    private final DataSource pool;

    Shop(DataSource pool) {
        this.pool = pool;
    }

    @Override
    public long run(SplittableRandom random) throws SQLException {
        int choice = random.nextInt(100);
        int district = 1 + random.nextInt(Dataset.DISTRICTS);
        int customer = 1 + random.nextInt(Dataset.CUSTOMERS);
        int firstOrder = district * ORDERS_PER_DISTRICT;
        try (Connection db = pool.getConnection()) {
            if (choice < 4) {
                long order = query(db, "SELECT max(id) FROM orders WHERE customer = ?", customer);
                return query(db, "SELECT sum(amount) FROM order_lines WHERE order_id = ?", order);
            } else if (choice < 8) {
                long next = firstOrder + query(db, "SELECT next_order FROM districts WHERE id = ?", district);
                return query(
                        db,
                        "SELECT count(DISTINCT s.id) FROM order_lines l JOIN stock s ON s.id = l.item"
                                + " WHERE l.order_id >= ? AND l.order_id < ? AND s.quantity < 40",
                        next - 20,
                        next);
            }
            db.setAutoCommit(false);
            long result;
            if (choice < 12) {
                long next = firstOrder + query(db, "SELECT next_order FROM districts WHERE id = ?", district);
                result = update(db, "UPDATE orders SET delivered = 1 WHERE id >= ? AND id < ?", next - 10, next);
            } else if (choice < 55) {
                int amount = 1 + random.nextInt(5000);
                update(db, "UPDATE districts SET takings = takings + ? WHERE id = ?", amount, district);
                update(
                        db,
                        "UPDATE customers SET balance = balance - ?, payments = payments + 1 WHERE id = ?",
                        amount,
                        customer);
                result = query(db, "SELECT balance FROM customers WHERE id = ?", customer);
            } else {
                result = newOrder(db, district, customer, random);
            }
            db.commit();
            db.setAutoCommit(true);
            return result;
        }
    }

    private static long newOrder(Connection db, int district, int customer, SplittableRandom random)
            throws SQLException {
        update(db, "UPDATE districts SET next_order = next_order + 1 WHERE id = ?", district);
        long order = (long) district * ORDERS_PER_DISTRICT
                + query(db, "SELECT next_order - 1 FROM districts WHERE id = ?", district);
        update(db, "INSERT INTO orders VALUES (?, ?, 0)", order, customer);
        long total = 0;
        int item = (district - 1) * ITEMS_PER_DISTRICT;
        for (int line = 5 + random.nextInt(11); line > 0; line--) {
            item += 1 + random.nextInt(ITEMS_PER_DISTRICT / MOST_LINES);
            long price = query(db, "SELECT price FROM stock WHERE id = ?", item);
            update(
                    db,
                    "UPDATE stock SET quantity = CASE WHEN quantity > 12 THEN quantity - 3 ELSE quantity + 91 END WHERE id = ?",
                    item);
            update(
                    db,
                    "INSERT INTO order_lines VALUES (?, ?, ?, ?)",
                    order * MOST_LINES + line,
                    order,
                    item,
                    3 * price);
            total += price;
        }
        return total;
    }

    private static long query(Connection db, String sql, long... parameters) throws SQLException {
        try (PreparedStatement statement = prepare(db, sql, parameters);
                ResultSet rows = statement.executeQuery()) {
            return rows.next() ? rows.getLong(1) : -1;
        }
    }

    private static int update(Connection db, String sql, long... parameters) throws SQLException {
        try (PreparedStatement statement = prepare(db, sql, parameters)) {
            return statement.executeUpdate();
        }
    }

    private static PreparedStatement prepare(Connection db, String sql, long... parameters) throws SQLException {
        PreparedStatement statement = db.prepareStatement(sql);
        for (int i = 0; i < parameters.length; i++) {
            statement.setLong(i + 1, parameters[i]);
        }
        return statement;
    }
}
