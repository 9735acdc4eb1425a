package org.sqlrite.shell;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Prints a result in the console's mode, a row at a time. */
final class ResultWriter {
    private static final Pattern NEEDS_QUOTES = Pattern.compile("^$|^\\s|\\s$|[\"\r\n]");
    /** What makes a spreadsheet take a field for a formula. */
    private static final Pattern FORMULA = Pattern.compile("[\t\r]|\\s*[=+\\-@]");

    private final Console console;
    private final List<String> names = new ArrayList<>();

    /** A value as text, and whether it is a number. NULL has no text. */
    record Cell(@Nullable String text, boolean number) {}

    private ResultWriter(Console console) {
        this.console = console;
    }

    static void print(ResultSet rows, Console console) throws SQLException {
        ResultWriter writer = new ResultWriter(console);
        for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
            writer.names.add(rows.getMetaData().getColumnLabel(i));
        }
        switch (console.mode) {
            case CSV, LIST -> writer.delimited(rows);
            case INSERT -> writer.inserts(rows);
            case JSON -> writer.json(rows);
            default -> writer.table(rows);
        }
    }

    private List<Cell> cells(ResultSet rows) throws SQLException {
        console.checkInterrupted();
        List<Cell> cells = new ArrayList<>(names.size());
        for (int i = 1; i <= names.size(); i++) {
            Object value = rows.getObject(i);
            String text = value instanceof byte[] blob
                    ? "X'" + HexFormat.of().withUpperCase().formatHex(blob) + "'"
                    : rows.getString(i);
            cells.add(new Cell(text, value instanceof Number || value instanceof Boolean));
        }
        return cells;
    }

    private void table(ResultSet rows) throws SQLException {
        TableWriter table = new TableWriter(console, names);
        while (rows.next()) {
            table.add(cells(rows));
        }
        table.finish();
    }

    private void inserts(ResultSet rows) throws SQLException {
        String columns = names.stream().map(Database::quote).collect(Collectors.joining(",", "(", ")"));
        String start =
                "INSERT INTO " + Database.quote(console.insertInto) + (console.headers ? columns : "") + " VALUES(";
        while (rows.next()) {
            console.checkInterrupted();
            StringJoiner insert = new StringJoiner(",", start, ");");
            for (int i = 1; i <= names.size(); i++) {
                insert.add(Dump.literal(rows, i));
            }
            console.println(insert.toString());
        }
    }

    private void delimited(ResultSet rows) throws SQLException {
        if (console.headers) {
            delimitedLine(names.stream().map(name -> new Cell(name, false)).toList());
        }
        while (rows.next()) {
            delimitedLine(cells(rows));
        }
    }

    private void delimitedLine(List<Cell> cells) {
        boolean csv = console.mode == Console.Mode.CSV;
        String separator = Objects.requireNonNullElse(console.separator, csv ? "," : "|");
        StringJoiner line = new StringJoiner(separator);
        for (Cell cell : cells) {
            String text = cell.text();
            line.add(
                    text == null
                            ? Objects.requireNonNullElse(console.nullValue, "")
                            : csv ? csvField(text, cell.number(), separator) : text);
        }
        console.println(line.toString());
    }

    private String csvField(String given, boolean number, String separator) {
        String text = !number && !console.raw && FORMULA.matcher(given).lookingAt() ? "'" + given : given;
        boolean quoted =
                NEEDS_QUOTES.matcher(text).find() || text.contains(separator) || text.equals(console.nullValue);
        return quoted ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }

    private void json(ResultSet rows) throws SQLException {
        String previous = null;
        while (rows.next()) {
            List<Cell> cells = cells(rows);
            StringJoiner object = new StringJoiner(",", previous == null ? "[{" : "{", "}");
            for (int i = 0; i < cells.size(); i++) {
                String text = cells.get(i).text();
                String value =
                        text == null ? "null" : cells.get(i).number() ? text.replace("Inf", "9e999") : jsonString(text);
                object.add(jsonString(names.get(i)) + ":" + value);
            }
            if (previous != null) {
                console.println(previous + ",");
            }
            previous = object.toString();
        }
        console.println(previous == null ? "[]" : previous + "]");
    }

    private static String jsonString(String text) {
        return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
    }
}
