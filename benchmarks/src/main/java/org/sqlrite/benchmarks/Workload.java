package org.sqlrite.benchmarks;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.EnumSet;
import java.util.Set;
import javax.sql.DataSource;

/** Each thing that is timed. */
public enum Workload {
    READ_BY_KEY(Suite.BASIC, "Read by key, 100,000 rows", Dataset.ACCOUNTS, 1),
    READ_PREPARING(Suite.BASIC, "The same, preparing each time", Dataset.ACCOUNTS, 1),
    UNIQUE_INDEX(Suite.BASIC, "Look-up by unique index", Dataset.ACCOUNTS, 1),
    INDEX_RANGE(Suite.BASIC, "Index range of 1,000 rows", Dataset.ACCOUNTS, 1),
    FILTERED_SUM(Suite.BASIC, "Filtered SUM of 1 million rows", Dataset.SALES, 1),
    GROUP_1000(Suite.BASIC, "GROUP BY, 1 million rows in 1,000 groups", Dataset.SALES, 1),
    JOIN(Suite.BASIC, "Join of 100,000 by 100,000 on a key", Dataset.ACCOUNTS, 1),
    BATCH(Suite.BASIC, "Batch insert, per row", Dataset.EMPTY, Writes.BATCH_ROWS),
    INSERT_NORMAL(Suite.BASIC, "Auto-commit insert, synchronous=normal", Dataset.EMPTY, 1),
    MIXED(Suite.BASIC, "Half reads, half auto-commit updates, normal", Dataset.ACCOUNTS, 2),
    INSERT_FULL(Suite.BASIC, "Auto-commit insert, synchronous=full", Dataset.EMPTY, 1),
    INSERT_FULL_THREADS(Suite.BASIC, "The same from 8 threads, per insert", Dataset.EMPTY, 1),
    NEW_SCHEMA(Suite.APPLICATION, "A new memory database with 40 tables", Dataset.NONE, 1),
    NEW_TEXT(Suite.APPLICATION, "A query whose text is new each time", Dataset.ORDERS, 1),
    NEW_LABEL(Suite.APPLICATION, "The same, with a new label besides new literals", Dataset.ORDERS, 1),
    DEEP_PAGE(Suite.APPLICATION, "ORDER BY time DESC, id LIMIT 20 OFFSET 5000", Dataset.ORDERS, 1),
    TRANSACTION(Suite.APPLICATION, "A transaction of one insert and one update", Dataset.ORDERS, 1),
    LIKE(Suite.APPLICATION, "LIKE '%word%' over all rows", Dataset.ORDERS, 1),
    ROW_NUMBER(Suite.APPLICATION, "row_number() over two large partitions", Dataset.ORDERS, 1),
    MEMORY_INSERT(Suite.APPLICATION, "Single inserts in memory", Dataset.NONE, Orders.MEMORY_ROWS),
    UPDATE_MANY(Suite.APPLICATION, "An UPDATE of 20,000 rows", Dataset.ORDERS, 1),
    COUNT_BY_TEXT(Suite.APPLICATION, "count(*) by a text column", Dataset.ORDERS, 1),
    BY_LABEL(Suite.APPLICATION, "Twenty joined rows read by label", Dataset.ORDERS, 1),
    LOAD(Suite.APPLICATION, "A load with all the indexes, per row", Dataset.NONE, Orders.ROWS),
    PAUSING(Suite.OTHER, "8 writers that pause 1 ms in each transaction", Dataset.ACCOUNTS, 1),
    SHOP(Suite.OTHER, "TPC-C-like mix, 4 threads on a pool", Dataset.SHOP, 1),
    GROUP_10(Suite.OTHER, "GROUP BY in 10 groups", Dataset.SALES, 1),
    GROUP_100000(Suite.OTHER, "GROUP BY in 100,000 groups", Dataset.SALES, 1),
    BATCH_INDEXED(Suite.OTHER, "Batch insert with two indexes, per row", Dataset.EMPTY, Writes.BATCH_ROWS),
    SCRIPT(Suite.OTHER, "100,000 literal INSERTs, per row", Dataset.EMPTY, Writes.SCRIPT_ROWS),
    COLD_MILLION(Suite.OTHER, "Read by key, 1 million rows, cache a tenth", Dataset.MILLION, 1),
    COLD_TEN_MILLION(Suite.OTHER, "The same, 10 million rows", Dataset.TEN_MILLION, 1);

    private static final int DEFAULT_CACHE_KIB = 64 * 1024;
    /** About a tenth of the bytes of a reading, in a file of this format or of SQLite's. */
    private static final double CACHE_BYTES_PER_READING = 3.6;

    private final Suite suite;
    private final String label;
    private final Dataset dataset;
    private final int units;

    Workload(Suite suite, String label, Dataset dataset, int units) {
        this.suite = suite;
        this.label = label;
        this.dataset = dataset;
        this.units = units;
    }

    Suite suite() {
        return suite;
    }

    String label() {
        return label;
    }

    Dataset dataset() {
        return dataset;
    }

    /** The rows or statements in one run of its operation, by which its time is divided. */
    int units() {
        return units;
    }

    private boolean isDurable() {
        return this == INSERT_FULL || this == INSERT_FULL_THREADS;
    }

    boolean writes() {
        return !dataset.isPrebuilt()
                || EnumSet.of(MIXED, SHOP, PAUSING, TRANSACTION, UPDATE_MANY).contains(this);
    }

    Set<Engine> engines() {
        Set<Engine> engines = EnumSet.of(this == PAUSING ? Engine.SQLRITE_PARALLEL : Engine.SQLRITE, Engine.SQLITE);
        if (!isDurable()) {
            engines.add(Engine.H2);
        }
        if (suite == Suite.BASIC || this == COLD_MILLION) {
            engines.add(Engine.SQLRITE_PLAIN);
        }
        if (this == BATCH || this == INSERT_NORMAL || this == SHOP) {
            engines.add(Engine.SQLRITE_PARALLEL);
        }
        return engines;
    }

    int threads() {
        return this == INSERT_FULL_THREADS || this == PAUSING ? 8 : this == SHOP ? 4 : 1;
    }

    String url(Engine engine, Path folder) {
        boolean cold = this == COLD_MILLION || this == COLD_TEN_MILLION;
        long cache = cold ? (long) (dataset.rows() * CACHE_BYTES_PER_READING / 1024) : DEFAULT_CACHE_KIB;
        return engine.url(folder, isDurable() ? "full" : "normal", cache);
    }

    /** With the settings of most workloads. */
    static String plainUrl(Engine engine, Path folder) {
        return engine.url(folder, "normal", DEFAULT_CACHE_KIB);
    }

    /** The work for one thread, which has {@code db} to itself. */
    Operation operation(Connection db, DataSource pool, Engine engine, Path folder) throws SQLException {
        return switch (this) {
            case READ_BY_KEY -> Reads.byKey(db);
            case READ_PREPARING -> Reads.byKeyPreparing(db);
            case UNIQUE_INDEX -> Reads.byUniqueIndex(db);
            case INDEX_RANGE -> Reads.indexRange(db);
            case FILTERED_SUM -> Reads.filteredSum(db);
            case GROUP_10 -> Reads.groupBy(db, "region");
            case GROUP_1000 -> Reads.groupBy(db, "store");
            case GROUP_100000 -> Reads.groupBy(db, "buyer");
            case JOIN -> Reads.join(db);
            case BATCH -> Writes.batch(db, "events");
            case BATCH_INDEXED -> Writes.batch(db, "indexed");
            case INSERT_NORMAL, INSERT_FULL, INSERT_FULL_THREADS -> Writes.single(db);
            case PAUSING -> Writes.pausing(db);
            case MIXED -> Writes.mixed(db);
            case SCRIPT -> Writes.script(db);
            case SHOP -> new Shop(pool);
            case COLD_MILLION, COLD_TEN_MILLION -> Reads.coldRead(db, dataset);
            case NEW_SCHEMA -> ApplicationWork.newSchema(engine.memoryUrl());
            case NEW_TEXT -> ApplicationWork.newText(db, 1);
            case NEW_LABEL -> ApplicationWork.newText(db, 1_000_000);
            case DEEP_PAGE -> ApplicationWork.deepPage(db);
            case TRANSACTION -> ApplicationWork.transaction(db);
            case LIKE -> ApplicationWork.like(db);
            case ROW_NUMBER -> ApplicationWork.rowNumber(db);
            case MEMORY_INSERT -> ApplicationWork.memoryInserts(engine.memoryUrl());
            case UPDATE_MANY -> ApplicationWork.updateMany(db);
            case COUNT_BY_TEXT -> ApplicationWork.countByText(db);
            case BY_LABEL -> ApplicationWork.byLabel(db);
            case LOAD -> ApplicationWork.load(engine, folder);
        };
    }

    /** A query of one number that sums up what the workload has written. */
    String digest() {
        return switch (dataset) {
            case EMPTY ->
                "SELECT sum(id + kind + length(name) + 2 * weight) FROM "
                        + (this == BATCH_INDEXED ? "indexed" : "events");
            case ACCOUNTS -> "SELECT sum(balance) FROM accounts";
            case ORDERS -> Orders.DIGEST;
            case SHOP ->
                "SELECT (SELECT sum(quantity) FROM stock) + (SELECT sum(amount) FROM order_lines) + (SELECT sum(balance) FROM customers)";
            default -> "SELECT 0";
        };
    }
}
