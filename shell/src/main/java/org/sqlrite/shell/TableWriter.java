package org.sqlrite.shell;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jline.utils.WCWidth;

/** Prints rows in aligned columns, as a box or as Markdown. The first rows decide the widths, so that any result streams. */
final class TableWriter {
    private static final int MEASURED_ROWS = 1000;
    /** A longer value is printed whole, but does not widen its column. */
    private static final int WIDEST = 100;

    private final Console console;
    private final boolean markdown;
    private final List<ResultWriter.Cell> header;
    private final int[] widths;
    private final List<List<ResultWriter.Cell>> held = new ArrayList<>();
    private boolean started;

    TableWriter(Console console, List<String> names) {
        this.console = console;
        this.markdown = console.mode == Console.Mode.MARKDOWN;
        this.header =
                names.stream().map(name -> new ResultWriter.Cell(name, false)).toList();
        this.widths = new int[names.size()];
    }

    /** The text with the characters that could move the cursor, or turn text around, written as escapes. */
    static String visible(String text) {
        StringBuilder shown = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i);
            int named = "\n\r\t".indexOf(next);
            if (named >= 0) {
                shown.append('\\').append("nrt".charAt(named));
            } else if (Character.isISOControl(next)
                    || (next >= 0x2028 && next <= 0x202E)
                    || (next >= 0x2066 && next <= 0x2069)) {
                shown.append(String.format(next < 0x100 ? "\\x%02x" : "\\u%04x", (int) next));
            } else {
                shown.append(next);
            }
        }
        return shown.toString();
    }

    void add(List<ResultWriter.Cell> row) {
        if (started) {
            line(row);
        } else if (held.add(row) && held.size() == MEASURED_ROWS) {
            start();
        }
    }

    void finish() {
        if (!started && !held.isEmpty()) {
            start();
        }
        if (started && !markdown) {
            rule('+');
        }
    }

    private void start() {
        started = true;
        boolean headed = console.headers || markdown;
        Stream.concat(held.stream(), headed ? Stream.of(header) : Stream.empty())
                .forEach(row -> {
                    for (int i = 0; i < widths.length; i++) {
                        widths[i] = Math.max(widths[i], Math.min(WIDEST, width(shown(row.get(i)))));
                    }
                });
        if (!markdown) {
            rule('+');
        }
        if (headed) {
            line(header);
            rule(markdown ? '|' : '+');
        }
        held.forEach(this::line);
        held.clear();
    }

    private void rule(char corner) {
        StringBuilder line = new StringBuilder().append(corner);
        Arrays.stream(widths)
                .forEach(width -> line.append("-".repeat(width + 2)).append(corner));
        console.println(line.toString());
    }

    private void line(List<ResultWriter.Cell> row) {
        StringJoiner line = new StringJoiner(" | ", "| ", " |");
        for (int i = 0; i < widths.length; i++) {
            String text = shown(row.get(i));
            String padding = " ".repeat(Math.max(0, widths[i] - width(text)));
            line.add(row.get(i).number() ? padding + text : text + padding);
        }
        console.println(line.toString());
    }

    private String shown(ResultWriter.Cell cell) {
        String text = cell.text() == null ? "NULL" : visible(cell.text());
        return markdown ? asMarkdown(text) : text;
    }

    /** Text that renders as itself: no cell boundary, HTML, link, image, code or emphasis. */
    private static String asMarkdown(String text) {
        StringBuilder escaped = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i);
            switch (next) {
                case '&' -> escaped.append("&amp;");
                case '<' -> escaped.append("&lt;");
                case '>' -> escaped.append("&gt;");
                case '\\', '|', '[', ']', '`', '*', '~' -> escaped.append('\\').append(next);
                case '_' -> escaped.append(isInsideWord(text, i) ? "_" : "\\_");
                default -> escaped.append(next);
            }
        }
        return escaped.toString();
    }

    private static boolean isInsideWord(String text, int at) {
        return at > 0
                && at + 1 < text.length()
                && Character.isLetterOrDigit(text.charAt(at - 1))
                && Character.isLetterOrDigit(text.charAt(at + 1));
    }

    private static int width(String text) {
        return text.codePoints()
                .map(point -> Math.max(0, WCWidth.wcwidth(point)))
                .sum();
    }
}
