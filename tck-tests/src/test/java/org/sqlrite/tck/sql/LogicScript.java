package org.sqlrite.tck.sql;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/** Runs one file of SQLite's sqllogictest corpus, as the engine named {@code sqlite}. */
final class LogicScript {
    private static final String ENGINE = "sqlite";
    private static final Pattern HASHED = Pattern.compile("\\d+ values hashing to \\w+");

    /** The failures by the line on which their record starts. */
    final Map<Integer, String> failures = new TreeMap<>();

    int records;

    private final Statement statement;

    private LogicScript(Statement statement) {
        this.statement = statement;
    }

    static LogicScript run(Path file, String url) throws IOException, SQLException {
        List<String> lines;
        try (InputStream in = Files.newInputStream(file)) {
            InputStream plain = file.toString().endsWith(".gz") ? new GZIPInputStream(in) : in;
            lines = new String(plain.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .toList();
        }
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            LogicScript script = new LogicScript(statement);
            for (int start = 0, end = 0; start < lines.size(); start = ++end) {
                while (end < lines.size() && !lines.get(end).isBlank()) {
                    end++;
                }
                List<String> record = lines.subList(start, end).stream()
                        .filter(line -> !line.startsWith("#"))
                        .toList();
                if (!script.runRecord(record, start + 1)) {
                    break;
                }
            }
            return script;
        }
    }

    /** Returns false at a halt. */
    private boolean runRecord(List<String> record, int line) {
        int at = 0;
        for (; at < record.size() && record.get(at).matches("(skipif|onlyif) .*"); at++) {
            String[] words = record.get(at).split(" ");
            if (words[0].equals("skipif") == words[1].equals(ENGINE)) {
                return true;
            }
        }
        String[] header = at < record.size() ? record.get(at).split(" ") : new String[] {""};
        if (header[0].equals("statement") || header[0].equals("query")) {
            records++;
            int divider = record.contains("----") ? record.indexOf("----") : record.size();
            String sql = String.join("\n", record.subList(at + 1, divider));
            String failure = header[0].equals("statement")
                    ? runStatement(sql, header[1].equals("ok"))
                    : runQuery(sql, header, record.subList(Math.min(divider + 1, record.size()), record.size()));
            if (failure != null) {
                failures.put(line, failure + " in: " + sql);
            }
        }
        return !header[0].equals("halt");
    }

    private String runStatement(String sql, boolean succeeds) {
        try {
            statement.execute(sql);
            return succeeds ? null : "no error";
        } catch (SQLException error) {
            return succeeds ? error.getMessage() : null;
        }
    }

    private String runQuery(String sql, String[] header, List<String> expected) {
        List<String[]> rows = new ArrayList<>();
        try (ResultSet result = statement.executeQuery(sql)) {
            while (result.next()) {
                String[] row = new String[header[1].length()];
                for (int i = 0; i < row.length; i++) {
                    row[i] = render(result, i + 1, header[1].charAt(i));
                }
                rows.add(row);
            }
        } catch (SQLException error) {
            return error.getMessage();
        }
        String order = header.length > 2 ? header[2] : "nosort";
        if (order.equals("rowsort")) {
            rows.sort(Arrays::compare);
        }
        Stream<String> all = rows.stream().flatMap(Arrays::stream);
        List<String> values = (order.equals("valuesort") ? all.sorted() : all).toList();
        boolean hashed = expected.size() == 1 && HASHED.matcher(expected.get(0)).matches();
        List<String> actual = hashed ? List.of(values.size() + " values hashing to " + md5(values)) : values;
        return actual.equals(expected) ? null : "expected " + expected + " but got " + actual;
    }

    /** A value as the corpus's own C runner prints it, which converts as SQLite does. */
    private static String render(ResultSet result, int column, char type) throws SQLException {
        Object value = result.getObject(column);
        if (value == null) {
            return "NULL";
        } else if (type == 'T') {
            String text = result.getString(column);
            return text.isEmpty() ? "(empty)" : text.replaceAll("[^ -~]", "@");
        }
        Number number = value instanceof Number known ? known : leadingNumber(result.getString(column));
        return type == 'I'
                ? Integer.toString((int) number.longValue())
                : new BigDecimal(number.doubleValue())
                        .setScale(3, RoundingMode.HALF_UP)
                        .toPlainString();
    }

    private static Number leadingNumber(String text) {
        Matcher number = Pattern.compile("\\s*[-+]?\\d+(\\.\\d*)?").matcher(text);
        return number.lookingAt() ? Double.parseDouble(number.group()) : 0;
    }

    private static String md5(List<String> values) {
        try {
            MessageDigest digest = MessageDigest.getInstance("MD5");
            values.forEach(value -> digest.update((value + "\n").getBytes(StandardCharsets.UTF_8)));
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
