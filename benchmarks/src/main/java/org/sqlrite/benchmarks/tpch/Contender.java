package org.sqlrite.benchmarks.tpch;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Locale;

/** A database that runs the queries. */
enum Contender {
    SQLRITE("SQLRite"),
    SQLITE("sqlite-jdbc"),
    DUCKDB("DuckDB"),
    H2("H2");

    private static final int CACHE_KIB = 256 * 1024;

    private final String label;

    Contender(String label) {
        this.label = label;
    }

    String label() {
        return label;
    }

    /** The folder of this database's files, within that of one scale. */
    Path folder(Path data) {
        return data.resolve(name().toLowerCase(Locale.ROOT));
    }

    /** Whether it has DECIMAL and DATE. SQLite gets REAL and TEXT. */
    boolean isTyped() {
        return this != SQLITE;
    }

    /** Whether it is slow until the JVM has compiled it. */
    boolean isJava() {
        return this == SQLRITE || this == H2;
    }

    Connection connect(Path data) throws SQLException {
        Path file = folder(data).resolve("tpch").toAbsolutePath();
        String shared = "?synchronous=normal&cache_size=-" + CACHE_KIB;
        return DriverManager.getConnection(
                switch (this) {
                    case SQLRITE -> "jdbc:sqlrite:" + file + ".sqlrite" + shared + "&format=extended";
                    case SQLITE ->
                        "jdbc:sqlite:" + file + ".sqlite" + shared + "&journal_mode=WAL&jdbc.get_generated_keys=false";
                    case DUCKDB -> "jdbc:duckdb:" + file + ".duckdb";
                    // H2 would otherwise answer a repeated query with its last result.
                    case H2 ->
                        "jdbc:h2:" + file + ";CACHE_SIZE=" + CACHE_KIB + ";QUERY_CACHE_SIZE=0;NON_KEYWORDS=VALUE";
                });
    }
}
