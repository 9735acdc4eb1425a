package org.sqlrite.engine.sql.parser;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.engine.error.EngineException;

/** Checks the statements of {@code grammar.txt} against their trees, and the trees of queries against SQLite. */
class GrammarTest {
    private record Sample(String sql, String expected) {}

    static String outcome(String sql) {
        try {
            return TreePrinter.print(Parser.parse(sql));
        } catch (EngineException e) {
            return e.kind() + ": " + e.getMessage();
        }
    }

    private static List<Sample> samples(String resource) throws IOException {
        try (InputStream in = GrammarTest.class.getResourceAsStream(resource)) {
            List<String> lines = new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                    .map(line -> line.replace("\\n", "\n"))
                    .toList();
            return IntStream.range(0, lines.size() / 2)
                    .mapToObj(i ->
                            new Sample(lines.get(2 * i), lines.get(2 * i + 1).substring(2)))
                    .toList();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"grammar.txt", "extensions.txt", "refusals.txt"})
    void eachStatementGivesItsTreeOrItsRefusal(String resource) throws IOException {
        List<Sample> samples = samples(resource);
        assertFalse(samples.isEmpty());
        for (Sample sample : samples) {
            assertEquals(sample.expected, outcome(sample.sql), sample.sql);
        }
    }

    @Test
    void reprintedQueriesMeanTheSameToSqlite() throws Exception {
        int compared = 0;
        try (SqliteRows sqlite = new SqliteRows()) {
            for (Sample sample : samples("grammar.txt")) {
                String rows = sample.sql.matches("(?s)(SELECT|VALUES) [^;]*") ? sqlite.of(sample.sql) : null;
                if (rows != null && !sample.sql.contains("CURRENT_")) {
                    assertEquals(rows, sqlite.of(outcome(sample.sql)), sample.sql);
                    compared++;
                }
            }
        }
        assertTrue(compared > 100, "compared only " + compared);
    }
}
