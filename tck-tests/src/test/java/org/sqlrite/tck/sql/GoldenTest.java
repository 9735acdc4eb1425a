package org.sqlrite.tck.sql;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sqlrite.tck.Fixtures;
import org.sqlrite.tck.Sql;

/**
 * Runs the scripts under {@code golden/} against a file and a memory database. Those in {@code golden/sqlite/} must give
 * the same answers on SQLite, and those in {@code golden/standard/} run with {@code dialect=standard}. With {@code -Dgolden.write=true} the answers are written into the scripts, to be reviewed.
 */
class GoldenTest {
    private static final Path SCRIPTS = Path.of("src/test/resources/golden");
    private static final String OPTIONS = "?time_zone=Asia/Kathmandu&synchronous=normal";

    static Stream<String> scripts() throws IOException {
        try (Stream<Path> files = Files.walk(SCRIPTS)) {
            return files
                    .filter(Files::isRegularFile)
                    .map(file -> SCRIPTS.relativize(file).toString())
                    .sorted()
                    .toList()
                    .stream();
        }
    }

    static Stream<String> portableScripts() throws IOException {
        return scripts().filter(name -> name.startsWith("sqlite"));
    }

    @ParameterizedTest
    @MethodSource("scripts")
    void aFileDatabaseGivesTheRecordedAnswers(String name, @TempDir Path folder) throws Exception {
        String url = "jdbc:sqlrite:" + folder.resolve("golden.sqlrite") + OPTIONS;
        List<String> answered = answer(name, url);
        if (Boolean.getBoolean("golden.write")) {
            Files.write(SCRIPTS.resolve(name), answered);
        }
        assertSameLines(Files.readAllLines(SCRIPTS.resolve(name)), answered);
        try (Connection reopened = DriverManager.getConnection(url)) {
            assertEquals("ok", Sql.text(reopened, "PRAGMA integrity_check"));
            if (Sql.number(reopened, "PRAGMA format_version") < 100) {
                Fixtures.submitForFormatCheck(
                        folder.resolve("golden.sqlrite"), "golden-" + name.replaceAll("\\W", "-"));
            }
        }
    }

    /** A memory database starts in the extended format, so it gives no warning of moving there. */
    @ParameterizedTest
    @MethodSource("scripts")
    void aMemoryDatabaseGivesTheRecordedAnswers(String name) throws Exception {
        List<String> recorded = new ArrayList<>(Files.readAllLines(SCRIPTS.resolve(name)));
        recorded.removeIf(line -> line.startsWith("> warning"));
        assertSameLines(recorded, answer(name, "jdbc:sqlrite::memory:" + OPTIONS));
    }

    @ParameterizedTest
    @MethodSource("portableScripts")
    void sqliteGivesTheRecordedAnswers(String name) throws Exception {
        assertSameLines(
                GoldenScript.portable(Files.readAllLines(SCRIPTS.resolve(name))),
                GoldenScript.portable(answer(name, "jdbc:sqlite::memory:?foreign_keys=on")));
    }

    private static List<String> answer(String name, String url) throws IOException, SQLException {
        try (Connection connection =
                DriverManager.getConnection(url + (name.startsWith("standard") ? "&dialect=standard" : ""))) {
            List<String> answered = GoldenScript.answer(Files.readAllLines(SCRIPTS.resolve(name)), connection);
            assertTrue(url.startsWith("jdbc:sqlite")
                    || Sql.text(connection, "PRAGMA integrity_check").equals("ok"));
            return answered;
        }
    }

    /** Compares statement by statement, so that a failure shows just those that differ. */
    private static void assertSameLines(List<String> expected, List<String> actual) {
        String[] wanted = String.join("\n", expected).split("\n(?![> ])");
        String[] given = String.join("\n", actual).split("\n(?![> ])");
        assertEquals(wanted.length, given.length);
        assertEquals(
                "",
                IntStream.range(0, wanted.length)
                        .filter(i -> !wanted[i].equals(given[i]))
                        .mapToObj(i -> "\nrecorded: " + wanted[i] + "\ngiven:    " + given[i])
                        .collect(Collectors.joining("\n")));
    }
}
