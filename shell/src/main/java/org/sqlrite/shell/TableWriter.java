package org.sqlrite.shell;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jline.utils.WCWidth;

/**
 * Prints rows in aligned columns, or a value to a line. The first rows decide the widths, so that any result streams. A
 * table that is wider than the screen wraps its widest columns; one with too many columns for that is printed as lines.
 */
final class TableWriter {
    private static final int MEASURED_ROWS = 1000;
    /** A longer value is printed whole, but does not widen its column. */
    private static final int WIDEST = 100;

    /** A column is not made narrower than this to fit the screen. */
    private static final int NARROWEST = 12;

    private final Console console;
    private final boolean markdown;
    private Console.Mode mode;
    private boolean wraps;
    private boolean first = true;
    private final List<ResultWriter.Cell> header;
    private final int[] widths;
    private final List<List<ResultWriter.Cell>> held = new ArrayList<>();
    private boolean started;

    TableWriter(Console console, List<String> names) {
        this.console = console;
        this.mode = console.mode;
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
        if (started) {
            border("\u2514\u2534\u2518");
        }
    }

    private void start() {
        started = true;
        boolean headed = console.headers || markdown;
        int room = markdown ? 0 : console.lineWidth();
        Stream.concat(held.stream(), headed ? Stream.of(header) : Stream.empty())
                .forEach(row -> {
                    for (int i = 0; i < widths.length; i++) {
                        widths[i] = Math.max(widths[i], Math.min(room > 0 ? room : WIDEST, width(shown(row.get(i)))));
                    }
                });
        wraps = room > 0;
        if (wraps && !narrowTo(room - (mode == Console.Mode.COLUMN ? 2 * widths.length - 2 : 3 * widths.length + 1))) {
            mode = Console.Mode.LINE;
        }
        border("\u250C\u252C\u2510");
        if (headed && mode != Console.Mode.LINE) {
            line(header);
            switch (mode) {
                case MARKDOWN -> rule("|||", "-");
                case COLUMN ->
                    console.println(Arrays.stream(widths).mapToObj("-"::repeat).collect(Collectors.joining("  ")));
                default -> border("\u251C\u253C\u2524");
            }
        }
        held.forEach(this::line);
        held.clear();
    }

    /** Narrows the widest columns until all together have that many characters, or says that they cannot. */
    private boolean narrowTo(int room) {
        for (int excess = Arrays.stream(widths).sum() - room; excess > 0; excess--) {
            int widest = 0;
            for (int i = 1; i < widths.length; i++) {
                widest = widths[i] > widths[widest] ? i : widest;
            }
            if (widths[widest] <= NARROWEST) {
                return false;
            }
            widths[widest]--;
        }
        return true;
    }

    /** A line across a table that has borders; {@code corners} are a box's left, inner and right one. */
    private void border(String corners) {
        if (mode == Console.Mode.BOX) {
            rule(corners, "\u2500");
        } else if (mode == Console.Mode.TABLE) {
            rule("+++", "-");
        }
    }

    private void rule(String corners, String stroke) {
        StringJoiner line = new StringJoiner(corners.substring(1, 2), corners.substring(0, 1), corners.substring(2));
        Arrays.stream(widths).forEach(width -> line.add(stroke.repeat(width + 2)));
        console.println(line.toString());
    }

    private void line(List<ResultWriter.Cell> row) {
        if (mode == Console.Mode.LINE) {
            valueToALine(row);
            return;
        }
        List<List<String>> cells = new ArrayList<>();
        for (int i = 0; i < widths.length; i++) {
            cells.add(
                    wraps
                            ? wrap(
                                    shown(row.get(i)),
                                    Math.max(row.get(i).number() ? 2 * NARROWEST : NARROWEST, widths[i]))
                            : List.of(shown(row.get(i))));
        }
        String bar = mode == Console.Mode.BOX ? "\u2502" : "|";
        for (int part = 0, parts = cells.stream().mapToInt(List::size).max().orElse(0); part < parts; part++) {
            StringJoiner line = mode == Console.Mode.COLUMN
                    ? new StringJoiner("  ")
                    : new StringJoiner(" " + bar + " ", bar + " ", " " + bar);
            for (int i = 0; i < widths.length; i++) {
                String text = part < cells.get(i).size() ? cells.get(i).get(part) : "";
                String padding = " ".repeat(Math.max(0, widths[i] - width(text)));
                line.add(row.get(i).number() ? padding + text : text + padding);
            }
            console.println(line.toString().stripTrailing());
        }
    }

    private void valueToALine(List<ResultWriter.Cell> row) {
        if (!first) {
            console.println("");
        }
        first = false;
        int longest = header.stream().mapToInt(name -> width(shown(name))).max().orElse(0);
        for (int i = 0; i < row.size(); i++) {
            String name = shown(header.get(i));
            console.println(" ".repeat(longest - width(name)) + name + " = " + shown(row.get(i)));
        }
    }

    /** Cuts text into pieces of that width, at spaces where it has any. */
    private static List<String> wrap(String text, int width) {
        List<String> pieces = new ArrayList<>();
        int start = 0;
        for (int at = 0, used = 0; at < text.length(); ) {
            int point = text.codePointAt(at);
            used += Math.max(0, WCWidth.wcwidth(point));
            if (used > width) {
                int space = text.substring(start, at + 1).lastIndexOf(' ');
                pieces.add(text.substring(start, space > 0 ? start + space : at));
                start = space > 0 ? start + space + 1 : at;
                at = start;
                used = 0;
            } else {
                at += Character.charCount(point);
            }
        }
        pieces.add(text.substring(start));
        return pieces;
    }

    private String shown(ResultWriter.Cell cell) {
        String text =
                visible(cell.text() != null ? cell.text() : Objects.requireNonNullElse(console.nullValue, "NULL"));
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
