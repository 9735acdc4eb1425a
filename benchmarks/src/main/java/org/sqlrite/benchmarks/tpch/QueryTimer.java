package org.sqlrite.benchmarks.tpch;

import java.lang.management.ManagementFactory;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

/** Times a query from its text to its last row. */
record QueryTimer(Connection connection, Options options) {
    private static final int LEAST_RUNS = 3;
    /** A run of this many milliseconds warms itself up, and is not repeated. */
    private static final double LONG_RUN = 5_000;

    /** The median of the runs after the warm-up, or nothing if the query passes the time limit. */
    Optional<Result> measure(String sql) throws SQLException {
        long start = System.nanoTime();
        Result first;
        try {
            first = run(sql);
        } catch (SQLException e) {
            if (secondsSince(start) >= options.limit()) {
                return Optional.empty();
            }
            throw e;
        }
        if (first.millis() > LONG_RUN) {
            return Optional.of(first);
        }
        while (secondsSince(start) < options.seconds() / 2) {
            run(sql);
        }
        List<Double> times = new ArrayList<>();
        start = System.nanoTime();
        while (times.size() < LEAST_RUNS || secondsSince(start) < options.seconds()) {
            times.add(run(sql).millis());
        }
        Collections.sort(times);
        return Optional.of(new Result(times.get(times.size() / 2), first.rows()));
    }

    Result run(String sql) throws SQLException {
        List<String> rows = new ArrayList<>();
        long start = now();
        try (Statement statement = connection.createStatement()) {
            statement.setQueryTimeout(options.limit());
            try (ResultSet result = statement.executeQuery(sql)) {
                int width = result.getMetaData().getColumnCount();
                while (result.next()) {
                    StringJoiner row = new StringJoiner("\t");
                    for (int i = 1; i <= width; i++) {
                        row.add(result.getString(i));
                    }
                    rows.add(row.toString());
                }
            }
        }
        return new Result((now() - start) / 1e6, rows);
    }

    private long now() {
        return options.cpu() ? ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() : System.nanoTime();
    }

    private static double secondsSince(long start) {
        return (System.nanoTime() - start) / 1e9;
    }
}
