package org.sqlrite.engine.function.builtin;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.function.AggregateFunction;

/** Calls each function with every combination of awkward arguments, here and in SQLite, and compares the results. */
class SqliteAgreementTest {
    private static final List<Object> VALUES = list(
            null,
            0,
            1,
            -1,
            2,
            -3,
            65,
            1234567,
            Long.MAX_VALUE,
            Long.MIN_VALUE,
            0.5,
            -2.5,
            2.675,
            1e15,
            1e100,
            -1e-7,
            Double.POSITIVE_INFINITY,
            "",
            " ",
            "a",
            "abcabc",
            "  aB c ",
            "é😀Éx",
            "12",
            " 1.50 ",
            "3x",
            "it's",
            "4a6F",
            "Robert",
            "a\tb\\",
            "a\0b",
            new byte[] {0x61, 0x62, 0x63});
    private static final List<Object> SMALL =
            list(null, 0, 1, 2, -1, -2, 5, -9, 1.9, "", "a", "bc", "é", Long.MAX_VALUE);
    private static final List<Object> TIMES = list(
            null,
            "2024-02-29",
            "2023-01-31 23:59:59.9996",
            "2000-03-31T12:30",
            "1969-12-31 23:59:58.5",
            "0000-01-03",
            "9999-11-30 23:59:59",
            "2021-01-03 01:02:03+05:30",
            "2024-12-30 00:00Z",
            "12:34",
            "2001-05-06 23:00:01.25 -02:00",
            "2024-13-01",
            "2024-1-1",
            "2024-01-01 25:00",
            "2024-01-01 ",
            " 2024-01-01",
            "",
            "x",
            2460000.25,
            "2451545",
            1700000000,
            -1,
            1700000000.123);
    private static final List<Object> MODIFIERS =
            list((Object[]) ("+1 day,-1.5 days,1 month,-13 months,+0.5 month,+1 year,"
                            + "-2.25 YEARS,+36 hours,90 minutes,-0.0015 seconds,+1e3 second,1e20 days,+9000 years,1day,1 week,.5 day,+1  day,"
                            + "start of day,start of month,Start Of Year,end of day,end of month,end of year,start of week,weekday 0,"
                            + "weekday 4,weekday -1,weekday -0,weekday 7,weekday 1.5,unixepoch,julianday,auto,subsec,floor,ceiling,"
                            + "+01:30,-00:00:01.5,12:00,+0001-02-03,-0001-11-30 04:05:06.789,+0000-12-00,0001-02-03,,x")
                    .split(","));
    private static final List<Object> DOCUMENTS = list(
            null,
            1,
            2.5,
            "",
            "null",
            "true",
            " 12 ",
            "-0",
            "1.50",
            "1E+2",
            "12345678901234567890",
            "\"a\\u00e9\\n\\ud83d\\ude00\\/\"",
            "[]",
            "{}",
            "[1, [2, 3], {\"a\": null}]",
            "{\"a\": {\"b\": [1, 2.0, \"x\"]}, \"b c\": false, \"a\": 2, \"\": 0}",
            "{\"a\":null,\"c\":{\"d\":null,\"e\":1},\"_x\":[],\"1\":3}",
            "{\"\\u0061\":\"é\"}",
            "{a: 'x\"y\\'', $b_1: +1, /* c */ c: [.5, 5., -0x1F,],} // d",
            "[Infinity, -inf, NaN, 1.e2]",
            "'\\x41\\v\\0\\\nz'",
            "\"a\tb\"",
            "[1,,2]",
            "[1 2]",
            "{\"a\" 1}",
            "{\"a\":}",
            "{1:2}",
            "[01]",
            "[1",
            "\"open",
            "\"\\q\"",
            "tru",
            "[1] x",
            "{\"é\":x}",
            "[-]",
            "[1e]",
            "[,]",
            "/* x",
            "{true:1}");
    private static final List<Object> PATHS = list(
            "$",
            "$.a",
            "$.a.b",
            "$.a.b[1]",
            "$.\"b c\"",
            "$.b c",
            "$.\"\"",
            "$[0]",
            "$[1][#-1]",
            "$[#]",
            "$[3]",
            "$[9]",
            "$[#-9]",
            "$[2].a",
            "$.x.y[0]",
            "$.x[1]",
            "$.x[#].y",
            "a",
            "");

    private final Calls calls = new Calls();
    private final List<String> differences = new ArrayList<>();
    private Connection sqlite;

    private static List<Object> list(Object... values) {
        return Arrays.asList(values);
    }

    @BeforeEach
    void open() throws SQLException {
        sqlite = DriverManager.getConnection("jdbc:sqlite::memory:");
    }

    @AfterEach
    void close() throws SQLException {
        sqlite.close();
    }

    @Test
    void coreFunctionsAgree() throws SQLException {
        compare(
                "length octet_length lower upper trim ltrim rtrim hex unhex quote unistr_quote unicode typeof abs sign round "
                        + "ceil floor trunc sqrt degrees radians char likely concat json_quote json_array",
                List.of(VALUES));
        compare("instr trim ltrim rtrim nullif min max concat concat_ws mod", List.of(VALUES, VALUES));
        compare("round substr", List.of(VALUES, SMALL));
        compare("substr replace concat_ws", List.of(VALUES, SMALL, SMALL));
        compare("zeroblob", List.of(list(null, -1, 0, 3, "2")));
        compare("unhex", List.of(list("41 42", "4 142", "é41-", "4"), list(null, "", " ", "-é")));
        compare(
                "unistr",
                List.of(list(null, "a", "\\0041\\u00e9\\+01F600\\U0001F600\\\\", "\\", "\\12", "\\x0041", "\\u00g0")));
        assertAgreed();
    }

    @Test
    void mathFunctionsAgreeButForTheLastDigit() throws SQLException {
        for (String name :
                "ln log log2 log10 exp sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh".split(" ")) {
            compare(name, List.of(VALUES), 1e-15);
        }
        compare("log pow atan2", List.of(VALUES, VALUES), 1e-15);
        assertAgreed();
    }

    @Test
    void printfAgrees() throws SQLException {
        List<Object> formats =
                new ArrayList<>(list("%", "a%", "%%", "%5%|", "a%yb", "%lld", "%d %s|", "%*d|", "%.*f", null));
        for (String flags : List.of("", "-", "+", " ", "0", "#", ",", "-0", "+0,")) {
            for (String size : List.of("", "12", ".0", "9.3")) {
                "diuxXofeEgGsqQwr".chars().forEach(c -> formats.add("[%" + flags + size + (char) c + "]"));
            }
        }
        List<Object> arguments =
                list(null, 0, 12, -1234567, Long.MIN_VALUE, 0.5, -0.0004, 2.675, 999999.5, 1e100, "it's \"x\"\n");
        compare("printf", List.of(formats.subList(0, 7), arguments));
        compare("printf", List.of(formats.subList(9, formats.size()), arguments));
        compare("format", List.of(formats.subList(7, 9), list(0, 4, -4), list(1.5)));
        compare("printf", List.of(list("%!6.2s|", "%6s|", "%-4c|", "%5.3c|", "%!5q|"), list("é😀x", "a")));
        compare(
                "printf",
                List.of(
                        list("%!.15g", "%!g", "%!.3f", "%!.0e", "%.20f", "%+f", "%012.2e"),
                        list(1, 0.1, 1e20, 1.0 / 3, Double.NEGATIVE_INFINITY)));
        assertAgreed();
    }

    @Test
    void patternsAgree() throws SQLException {
        Random random = new Random(3);
        List<Object> texts = words(random, "aAbé]-%", 40);
        compare("like", List.of(words(random, "aBéÉ%%_", 150), texts));
        compare("like", List.of(words(random, "ab%%_!", 60), texts, list("!", "%", "_", "a", "", "!!")));
        compare("glob", List.of(words(random, "abé**?[[]]^-", 600), texts));
        compare("like glob", List.of(VALUES.subList(0, VALUES.size() - 1), VALUES.subList(0, VALUES.size() - 1)));
        assertAgreed();
    }

    private static List<Object> words(Random random, String letters, int count) {
        List<Object> words = new ArrayList<>();
        while (words.size() < count) {
            StringBuilder word = new StringBuilder();
            random.ints(random.nextInt(6), 0, letters.length()).forEach(i -> word.append(letters.charAt(i)));
            words.add(word.toString());
        }
        return words;
    }

    @Test
    void datesAgree() throws SQLException {
        compare("date time datetime julianday unixepoch", List.of(TIMES));
        compare(
                "date time datetime julianday",
                List.of(list("2024-01-05 24:00", "-0100-03-01", "9999-12-31 23:59:59", "2023-02-31", "23:00 -02:00")));
        compare(
                "date",
                List.of(list("2023-02-31"), list("1 month", "start of month", "floor", "+1 day", "+0001-02-03")));
        compare("datetime julianday unixepoch", List.of(TIMES, MODIFIERS));
        compare("datetime", List.of(list("2023-01-31 10:00:00.5", "2024-02-29", 1700000000), MODIFIERS, MODIFIERS));
        compare("timediff", List.of(TIMES, TIMES));
        List<Object> formats = new ArrayList<>(list("", "%", "a%%b", "%z"));
        "defFGgHIjJklmMpPRsSTuUVwWY".chars().forEach(c -> formats.add("%" + (char) c));
        compare("strftime", List.of(formats, TIMES));
        compare("strftime", List.of(formats, TIMES, list("subsec")));
        assertAgreed();
    }

    @Test
    void jsonFunctionsAgree() throws SQLException {
        compare("json json_valid json_type json_array_length json_pretty json_error_position", List.of(DOCUMENTS));
        compare("json_valid", List.of(DOCUMENTS.subList(1, DOCUMENTS.size()), list(0, 1, 2, 6, 8)));
        compare("json_patch", List.of(DOCUMENTS.subList(1, DOCUMENTS.size()), DOCUMENTS.subList(1, DOCUMENTS.size())));
        compare("json_extract json_type json_array_length json_remove", List.of(DOCUMENTS, PATHS));
        compare("json_extract json_remove", List.of(DOCUMENTS.subList(12, 19), PATHS.subList(1, 17), PATHS));
        compare("-> ->>", List.of(DOCUMENTS, PATHS.subList(0, 18)));
        compare("-> ->>", List.of(DOCUMENTS, list(0, -1, 7, "1", "b c", "[1]", "a.b")));
        compare(
                "json_set json_insert json_replace json_array_insert",
                List.of(DOCUMENTS, PATHS, list(null, 1.5, "[\"")));
        compare("json_object", List.of(SMALL, VALUES));
        compare(
                "json_extract",
                List.of(list("{\"a\":[1]}"), list(null, "$.", "$a", "$.a[", "$.a[-1]", "$.\"a", "$.a[#-]")));
        assertAgreed();
    }

    @Test
    void jsonRowsAgreeButForTheirIds() throws SQLException {
        for (String name : List.of("json_each", "json_tree")) {
            String sql = "SELECT key, value, type, atom, fullkey, path FROM " + name + "(?, ?)";
            for (Object document : DOCUMENTS) {
                for (String path : List.of("$", "$.a", "$[1]", "$.c")) {
                    check(
                            sql,
                            list(document, path),
                            0,
                            () -> calls.rows(name, document, path).stream()
                                    .flatMap(row -> Stream.of(0, 1, 2, 3, 6, 7).map(row::get))
                                    .toList());
                }
            }
        }
        assertAgreed();
    }

    @Test
    void aggregatesAgree() throws SQLException {
        Random random = new Random(5);
        for (int round = 0; round < 300; round++) {
            List<Object> column = random.ints(1 + random.nextInt(5), 0, round % 2 == 0 ? 16 : VALUES.size() - 2)
                    .mapToObj(VALUES::get)
                    .toList();
            for (String name : "count sum total avg min max group_concat json_group_array median".split(" ")) {
                String sql = "SELECT " + name + "(column1) FROM (VALUES (?)" + ",(?)".repeat(column.size() - 1) + ")";
                check(
                        sql,
                        column,
                        name.equals("median") ? 1e-15 : 0,
                        () -> list(calls.aggregate(name, column.toArray())));
            }
            for (String name : "string_agg json_group_object".split(" ")) {
                String sql = "SELECT " + name + "(column1, column1) FROM (VALUES (?)" + ",(?)".repeat(column.size() - 1)
                        + ")";
                AggregateFunction.Accumulator group = calls.start(name, 2);
                column.forEach(value -> group.add(Calls.values(value, value)));
                check(sql, column, 0, () -> list(Calls.result(group)));
            }
        }
        assertAgreed();
    }

    private void compare(String names, List<List<Object>> columns) throws SQLException {
        compare(names, columns, 0);
    }

    private void compare(String names, List<List<Object>> columns, double tolerance) throws SQLException {
        int combinations = columns.stream().mapToInt(List::size).reduce(1, (a, b) -> a * b);
        for (String name : names.split(" ")) {
            String sql = "SELECT \"" + name + "\"(?" + ",?".repeat(columns.size() - 1) + ")";
            for (int combination = 0; combination < combinations; combination++) {
                List<Object> arguments = new ArrayList<>();
                int rest = combination;
                for (List<Object> column : columns) {
                    arguments.add(column.get(rest % column.size()));
                    rest /= column.size();
                }
                check(sql, arguments, tolerance, () -> list(calls.scalar(name, arguments.toArray())));
            }
        }
    }

    private void check(String sql, List<Object> arguments, double tolerance, Supplier<List<Object>> ours) {
        List<Object> expected = new ArrayList<>();
        try (PreparedStatement statement = sqlite.prepareStatement(sql)) {
            for (int i = 0; i < arguments.size(); i++) {
                statement.setObject(i + 1, arguments.get(i));
            }
            ResultSet rows = statement.executeQuery();
            while (rows.next()) {
                for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
                    expected.add(rows.getObject(i));
                }
            }
        } catch (SQLException e) {
            expected = list(Failure.ERROR);
        }
        List<Object> actual;
        try {
            actual = ours.get();
        } catch (EngineException e) {
            actual = list(Failure.ERROR);
        }
        boolean close = tolerance > 0
                && expected.get(0) instanceof Double x
                && actual.get(0) instanceof Double y
                && Double.isFinite(x)
                && Math.abs(x - y) <= tolerance * Math.abs(x);
        if (!close && !show(expected).equals(show(actual))) {
            differences.add(sql + " " + show(arguments) + ": " + show(expected) + " but " + show(actual));
        }
    }

    private enum Failure {
        ERROR
    }

    /** SQL cannot tell the two zeros apart, nor a boolean from 1 or 0. */
    private static String show(List<Object> values) {
        return values.stream()
                .map(value -> value instanceof String text
                        ? "'" + text + "'"
                        : value instanceof byte[] blob
                                ? Arrays.toString(blob)
                                : value instanceof Boolean truth
                                        ? (truth ? "1" : "0")
                                        : value instanceof Double real
                                                ? Double.toString(real + 0.0)
                                                : String.valueOf(value))
                .collect(Collectors.joining(", "));
    }

    private void assertAgreed() {
        assertEquals("", String.join("\n", differences));
    }
}
