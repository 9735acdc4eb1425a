package org.sqlrite.benchmarks.search;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.lucene.util.Version;

/** Runs the search comparisons. Arguments: {@code vectors}, {@code text} or {@code all}, then the number of rows. */
public final class SearchBenchmark {
    private SearchBenchmark() {}

    public static void main(String[] arguments) throws Exception {
        String which = arguments.length > 0 ? arguments[0] : "all";
        int rows = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 100_000;
        if (!List.of("vectors", "text", "all").contains(which)) {
            throw new IllegalArgumentException("usage: SearchBenchmark [vectors|text|all] [rows]");
        }
        boolean simd = ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();
        System.out.printf(
                "Java %s, Lucene %s, Vector API %s, %d rows; times are CPU time of the one working thread%n",
                Runtime.version(), Version.LATEST, simd ? "on" : "off", rows);
        Path folder = Files.createTempDirectory("sqlrite-search");
        try {
            if (!which.equals("text")) {
                new VectorComparison(rows).run(folder);
            }
            if (!which.equals("vectors")) {
                new TextComparison(rows).run(folder);
            }
        } finally {
            try (Stream<Path> files = Files.walk(folder)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
    }
}
