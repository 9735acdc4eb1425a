package org.sqlrite.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.ThreadParams;

/** What JMH runs, in a JVM of its own for each workload and engine. */
@State(Scope.Benchmark)
public class JdbcBenchmark {
    @Param
    public Workload workload = Workload.READ_BY_KEY;

    @Param
    public Engine engine = Engine.SQLRITE;

    @Param("target/benchmark-data")
    public String root = "";

    private @Nullable Bench bench;

    @Setup(Level.Trial)
    public void warmUp() throws IOException, SQLException, InterruptedException, ExecutionException {
        boolean warm = false;
        for (int round = 0; !warm && round < WarmUp.MOST_ROUNDS; round++) {
            open();
            warm = WarmUp.isWarmAfterRound(requireNonNull(bench).operations());
        }
    }

    /** Empty tables are empty again in each iteration. Any other database is opened once, so that its cache stays warm. */
    @Setup(Level.Iteration)
    public void open() throws IOException, SQLException {
        if (workload.dataset() == Dataset.EMPTY) {
            close();
        }
        if (bench == null) {
            bench = new Bench(Path.of(root), workload, engine);
        }
    }

    @TearDown(Level.Trial)
    public void close() throws IOException, SQLException {
        if (bench != null) {
            bench.close();
            bench = null;
        }
    }

    @Benchmark
    public long run(Worker worker) throws SQLException {
        return worker.operation.run(worker.random);
    }

    /** One thread's connection and random numbers. */
    @State(Scope.Thread)
    public static class Worker {
        private Operation operation = unused -> 0;
        private SplittableRandom random = new SplittableRandom();
        private @Nullable Bench bench;

        @Setup(Level.Iteration)
        public void connect(JdbcBenchmark shared, ThreadParams thread) throws SQLException {
            if (bench != shared.bench) {
                bench = requireNonNull(shared.bench);
                operation = bench.operations().get(thread.getThreadIndex());
                random = new SplittableRandom(thread.getThreadIndex());
            }
        }
    }
}
