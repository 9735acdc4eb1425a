package org.sqlrite.benchmarks.tpch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Loads, times and compares the contenders, one after another. It fails if their answers differ. See {@link Options}. */
public final class TpchBenchmark {
    private final Options options;
    private final double scale;
    private final Path data;
    private final Scoreboard scoreboard = new Scoreboard();

    private TpchBenchmark(Options options, double scale, Path root) {
        this.scale = scale;
        this.options = options;
        this.data = root.resolve("scale-" + scale);
    }

    public static void main(String[] arguments) throws IOException, SQLException {
        Options options = Options.parse(arguments);
        Path kept = options.data();
        Path root = kept != null ? kept : Files.createTempDirectory("sqlrite-tpch");
        try {
            Scoreboard smaller = null;
            for (double scale : options.scales()) {
                TpchBenchmark benchmark = new TpchBenchmark(options, scale, root);
                System.out.println("\nScale " + scale + "\n");
                benchmark.run();
                if (smaller != null) {
                    System.out.println("\n" + benchmark.scoreboard.growthFrom(smaller, options.queries()));
                }
                smaller = benchmark.scoreboard;
            }
        } finally {
            if (kept == null) {
                try (Stream<Path> files = Files.walk(root)) {
                    for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                        Files.delete(file);
                    }
                }
            }
        }
    }

    private void run() throws IOException, SQLException {
        for (Contender contender : options.recorded()) {
            for (int query : options.queries()) {
                if (Files.exists(record(contender, query))) {
                    scoreboard.add(contender, query, Result.read(record(contender, query)));
                }
            }
        }
        for (Contender contender : options.engines()) {
            new Loader(contender, scale, data).ensureLoaded();
            measure(contender);
        }
        System.out.println(scoreboard.table(options.queries()));
        List<String> wrong = options.queries().stream()
                .flatMap(query -> scoreboard.disagreements(query).stream())
                .toList();
        if (!wrong.isEmpty()) {
            throw new IllegalStateException("the answers differ\n" + String.join("\n", wrong));
        }
    }

    private void measure(Contender contender) throws IOException, SQLException {
        try (Connection connection = contender.connect(data)) {
            QueryTimer timer = new QueryTimer(connection, options);
            // Otherwise the first few queries would be timed while the compiler is still at work.
            for (int query : contender.isJava() ? options.queries() : List.<Integer>of()) {
                timer.measure(QueryText.of(query, scale, contender));
            }
            for (int query : options.queries()) {
                String sql = QueryText.of(query, scale, contender);
                if (options.explain() && contender == Contender.SQLRITE) {
                    System.out.println("Q" + query + "\n"
                            + String.join(
                                    "\n", timer.run("EXPLAIN QUERY PLAN " + sql).rows()));
                }
                Optional<Result> result = timer.measure(sql);
                Files.deleteIfExists(record(contender, query));
                if (result.isPresent()) {
                    result.get().write(record(contender, query));
                    scoreboard.add(contender, query, result.get());
                }
            }
        }
    }

    private Path record(Contender contender, int query) {
        return contender.folder(data).resolve("q" + query + ".txt");
    }
}
