package org.sqlrite.engine.function.builtin;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.function.AggregateFunction;
import org.sqlrite.engine.function.SqlFunction;
import org.sqlrite.engine.function.json.Json;
import org.sqlrite.engine.value.Value;

/** The functions and types that SQLite lacks, and the limits. */
class BuiltInsTest {
    private final Calls calls = new Calls();

    private void assertFails(ErrorKind kind, String name, Object... arguments) {
        assertEquals(
                kind,
                assertThrows(EngineException.class, () -> calls.scalar(name, arguments))
                        .kind(),
                name);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            left              | é😀x;2                               | é😀
            right             | é😀x;2                               | 😀x
            right             | abc;-1                               | ''
            lpad              | 7;4;ab                               | aba7
            rpad              | abc;2                                | ab
            rpad              | a;3;é                                | aéé
            repeat            | ab;3                                 | ababab
            reverse           | a😀b                                 | b😀a
            locate            | b;abéb;3                             | 4
            position          | c;abc                                | 3
            insert            | abcd;2;2;XYZ                         | aXYZd
            bit_length        | é                                    | 16
            soundex           | Tymczak                              | T522
            soundex           | 12                                   | ?000
            difference        | Robert;Rupert                        | 4
            truncate          | 0.29;2                               | 0.29
            truncate          | -1299;-2                             | -1200
            ilike             | É_;éX                                | 1
            regexp            | b+c$;abbc                            | 1
            regexp            | ^b;abbc                              | 0
            json_object_keys  | {"o":{"b":1,"a":2}};$.o              | ["b","a"]
            json_extract      | "x"                                  | x
            extract           | DOW;2024-03-03                       | 0
            extract           | epoch;1970-01-01 05:30:02            | 2
            hour              | 2024-02-29 20:00:00+00:00            | 1
            week              | 2021-01-03                           | 53
            dayofweek         | 2024-03-03                           | 1
            monthname         | 2024-03-03                           | March
            timestampadd      | quarter;1;2023-11-30                 | 2024-02-29 00:00:00
            timestampdiff     | hour;2024-01-01;2024-01-02 01:59:00  | 25
            datetime          | now                                  | 2024-02-29 20:00:01
            datetime          | now;localtime;localtime              | 2024-03-01 01:30:01
            datetime          | 2024-03-01 01:30;utc;utc             | 2024-02-29 20:00:00
            time              | subsec                               | 20:00:01.250
            current_date      |                                      | 2024-03-01
            current_time      |                                      | 01:30:01
            current_timestamp |                                      | 2024-03-01 01:30:01
            now               |                                      | 2024-03-01 01:30:01.25
            last_insert_rowid |                                      | 7
            changes           |                                      | 2
            total_changes     |                                      | 9
            """)
    void functionGivesItsResult(String name, String arguments, String expected) {
        Object[] values = arguments == null ? new Object[0] : arguments.split(";");
        assertEquals(expected, calls.value(name, values).asText());
    }

    @Test
    void everyFunctionTakesAnyKindOfValueOrRefusesIt() {
        Object[] samples = {
            null, true, Long.MIN_VALUE, -1e300, new BigDecimal("1.50"), "%$", new byte[] {-1, -61}, new float[] {1}
        };
        for (SqlFunction function : BuiltIns.registry().functions()) {
            for (Object first : samples) {
                for (Object rest : samples) {
                    Object[] arguments = new Object[Math.min(function.maxArguments(), function.minArguments() + 2)];
                    Arrays.setAll(arguments, i -> i == 0 ? first : rest);
                    try {
                        if (function instanceof AggregateFunction aggregate) {
                            AggregateFunction.Accumulator group =
                                    aggregate.start().apply(calls);
                            group.add(Calls.values(arguments));
                            Calls.result(group);
                        } else {
                            calls.scalar(function.name(), arguments);
                        }
                    } catch (EngineException e) {
                        assertNotEquals(ErrorKind.INTERNAL, e.kind(), e.getMessage());
                    }
                }
            }
        }
    }

    @Test
    void greatestAndLeastPassOverNulls() {
        assertEquals(3L, calls.scalar("greatest", null, 3, 2));
        assertEquals(2L, calls.scalar("least", 3, null, 2));
    }

    @Test
    void decimalsStayExact() {
        BigDecimal tenth = new BigDecimal("0.10");
        assertEquals(new BigDecimal("1.30"), calls.aggregate("sum", 1, tenth, tenth, null, tenth));
        assertEquals(new BigDecimal("0.55"), calls.aggregate("avg", tenth, 1));
        assertEquals(new BigDecimal("2.68"), calls.scalar("round", new BigDecimal("2.675"), 2));
        assertEquals(new BigDecimal("-1"), calls.scalar("floor", tenth.negate()));
        assertEquals(
                "12345678901234567890.13", calls.scalar("printf", "%.2f", new BigDecimal("12345678901234567890.125")));
    }

    @Test
    void statisticsAndTruthAggregate() {
        assertEquals(2.0, calls.aggregate("stddev_pop", 2, 4, 4, 4, null, 5, 5, 7, 9));
        assertEquals(1.0, calls.aggregate("var_samp", 1e9 + 1, 1e9 + 2, 1e9 + 3));
        assertNull(calls.aggregate("stddev", 1));
        assertEquals(false, calls.aggregate("every", true, null, 0));
        assertEquals(true, calls.aggregate("bool_or", false, 2));
        assertNull(calls.aggregate("sum"));
        assertEquals(0.0, calls.aggregate("total"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"count", "sum", "avg", "min", "max", "bool_and"})
    void removingTheOldestRowEqualsNeverAddingIt(String name) {
        AggregateFunction.Accumulator window = calls.start(name, 1);
        Stream.of(3, null, 0, 8).forEach(value -> window.add(Calls.values(value)));
        assertTrue(window.remove(Calls.values(3)));
        assertEquals(calls.aggregate(name, null, 0, 8), Calls.result(window));
    }

    @Test
    void seriesStopsAtTheEdgeOfTheIntegers() {
        assertEquals("[[5], [3], [1]]", calls.rows("generate_series", 5, 0, -2).toString());
        assertEquals(
                2,
                calls.rows("generate_series", Long.MAX_VALUE - 1, Long.MAX_VALUE)
                        .size());
        assertEquals(List.of(), calls.rows("generate_series", 1, null));
    }

    @Test
    void treeRowsNameTheirParents() {
        assertEquals(
                "[[0, null], [1, 0], [2, 1], [3, 0]]",
                calls.rows("json_tree", "[[1],2]").stream()
                        .map(row -> row.subList(4, 6))
                        .toList()
                        .toString());
    }

    @Test
    void onlyJsonResultsEmbedAsJson() {
        Value kept = calls.value("->", "[[1]]", 0);
        Value plain = calls.value("->>", "[[1]]", 0);
        assertEquals("[[1],\"[1]\",[0.5]]", calls.scalar("json_array", kept, plain, new float[] {0.5f}));
    }

    @Test
    void columnsTakeOnlyStandardJson() {
        assertTrue(Json.isValid(Value.of(" {\"a\": [1.5e3, null]} ")));
        for (String text : List.of("", "{a:1}", "[1,]", "'a'", "+1", "1.", "NaN", "\"\t\"", "1 // c", "1\0")) {
            assertFalse(Json.isValid(Value.of(text)), text);
        }
    }

    @Test
    void resultsPastTheLimitsAreRefused() {
        long size = Limits.VALUE_BYTES + 1L;
        assertFails(ErrorKind.TOO_BIG, "zeroblob", size);
        assertFails(ErrorKind.TOO_BIG, "randomblob", Long.MAX_VALUE);
        assertFails(ErrorKind.TOO_BIG, "repeat", "ab", Long.MAX_VALUE);
        assertFails(ErrorKind.TOO_BIG, "lpad", "a", size);
        for (String format : List.of("%*d", "%.*d", "%.*f", "%0*f", "%.*c", "%*s")) {
            assertFails(ErrorKind.TOO_BIG, "printf", format, size + 10, 1);
        }
        assertFails(ErrorKind.TOO_BIG, "replace", "a".repeat(50_000), "a", "b".repeat(50_000));
        assertFails(ErrorKind.TOO_BIG, "json", "[".repeat(100_000));
    }

    @Test
    void patternsCannotRunAway() {
        assertEquals(false, calls.scalar("like", "%a".repeat(200) + "b", "a".repeat(2_000)));
        assertFails(ErrorKind.INVALID_ARGUMENT, "regexp", "(", "a");
        calls.cancelled = true;
        assertFails(ErrorKind.CANCELLED, "regexp", "(.*a){20}b", "a".repeat(100));
    }
}
