package org.sqlrite.benchmarks;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Map;

/**
 * One line of the results: a figure for each engine, of which less is better.
 *
 * @param unit "µs" for a time, which is shown in a unit that suits it, or "MB"
 */
record Measurement(Suite suite, String label, String unit, Map<Engine, Double> figures) {
    /** How many times better this driver did than the better peer; NaN if it was not measured like that. */
    double ratio(Engine ours) {
        double peer = figures.entrySet().stream()
                .filter(figure -> figure.getKey().isPeer())
                .mapToDouble(Map.Entry::getValue)
                .min()
                .orElse(Double.NaN);
        return peer / figures.getOrDefault(ours, Double.NaN);
    }

    /** The ratio of the first way in which this driver was measured. */
    double ratio() {
        return ratio(figures.keySet().iterator().next());
    }

    String show(Engine engine) {
        Double figure = figures.get(engine);
        if (figure == null) {
            return "";
        }
        boolean milliseconds = unit.equals("µs") && figure >= 1000;
        BigDecimal shown = new BigDecimal(milliseconds ? figure / 1000 : figure, new MathContext(3));
        return shown.toPlainString() + " " + (milliseconds ? "ms" : unit);
    }
}
