package org.sqlrite.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/** What a rate does not show: the slowest commits, a long transaction beside short ones, and a guest's reads. */
public final class Concurrency {
    private static final int COMMITS = 200_000;
    private static final int READS = 1_000_000;

    private Concurrency() {}

    /** With a URL, it is the second process, and prints the time of a read there. */
    public static void main(String[] args) throws Exception {
        if (args.length > 0) {
            System.out.println(readNanos(args[0]));
            return;
        }
        Path root = Files.createTempDirectory(Path.of("."), "data");
        try {
            for (Workload workload : List.of(Workload.INSERT_NORMAL, Workload.MIXED)) {
                for (Engine engine : List.of(Engine.SQLRITE, Engine.SQLITE, Engine.H2)) {
                    latencies(root, workload, engine);
                }
            }
            for (int statements : new int[] {100_000, 25_000, 100_000, 400_000}) {
                longTransaction(root, statements);
            }
            guest(root);
        } finally {
            Bench.delete(root);
        }
    }

    private static String build(Path root, Workload workload, Engine engine) throws IOException, SQLException {
        String url = workload.url(engine, Files.createTempDirectory(root, "run"));
        try (Connection db = DriverManager.getConnection(url)) {
            workload.dataset().build(db);
        }
        return url;
    }

    private static void latencies(Path root, Workload workload, Engine engine) throws IOException, SQLException {
        long[] nanos = new long[COMMITS];
        try (Connection db = DriverManager.getConnection(build(root, workload, engine))) {
            Operation operation = workload.dataset() == Dataset.EMPTY ? Writes.single(db) : Writes.mixed(db);
            SplittableRandom random = new SplittableRandom(1);
            for (int i = -COMMITS / 2; i < COMMITS; i++) {
                long start = System.nanoTime();
                operation.run(random);
                nanos[Math.max(0, i)] = System.nanoTime() - start;
            }
        }
        Arrays.sort(nanos);
        System.out.printf(
                "%s, %s: median %.1f us, 99.9th percentile %.0f us, longest %.1f ms%n",
                workload.label(),
                engine.label(),
                nanos[COMMITS / 2] / 1e3,
                nanos[COMMITS - COMMITS / 1000] / 1e3,
                nanos[COMMITS - 1] / 1e6);
    }

    private static void longTransaction(Path root, int statements) throws Exception {
        String url = build(root, Workload.INSERT_NORMAL, Engine.SQLRITE_PARALLEL);
        String insert = "INSERT INTO events (kind) VALUES (1)";
        AtomicBoolean done = new AtomicBoolean();
        FutureTask<Long> stream = new FutureTask<>(() -> {
            long commits = 0;
            try (Connection db = DriverManager.getConnection(url);
                    PreparedStatement small = db.prepareStatement(insert)) {
                while (!done.get()) {
                    commits += small.executeUpdate();
                    LockSupport.parkNanos(50_000);
                }
            }
            return commits;
        });
        try (Connection db = DriverManager.getConnection(url);
                PreparedStatement step = db.prepareStatement(insert)) {
            new Thread(stream).start();
            long start = System.nanoTime();
            db.setAutoCommit(false);
            for (int i = 0; i < statements; i++) {
                step.executeUpdate();
            }
            db.commit();
            double micros = (System.nanoTime() - start) / 1e3 / statements;
            done.set(true);
            System.out.printf(
                    "A transaction of %d inserts beside %d commits: %.1f us each%n", statements, stream.get(), micros);
        } finally {
            done.set(true);
        }
    }

    /** Each is timed in a new JVM, the application first. */
    private static void guest(Path root) throws IOException, SQLException, InterruptedException {
        String url = build(root, Workload.MIXED, Engine.SQLRITE);
        double alone = readNanosElsewhere(url);
        try (Connection application = DriverManager.getConnection(url)) {
            Writes.mixed(application).run(new SplittableRandom(1));
            System.out.printf(
                    "A read by key: %.0f ns in the application, %.0f ns in a guest%n",
                    alone, readNanosElsewhere(url + "&share=on"));
        }
    }

    private static double readNanosElsewhere(String url) throws IOException, InterruptedException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process process = new ProcessBuilder(
                        java, "-cp", System.getProperty("java.class.path"), Concurrency.class.getName(), url)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        String line = process.inputReader(StandardCharsets.UTF_8).readLine();
        process.waitFor();
        return Double.parseDouble(line);
    }

    private static double readNanos(String url) throws SQLException {
        try (Connection db = DriverManager.getConnection(url)) {
            Operation read = Reads.byKey(db);
            SplittableRandom random = new SplittableRandom(1);
            double[] rounds = new double[5];
            for (int round = 0; round < rounds.length; round++) {
                long start = System.nanoTime();
                for (int i = 0; i < READS; i++) {
                    read.run(random);
                }
                rounds[round] = (double) (System.nanoTime() - start) / READS;
            }
            Arrays.sort(rounds);
            return rounds[rounds.length / 2];
        }
    }
}
