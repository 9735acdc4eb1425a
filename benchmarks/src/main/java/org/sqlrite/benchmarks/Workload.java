package org.sqlrite.benchmarks;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import javax.sql.DataSource;

/** Each thing that is timed. Those up to {@link #INSERT_FULL_THREADS} make up the headline figure. */
public enum Workload {
    READ_BY_KEY("Read by key, 100,000 rows", Dataset.ACCOUNTS, 1),
    READ_PREPARING("The same, preparing each time", Dataset.ACCOUNTS, 1),
    UNIQUE_INDEX("Look-up by unique index", Dataset.ACCOUNTS, 1),
    INDEX_RANGE("Index range of 1,000 rows", Dataset.ACCOUNTS, 1),
    FILTERED_SUM("Filtered SUM of 1 million rows", Dataset.SALES, 1),
    GROUP_1000("GROUP BY, 1 million rows in 1,000 groups", Dataset.SALES, 1),
    JOIN("Join of 100,000 by 100,000 on a key", Dataset.ACCOUNTS, 1),
    BATCH("Batch insert, per row", Dataset.EMPTY, Writes.BATCH_ROWS),
    INSERT_NORMAL("Auto-commit insert, synchronous=normal", Dataset.EMPTY, 1),
    MIXED("Half reads, half auto-commit updates, normal", Dataset.ACCOUNTS, 2),
    INSERT_FULL("Auto-commit insert, synchronous=full", Dataset.EMPTY, 1),
    INSERT_FULL_THREADS("The same from 8 threads, per insert", Dataset.EMPTY, 1),
    INSERT_NORMAL_EXTENDED("Extended format: auto-commit insert, normal", INSERT_NORMAL, Workload.EXTENDED),
    MIXED_EXTENDED("Extended format: half reads, half updates", MIXED, Workload.EXTENDED),
    INSERT_FULL_EXTENDED("Extended format: auto-commit insert, full", INSERT_FULL, Workload.EXTENDED),
    INSERT_NORMAL_PARALLEL("The insert at normal, with writers=parallel", INSERT_NORMAL, Workload.PARALLEL),
    BATCH_PARALLEL("The batch insert, with writers=parallel", BATCH, "&writers=parallel"),
    PAUSING("8 writers that pause 1 ms in each transaction, parallel", Dataset.ACCOUNTS, 1),
    GROUP_10("GROUP BY in 10 groups", Dataset.SALES, 1),
    GROUP_100000("GROUP BY in 100,000 groups", Dataset.SALES, 1),
    BATCH_INDEXED("Batch insert with two indexes, per row", Dataset.EMPTY, Writes.BATCH_ROWS),
    SCRIPT("100,000 literal INSERTs, per row", Dataset.EMPTY, Writes.SCRIPT_ROWS),
    SHOP("TPC-C-like mix, 4 threads on a pool", Dataset.SHOP, 1),
    SHOP_EXTENDED("The same, extended format", SHOP, Workload.EXTENDED),
    SHOP_PARALLEL("The same, with writers=parallel", SHOP, Workload.PARALLEL),
    COLD_MILLION("Read by key, 1 million rows, cache a tenth", Dataset.MILLION, 1),
    COLD_MILLION_EXTENDED("The same, extended format", COLD_MILLION, Workload.EXTENDED),
    COLD_TEN_MILLION("Read by key, 10 million rows, cache a tenth", Dataset.TEN_MILLION, 1);

    private static final String EXTENDED = "&format=extended";
    private static final String PARALLEL = EXTENDED + "&writers=parallel";

    private static final int DEFAULT_CACHE_KIB = 64 * 1024;
    /** About a tenth of the bytes of a reading, in a file of this format or of SQLite's. */
    private static final double CACHE_BYTES_PER_READING = 3.6;

    private final String label;
    private final Dataset dataset;
    private final int units;
    /** The workload that this is with other options for SQLRite; itself if it is no variant. */
    private final Workload base;

    private final String options;

    Workload(String label, Dataset dataset, int units) {
        this.label = label;
        this.dataset = dataset;
        this.units = units;
        base = this;
        options = "";
    }

    Workload(String label, Workload base, String options) {
        this.label = label;
        dataset = base.dataset;
        units = base.units;
        this.base = base;
        this.options = options;
    }

    private String options() {
        return this == PAUSING ? PARALLEL : options;
    }

    boolean isExtended() {
        return options().contains(EXTENDED);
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

    boolean isHeadline() {
        return compareTo(INSERT_FULL_THREADS) <= 0;
    }

    private boolean isDurable() {
        return base == INSERT_FULL || base == INSERT_FULL_THREADS;
    }

    boolean writes() {
        return dataset == Dataset.EMPTY || base == MIXED || base == SHOP || base == PAUSING;
    }

    List<Engine> engines() {
        return isDurable() ? List.of(Engine.SQLRITE, Engine.SQLITE) : List.of(Engine.values());
    }

    int threads() {
        return base == INSERT_FULL_THREADS || base == PAUSING ? 8 : base == SHOP ? 4 : 1;
    }

    String url(Engine engine, Path folder) {
        boolean cold = base == COLD_MILLION || base == COLD_TEN_MILLION;
        long cache = cold ? (long) (dataset.rows() * CACHE_BYTES_PER_READING / 1024) : DEFAULT_CACHE_KIB;
        return engine.url(folder, isDurable() ? "full" : "normal", cache, options());
    }

    /** Where to build its dataset. */
    String buildUrl(Engine engine, Path folder) {
        return engine.url(folder, "normal", DEFAULT_CACHE_KIB, isExtended() ? EXTENDED : "");
    }

    /** The work for one thread, which has {@code db} to itself. */
    Operation operation(Connection db, DataSource pool) throws SQLException {
        return switch (base) {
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
            default -> throw new IllegalStateException(base + " is a variant");
        };
    }

    /** A query of one number that sums up what the workload has written. */
    String digest() {
        return switch (dataset) {
            case EMPTY ->
                "SELECT sum(id + kind + length(name) + 2 * weight) FROM "
                        + (this == BATCH_INDEXED ? "indexed" : "events");
            case ACCOUNTS -> "SELECT sum(balance) FROM accounts";
            case SHOP ->
                "SELECT (SELECT sum(quantity) FROM stock) + (SELECT sum(amount) FROM order_lines) + (SELECT sum(balance) FROM customers)";
            default -> "SELECT 0";
        };
    }
}
