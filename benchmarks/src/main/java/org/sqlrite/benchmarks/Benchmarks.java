package org.sqlrite.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Builds the data, checks that every engine gives the same answers, times each workload, and prints the ratios. The
 * table and the chart are also written beside the jar. Arguments name suites, workloads or {@code START} and {@code SIZES}; with none, everything runs.
 */
public final class Benchmarks {

    private static final int ITERATIONS = 5;
    private static final TimeValue ITERATION = TimeValue.milliseconds(500);
    private static final int STARTS = 7;

    private final Path root;

    private Benchmarks(Path root) {
        this.root = root;
    }

    public static void main(String[] args) throws Exception {
        Path target = Path.of(Benchmarks.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toURI())
                .getParent();
        List<String> known = Stream.of(Suite.values(), Workload.values(), new Object[] {"START", "SIZES"})
                .flatMap(Arrays::stream)
                .map(Object::toString)
                .toList();
        List<String> names = args.length == 0
                ? known
                : Arrays.stream(args).map(name -> name.toUpperCase(Locale.ROOT)).toList();
        if (!known.containsAll(names)) {
            throw new IllegalArgumentException("the names are " + known);
        }
        List<Workload> workloads = Arrays.stream(Workload.values())
                .filter(each -> names.contains(each.name())
                        || names.contains(each.suite().name()))
                .toList();
        Benchmarks benchmarks = new Benchmarks(Files.createTempDirectory(requireNonNull(target), "data"));
        List<Measurement> measurements = new ArrayList<>();
        try {
            for (Workload workload : workloads) {
                benchmarks.verify(workload);
                Measurement measurement = benchmarks.time(workload);
                measurements.add(measurement);
                System.err.print(Report.line(measurement, List.of(Engine.values())));
            }
            if (names.contains("START")) {
                measurements.add(benchmarks.firstRow());
            }
            if (names.contains("SIZES")) {
                measurements.add(benchmarks.fileSize("File of 1 million sales", Workload.FILTERED_SUM));
                measurements.add(benchmarks.fileSize("File of 200,000 rows with two indexes", Workload.READ_BY_KEY));
            }
        } finally {
            Bench.delete(benchmarks.root);
        }
        Report report = new Report(measurements);
        Files.writeString(target.resolve("results.md"), report.tables());
        Files.writeString(target.resolve("benchmarks.svg"), report.chart());
        System.out.print(report.tables());
    }

    private Path built(Workload workload, Engine engine) throws IOException, SQLException {
        Path folder = Bench.folder(root, workload, engine);
        if (!Files.exists(folder)) {
            try (Connection db =
                    DriverManager.getConnection(Workload.plainUrl(engine, Files.createDirectory(folder)))) {
                workload.dataset().build(db);
            }
        }
        return folder;
    }

    /** Runs the same seeded operations on each engine, and compares all that they read and wrote. */
    private void verify(Workload workload) throws IOException, SQLException {
        boolean heavy = workload.units() > 2
                || workload.dataset() == Dataset.SALES
                || EnumSet.of(
                                Workload.JOIN,
                                Workload.NEW_SCHEMA,
                                Workload.DEEP_PAGE,
                                Workload.LIKE,
                                Workload.ROW_NUMBER,
                                Workload.UPDATE_MANY,
                                Workload.COUNT_BY_TEXT)
                        .contains(workload);
        Map<Engine, Long> digests = new EnumMap<>(Engine.class);
        for (Engine engine : workload.engines()) {
            built(workload, engine);
            try (Bench bench = new Bench(root, workload, engine)) {
                Operation operation = bench.operations().get(0);
                SplittableRandom random = new SplittableRandom(1);
                long digest = 0;
                for (int i = heavy ? 1 : 300; i > 0; i--) {
                    digest = 31 * digest + operation.run(random);
                }
                digests.put(engine, digest + bench.digest());
            }
        }
        if (Set.copyOf(digests.values()).size() != 1) {
            throw new IllegalStateException("the engines disagree on " + workload + ": " + digests);
        }
    }

    private Measurement time(Workload workload) throws RunnerException {
        Map<Engine, Double> microseconds = new EnumMap<>(Engine.class);
        for (Engine engine : workload.engines()) {
            RunResult result = new Runner(new OptionsBuilder()
                            .include(JdbcBenchmark.class.getName())
                            .param("workload", workload.name())
                            .param("engine", engine.name())
                            .param("root", root.toString())
                            .mode(Mode.Throughput)
                            .timeUnit(TimeUnit.SECONDS)
                            .threads(workload.threads())
                            // SQLite's lock is unfair: threads that kept working until the last one ends would starve
                            // it.
                            .syncIterations(false)
                            .forks(1)
                            .jvmArgs("-Xms2g", "-Xmx2g", "-XX:+AlwaysPreTouch")
                            .warmupIterations(1)
                            .warmupTime(ITERATION)
                            .measurementIterations(ITERATIONS)
                            .measurementTime(ITERATION)
                            .shouldFailOnError(true)
                            .verbosity(VerboseMode.SILENT)
                            .build())
                    .runSingle();
            double perSecond = result.getPrimaryResult().getStatistics().getPercentile(50);
            microseconds.put(engine, 1e6 / perSecond / workload.units());
        }
        return new Measurement(workload.suite(), workload.label(), "µs", microseconds);
    }

    /** The engines take turns, so that a slow spell of the machine falls on all of them. */
    private Measurement firstRow() throws IOException, SQLException, InterruptedException {
        Map<Engine, double[]> times = new EnumMap<>(Engine.class);
        for (int i = 0; i < STARTS; i++) {
            for (Engine engine : List.of(Engine.SQLRITE, Engine.SQLITE, Engine.H2)) {
                times.computeIfAbsent(engine, each -> new double[STARTS])[i] = microsecondsToFirstRow(engine);
            }
        }
        Map<Engine, Double> medians = new EnumMap<>(Engine.class);
        times.forEach((engine, each) -> {
            Arrays.sort(each);
            medians.put(engine, each[STARTS / 2]);
        });
        return new Measurement(Suite.OTHER, "JVM start to the first row", "µs", medians);
    }

    private double microsecondsToFirstRow(Engine engine) throws IOException, SQLException, InterruptedException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String url = Workload.READ_BY_KEY.url(engine, built(Workload.READ_BY_KEY, engine));
        String driver = DriverManager.getDriver(url).getClass().getName();
        long start = System.nanoTime();
        Process process = new ProcessBuilder(
                        java, "-cp", System.getProperty("java.class.path"), FirstRow.class.getName(), driver, url)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        String row = process.inputReader(StandardCharsets.UTF_8).readLine();
        double microseconds = (System.nanoTime() - start) / 1e3;
        if (process.waitFor() != 0 || !"Account holder 7".equals(row)) {
            throw new IllegalStateException(engine.label() + " read " + row);
        }
        return microseconds;
    }

    private Measurement fileSize(String label, Workload reader) throws IOException, SQLException {
        Map<Engine, Double> megabytes = new EnumMap<>(Engine.class);
        for (Engine engine : List.of(Engine.SQLRITE, Engine.SQLRITE_PLAIN, Engine.SQLITE)) {
            megabytes.put(engine, Files.size(engine.file(built(reader, engine))) / 1e6);
        }
        return new Measurement(Suite.OTHER, label, "MB", megabytes);
    }
}
