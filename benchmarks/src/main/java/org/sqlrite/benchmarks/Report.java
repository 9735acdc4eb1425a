package org.sqlrite.benchmarks;

import java.util.Arrays;
import java.util.Formatter;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The results as a Markdown table and as a chart. */
record Report(List<Measurement> measurements) {
    private static final int WIDTH = 760;
    private static final int ROW = 22;
    private static final int TOP = 44;
    /** Where a ratio of 1 is drawn, and how far each doubling moves. */
    private static final int PARITY = 450;

    private static final int DOUBLING = 64;

    /** A table for each suite, with this driver's ratios beside its figures. */
    String tables() {
        StringBuilder text = new StringBuilder();
        for (Suite suite : Suite.values()) {
            List<Measurement> rows =
                    measurements.stream().filter(each -> each.suite() == suite).toList();
            List<Engine> engines = Arrays.stream(Engine.values())
                    .filter(engine ->
                            rows.stream().anyMatch(row -> row.figures().containsKey(engine)))
                    .toList();
            if (rows.isEmpty()) {
                continue;
            }
            text.append(row(suite.title, engines, Engine::label));
            text.append("|---|").append("--:|".repeat(engines.size())).append('\n');
            rows.forEach(each -> text.append(line(each, engines)));
            if (suite != Suite.OTHER) {
                text.append(row("**Geometric mean**", engines, engine -> mean(rows, engine)));
            }
            text.append('\n');
        }
        return text.toString();
    }

    private static String mean(List<Measurement> rows, Engine engine) {
        double logarithm = rows.stream()
                .mapToDouble(each -> Math.log(each.ratio(engine)))
                .average()
                .orElseThrow();
        return engine.isPeer() || Double.isNaN(logarithm) ? "" : format("**%.2f**", Math.exp(logarithm));
    }

    static String line(Measurement each, List<Engine> engines) {
        return row(
                each.label(),
                engines,
                engine -> each.show(engine)
                        + (engine.isPeer() || Double.isNaN(each.ratio(engine))
                                ? ""
                                : format(" (**%.2f**)", each.ratio(engine))));
    }

    private static String row(String label, List<Engine> engines, Function<Engine, String> cell) {
        return engines.stream().map(cell).collect(Collectors.joining(" | ", "| " + label + " | ", " |\n"));
    }

    /** Bars on a logarithmic scale, to the right of parity for a win and to the left for a loss. */
    String chart() {
        int bottom = TOP + ROW * measurements.size();
        StringBuilder svg = new StringBuilder(format(
                "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' font-size='12'>\n"
                        + "<rect width='100%%' height='100%%' fill='white'/>\n"
                        + "<text x='10' y='20' font-weight='bold'>SQLRite against the better of sqlite-jdbc and H2 (times better)</text>\n",
                WIDTH, bottom + 10));
        for (int power = -1; power <= 4; power++) {
            int x = PARITY + power * DOUBLING;
            svg.append(format(
                    "<path d='M%d %d V%d' stroke='%s'/><text x='%d' y='%d' text-anchor='middle'>%s</text>\n",
                    x, TOP, bottom, power == 0 ? "black" : "#ddd", x, TOP - 6, power < 0 ? "0.5" : 1 << power));
        }
        int y = TOP;
        for (Measurement each : measurements) {
            double end = PARITY + DOUBLING * Math.max(-2, Math.min(4, Math.log(each.ratio()) / Math.log(2)));
            svg.append(format(
                    "<text x='10' y='%d'>%s</text><rect x='%.0f' y='%d' width='%.0f' height='14' fill='%s'/>"
                            + "<text x='%.0f' y='%d'>%.2f</text>\n",
                    y + 15,
                    each.label(),
                    Math.min(PARITY, end),
                    y + 4,
                    Math.abs(end - PARITY),
                    each.ratio() >= 1 ? "#2a7ab0" : "#d0662b",
                    Math.max(PARITY, end) + 4,
                    y + 15,
                    each.ratio()));
            y += ROW;
        }
        return svg.append("</svg>\n").toString();
    }

    private static String format(String pattern, Object... values) {
        return new Formatter(Locale.ROOT).format(pattern, values).toString();
    }
}
