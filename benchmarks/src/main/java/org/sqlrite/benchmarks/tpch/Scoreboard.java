package org.sqlrite.benchmarks.tpch;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.Formatter;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The results of each contender, as a Markdown table. A ratio is a peer's time over SQLRite's. */
final class Scoreboard {
    private final Map<Contender, Map<Integer, Result>> results = new EnumMap<>(Contender.class);

    void add(Contender contender, int query, Result result) {
        results.computeIfAbsent(contender, key -> new HashMap<>()).put(query, result);
    }

    /** Where an answer differs from that of the first contender that has one. */
    List<String> disagreements(int query) {
        List<String> found = new ArrayList<>();
        Result first = null;
        for (Contender contender : results.keySet()) {
            Result result = result(contender, query);
            if (first == null) {
                first = result;
            } else if (result != null) {
                first.difference(result)
                        .ifPresent(what -> found.add("Q" + query + ": " + what + " of " + contender.label()));
            }
        }
        return found;
    }

    String table(List<Integer> queries) {
        List<Contender> peers = results.keySet().stream()
                .filter(each -> each != Contender.SQLRITE)
                .toList();
        StringBuilder text = new StringBuilder("| Query |");
        results.keySet().forEach(each -> text.append(' ').append(each.label()).append(", ms |"));
        peers.forEach(each -> text.append(" Ratio to ").append(each.label()).append(" |"));
        text.append("\n|---|").append("--:|".repeat(results.size() + peers.size()));
        for (int query : queries) {
            text.append("\n| Q").append(query).append(" |");
            results.keySet().forEach(each -> text.append(cell("%.1f", millis(each, query))));
            peers.forEach(each -> text.append(cell("%.2f", ratio(each, query))));
        }
        text.append("\n| **Geometric mean** |");
        results.keySet().forEach(each -> text.append(cell("%.1f", mean(queries, query -> millis(each, query)))));
        peers.forEach(each -> text.append(cell("**%.2f**", mean(queries, query -> ratio(each, query)))));
        return text.toString();
    }

    /** SQLRite's times here over its times at a smaller scale. */
    String growthFrom(Scoreboard smaller, List<Integer> queries) {
        StringBuilder text = new StringBuilder("| Query | Before, ms | After, ms | Growth |\n|---|--:|--:|--:|");
        for (int query : queries) {
            double before = smaller.millis(Contender.SQLRITE, query);
            double after = millis(Contender.SQLRITE, query);
            text.append("\n| Q").append(query).append(" |");
            text.append(cell("%.1f", before)).append(cell("%.1f", after)).append(cell("%.1f", after / before));
        }
        return text.toString();
    }

    private @Nullable Result result(Contender contender, int query) {
        return results.getOrDefault(contender, Map.of()).get(query);
    }

    /** NaN for a query that was given up, so that no mean leaves it out unseen. */
    private double millis(Contender contender, int query) {
        Result result = result(contender, query);
        return result == null ? Double.NaN : result.millis();
    }

    private double ratio(Contender peer, int query) {
        return millis(peer, query) / millis(Contender.SQLRITE, query);
    }

    private static double mean(List<Integer> queries, IntToDoubleFunction figure) {
        return Math.exp(queries.stream()
                .mapToDouble(query -> Math.log(figure.applyAsDouble(query)))
                .average()
                .orElse(Double.NaN));
    }

    private static String cell(String pattern, double figure) {
        return " "
                + (Double.isNaN(figure)
                        ? "-"
                        : new Formatter(Locale.ROOT).format(pattern, figure).toString()) + " |";
    }
}
