package org.sqlrite.benchmarks;

import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** One engine's database, set up for one workload, with the connections that have been opened on it. */
final class Bench implements AutoCloseable {
    private final Workload workload;
    private final Path folder;
    private final boolean scratch;
    private final String url;
    private final List<Operation> operations = new ArrayList<>();
    private final List<Connection> connections = new ArrayList<>();
    private final HikariDataSource pool = new HikariDataSource();
    private final Connection keeper;

    /** Opens the dataset that was built under {@code root}: itself for reading, or a copy for writing. */
    Bench(Path root, Workload workload, Engine engine) throws IOException, SQLException {
        this.workload = workload;
        Path built = folder(root, workload, engine);
        scratch = workload.writes();
        folder = scratch ? Files.createTempDirectory(root, "run") : built;
        if (scratch && workload.dataset().isPrebuilt()) {
            Files.copy(engine.file(built), engine.file(folder));
        }
        url = workload.url(engine, folder);
        pool.setJdbcUrl(url);
        pool.setMaximumPoolSize(workload.threads());
        keeper = connect();
        if (workload.dataset() == Dataset.EMPTY) {
            Dataset.EMPTY.build(keeper);
        }
        Writes.restartIds();
        for (int i = 0; i < workload.threads(); i++) {
            operations.add(workload.operation(connect(), pool, engine, folder));
        }
    }

    /** Where the workload's dataset is built. */
    static Path folder(Path root, Workload workload, Engine engine) {
        return root.resolve(workload.dataset() + "-" + engine);
    }

    /** The work for each thread. */
    List<Operation> operations() {
        return operations;
    }

    long digest() throws SQLException {
        try (Statement statement = keeper.createStatement();
                ResultSet sum = statement.executeQuery(workload.digest())) {
            sum.next();
            return sum.getLong(1);
        }
    }

    private Connection connect() throws SQLException {
        Connection connection = DriverManager.getConnection(url);
        connections.add(connection);
        return connection;
    }

    @Override
    public void close() throws IOException, SQLException {
        pool.close();
        for (Connection connection : connections) {
            connection.close();
        }
        if (scratch) {
            delete(folder);
        }
    }

    static void delete(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }
}
