package org.sqlrite.benchmarks.tpch;

import io.trino.tpch.TpchColumn;
import io.trino.tpch.TpchEntity;
import io.trino.tpch.TpchTable;
import java.io.BufferedWriter;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/** Creates and fills the eight tables, with their primary keys, an index for each foreign key, and statistics. */
record Loader(Contender contender, double scale, Path data) {
    private static final int BATCH = 20_000;

    private static final Map<String, String> PRIMARY_KEYS = Map.of(
            "region", "r_regionkey",
            "nation", "n_nationkey",
            "supplier", "s_suppkey",
            "customer", "c_custkey",
            "part", "p_partkey",
            "partsupp", "ps_partkey, ps_suppkey",
            "orders", "o_orderkey",
            "lineitem", "l_orderkey, l_linenumber");

    /** The foreign keys that do not begin a primary key. */
    private static final List<String> INDEXES = List.of(
            "nation (n_regionkey)",
            "supplier (s_nationkey)",
            "customer (c_nationkey)",
            "partsupp (ps_suppkey)",
            "orders (o_custkey)",
            "lineitem (l_partkey, l_suppkey)",
            "lineitem (l_suppkey)");

    /** Loads the data, unless the folder holds a complete load. */
    void ensureLoaded() throws IOException, SQLException {
        Path folder = contender.folder(data);
        Path done = folder.resolve("loaded");
        if (Files.exists(done)) {
            return;
        }
        if (Files.exists(folder)) {
            throw new IOException(folder + " holds an unfinished load: delete it");
        }
        Files.createDirectories(folder);
        long start = System.nanoTime();
        try (Connection connection = contender.connect(data);
                Statement statement = connection.createStatement()) {
            for (TpchTable<?> table : TpchTable.getTables()) {
                statement.execute(definition(table));
                if (contender == Contender.DUCKDB) {
                    copy(table, statement);
                } else {
                    insert(table, connection);
                }
            }
            for (int i = 0; i < INDEXES.size(); i++) {
                statement.execute("CREATE INDEX fk" + i + " ON " + INDEXES.get(i));
            }
            statement.execute("ANALYZE");
        }
        Files.createFile(done);
        System.err.printf(Locale.ROOT, "Loaded %s in %.1f s%n", contender.label(), (System.nanoTime() - start) / 1e9);
    }

    private String definition(TpchTable<?> table) {
        StringJoiner columns = new StringJoiner(", ", "CREATE TABLE " + table.getTableName() + " (", ")");
        for (TpchColumn<?> column : table.getColumns()) {
            String type = switch (column.getType().getBase()) {
                case IDENTIFIER, INTEGER -> "INTEGER";
                case DOUBLE -> contender.isTyped() ? "DECIMAL(15, 2)" : "REAL";
                case DATE -> contender.isTyped() ? "DATE" : "TEXT";
                case VARCHAR ->
                    contender.isTyped()
                            ? "VARCHAR(" + column.getType().getPrecision().orElseThrow() + ")"
                            : "TEXT";
            };
            columns.add(column.getColumnName() + " " + type + " NOT NULL");
        }
        return columns.add("PRIMARY KEY (" + PRIMARY_KEYS.get(table.getTableName()) + ")")
                .toString();
    }

    private <E extends TpchEntity> void insert(TpchTable<E> table, Connection connection) throws SQLException {
        List<TpchColumn<E>> columns = table.getColumns();
        connection.setAutoCommit(false);
        try (PreparedStatement insert = connection.prepareStatement(
                "INSERT INTO " + table.getTableName() + " VALUES (?" + ", ?".repeat(columns.size() - 1) + ")")) {
            long rows = 0;
            for (E row : table.createGenerator(scale, 1, 1)) {
                for (int i = 0; i < columns.size(); i++) {
                    insert.setObject(i + 1, value(columns.get(i), row));
                }
                insert.addBatch();
                if (++rows % BATCH == 0) {
                    insert.executeBatch();
                    connection.commit();
                }
            }
            insert.executeBatch();
            connection.commit();
        }
        connection.setAutoCommit(true);
    }

    /** DuckDB is slow to take rows one by one, so it reads them from a file. */
    private <E extends TpchEntity> void copy(TpchTable<E> table, Statement statement) throws IOException, SQLException {
        Path file = contender.folder(data).resolve("rows.csv").toAbsolutePath();
        try (BufferedWriter out = Files.newBufferedWriter(file)) {
            for (E row : table.createGenerator(scale, 1, 1)) {
                StringJoiner line = new StringJoiner("|", "", "\n");
                table.getColumns().forEach(column -> line.add(value(column, row).toString()));
                out.write(line.toString());
            }
        }
        statement.execute("COPY " + table.getTableName() + " FROM '"
                + file.toString().replace("'", "''") + "' (DELIMITER '|', HEADER false)");
        Files.delete(file);
    }

    private <E extends TpchEntity> Object value(TpchColumn<E> column, E row) {
        return switch (column.getType().getBase()) {
            case IDENTIFIER -> Long.valueOf(column.getIdentifier(row));
            case INTEGER -> Integer.valueOf(column.getInteger(row));
            case VARCHAR -> column.getString(row);
            case DOUBLE -> {
                BigDecimal exact = BigDecimal.valueOf(Math.round(column.getDouble(row) * 100), 2);
                yield contender.isTyped() ? exact : Double.valueOf(exact.doubleValue());
            }
            case DATE -> {
                LocalDate date = LocalDate.ofEpochDay(column.getDate(row));
                yield contender.isTyped() ? date : date.toString();
            }
        };
    }
}
