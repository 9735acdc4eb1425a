package org.sqlrite.benchmarks;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.SplittableRandom;

/** The contents that a workload starts from. Each is built once for each engine, and copied for each run. */
enum Dataset {
    /** Tables with no rows, made afresh so that they can be in either format. */
    EMPTY,
    /** For a workload that makes its own databases. */
    NONE,
    ORDERS,
    ACCOUNTS,
    SALES,
    SHOP,
    MILLION,
    TEN_MILLION;

    static final int ACCOUNT_ROWS = 100_000;
    static final int SALE_ROWS = 1_000_000;
    static final int DISTRICTS = 20;
    static final int CUSTOMERS = 30_000;
    static final int ITEMS = 20_000;

    private static final int BATCH = 10_000;

    /** The rows of a table, by their number from 1. */
    private interface Rows {
        Object[] row(int number, SplittableRandom random);
    }

    boolean isPrebuilt() {
        return this != EMPTY && this != NONE;
    }

    int rows() {
        return this == TEN_MILLION ? 10 * SALE_ROWS : SALE_ROWS;
    }

    void build(Connection db) throws SQLException {
        switch (this) {
            case EMPTY ->
                execute(
                        db,
                        "CREATE TABLE events (id INTEGER PRIMARY KEY, kind INTEGER, name VARCHAR(40), weight DOUBLE)",
                        "CREATE TABLE indexed (id INTEGER PRIMARY KEY, kind INTEGER, name VARCHAR(40), weight DOUBLE)",
                        "CREATE INDEX indexed_kind ON indexed (kind)",
                        "CREATE INDEX indexed_name ON indexed (name)");
            case NONE -> {}
            case ORDERS -> Orders.load(db);
            case ACCOUNTS -> accounts(db);
            case SALES ->
                fill(
                        db,
                        "sales (id INTEGER PRIMARY KEY, region INTEGER, store INTEGER, buyer INTEGER, amount INTEGER, note VARCHAR(40))",
                        SALE_ROWS,
                        (n, random) -> new Object[] {
                            n,
                            random.nextInt(10),
                            random.nextInt(1000),
                            random.nextInt(100_000),
                            random.nextInt(10_000),
                            "sale " + n
                        });
            case SHOP -> shop(db);
            case MILLION, TEN_MILLION ->
                fill(db, "readings (id INTEGER PRIMARY KEY, amount INTEGER, note VARCHAR(40))", rows(), (n, random) ->
                        new Object[] {n, random.nextInt(10_000), "reading number " + n});
        }
    }

    private static void accounts(Connection db) throws SQLException {
        fill(
                db,
                "accounts (id INTEGER PRIMARY KEY, email VARCHAR(40), score INTEGER, name VARCHAR(40), balance INTEGER)",
                ACCOUNT_ROWS,
                (n, random) -> new Object[] {
                    n, email(n), n * 7919 % ACCOUNT_ROWS, "Account holder " + n, random.nextInt(10_000)
                });
        fill(db, "payments (id INTEGER PRIMARY KEY, account INTEGER, amount INTEGER)", ACCOUNT_ROWS, (n, random) ->
                new Object[] {n, 1 + random.nextInt(ACCOUNT_ROWS), random.nextInt(10_000)});
        execute(
                db,
                "CREATE UNIQUE INDEX accounts_email ON accounts (email)",
                "CREATE INDEX accounts_score ON accounts (score)");
    }

    private static void shop(Connection db) throws SQLException {
        fill(db, "districts (id INTEGER PRIMARY KEY, next_order INTEGER, takings INTEGER)", DISTRICTS, (n, random) ->
                new Object[] {n, 1, 0});
        fill(
                db,
                "customers (id INTEGER PRIMARY KEY, name VARCHAR(40), balance INTEGER, payments INTEGER)",
                CUSTOMERS,
                (n, random) -> new Object[] {n, "Customer " + n, 0, 0});
        fill(
                db,
                "stock (id INTEGER PRIMARY KEY, name VARCHAR(40), price INTEGER, quantity INTEGER)",
                ITEMS,
                (n, random) -> new Object[] {n, "Item " + n, 1 + random.nextInt(100), 10 + random.nextInt(90)});
        execute(
                db,
                "CREATE TABLE orders (id INTEGER PRIMARY KEY, customer INTEGER, delivered INTEGER)",
                "CREATE INDEX orders_customer ON orders (customer)",
                "CREATE TABLE order_lines (id INTEGER PRIMARY KEY, order_id INTEGER, item INTEGER, amount INTEGER)",
                "CREATE INDEX lines_order ON order_lines (order_id)");
    }

    static String email(int account) {
        return "user" + account + "@example.org";
    }

    static void execute(Connection db, String... statements) throws SQLException {
        try (Statement statement = db.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        }
    }

    private static void fill(Connection db, String definition, int count, Rows rows) throws SQLException {
        execute(db, "CREATE TABLE " + definition);
        SplittableRandom random = new SplittableRandom(1);
        String marks = definition.replaceAll("[^,]", "").replace(",", "?, ") + "?";
        db.setAutoCommit(false);
        try (PreparedStatement insert = db.prepareStatement(
                "INSERT INTO " + definition.substring(0, definition.indexOf(' ')) + " VALUES (" + marks + ")")) {
            for (int number = 1; number <= count; number++) {
                Object[] row = rows.row(number, random);
                for (int i = 0; i < row.length; i++) {
                    insert.setObject(i + 1, row[i]);
                }
                insert.addBatch();
                if (number % BATCH == 0 || number == count) {
                    insert.executeBatch();
                    db.commit();
                }
            }
        }
        db.setAutoCommit(true);
    }
}
