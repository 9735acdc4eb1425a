package org.sqlrite.benchmarks.tpch;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The command line. */
record Options(
        List<Double> scales,
        List<Contender> engines,
        List<Contender> recorded,
        List<Integer> queries,
        @Nullable Path data,
        double seconds,
        int limit,
        boolean cpu,
        boolean explain) {
    private static final String USAGE = """
            usage: TpchBenchmark [option=value]...
              scale=0.1                      1 is 6 million line items; with two, as in 0.1,1, it also prints how the times grow
              engines=sqlrite,sqlite,duckdb  those to measure; there is also h2
              recorded=                      those whose last times and answers are read from the data folder
              queries=1,2,...,22
              data=                          a folder to keep the data in and reuse it from; else a temporary one
              seconds=1.2                    for which each query is repeated, after warming up for half as long
              limit=60                       seconds after which a query is given up
              clock=wall                     or cpu, the calling thread's, which misses the work of other threads
              explain=false                  print SQLRite's plans
            """;

    static Options parse(String[] arguments) {
        Map<String, String> given = new HashMap<>();
        for (String argument : arguments) {
            String[] parts = argument.split("=", 2);
            if (parts.length < 2 || !USAGE.contains("\n  " + parts[0] + "=")) {
                throw new IllegalArgumentException("unknown option " + argument + "\n" + USAGE);
            }
            given.put(parts[0], parts[1]);
        }
        String queries = given.get("queries");
        String data = given.get("data");
        return new Options(
                items(given.getOrDefault("scale", "0.1")).map(Double::valueOf).toList(),
                contenders(given.getOrDefault("engines", "sqlrite,sqlite,duckdb")),
                contenders(given.getOrDefault("recorded", "")),
                queries == null
                        ? IntStream.rangeClosed(1, QueryText.COUNT).boxed().toList()
                        : items(queries).map(Integer::valueOf).toList(),
                data == null ? null : Path.of(data),
                Double.parseDouble(given.getOrDefault("seconds", "1.2")),
                Integer.parseInt(given.getOrDefault("limit", "60")),
                "cpu".equals(given.get("clock")),
                Boolean.parseBoolean(given.get("explain")));
    }

    private static List<Contender> contenders(String list) {
        return items(list)
                .map(name -> Contender.valueOf(name.toUpperCase(Locale.ROOT)))
                .toList();
    }

    private static Stream<String> items(String list) {
        return Arrays.stream(list.split(",", -1)).filter(item -> !item.isEmpty());
    }
}
