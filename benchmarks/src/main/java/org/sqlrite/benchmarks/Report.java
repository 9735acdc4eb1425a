package org.sqlrite.benchmarks;

import java.util.Formatter;
import java.util.List;
import java.util.Locale;

/** The results as a Markdown table and as a chart. */
record Report(List<Measurement> measurements) {
    private static final int WIDTH = 760;
    private static final int ROW = 22;
    private static final int TOP = 44;
    /** Where a ratio of 1 is drawn, and how far each doubling moves. */
    private static final int PARITY = 450;

    private static final int DOUBLING = 64;

    String table() {
        StringBuilder text =
                new StringBuilder("| Workload | SQLRite | sqlite-jdbc | H2 | Ratio |\n|---|--:|--:|--:|--:|\n");
        measurements.stream().filter(Measurement::headline).map(Report::line).forEach(text::append);
        measurements.stream()
                .filter(Measurement::headline)
                .mapToDouble(each -> Math.log(each.ratio()))
                .average()
                .ifPresent(mean ->
                        text.append(format("| **Geometric mean of the above** | | | | **%.2f** |\n", Math.exp(mean))));
        measurements.stream().filter(each -> !each.headline()).map(Report::line).forEach(text::append);
        return text.toString();
    }

    static String line(Measurement each) {
        StringBuilder text = new StringBuilder("| ").append(each.label());
        for (Engine engine : Engine.values()) {
            text.append(" | ").append(each.show(engine));
        }
        return text.append(format(" | %.2f |\n", each.ratio())).toString();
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
