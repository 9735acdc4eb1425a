package org.sqlrite.tck.sql;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Runs the folder of sqllogictest files that the system property {@code sqllogictest} names. */
class SqlLogicTest {
    private static final double REQUIRED_SHARE = 0.9999;
    private static final Path KNOWN = Path.of("src/test/resources/sqllogictest-failures.txt");

    @Test
    @EnabledIfSystemProperty(named = "sqllogictest", matches = ".+")
    void everyRecordPassesButThoseListedWithAReason() throws Exception {
        Path corpus = Path.of(System.getProperty("sqllogictest"));
        List<Path> files;
        try (Stream<Path> all = Files.walk(corpus)) {
            files = all.filter(file -> file.toString().matches(".*\\.test(\\.gz)?"))
                    .sorted()
                    .toList();
        }
        Map<String, String> failures = Collections.synchronizedMap(new TreeMap<>());
        long records = files.parallelStream()
                .mapToLong(file -> {
                    LogicScript script = run(file);
                    String name = file.getFileName().toString().replace(".gz", "");
                    String folder = corpus.relativize(file)
                            .toString()
                            .replace(file.getFileName().toString(), "");
                    script.failures.forEach((line, why) -> failures.put(folder + name + ":" + line, why));
                    return script.records;
                })
                .sum();
        System.out.printf(
                "sqllogictest: %d of %d records in %d files pass%n", records - failures.size(), records, files.size());
        assertTrue(records > 0, "no records in " + corpus);
        boolean enough = records - failures.size() >= REQUIRED_SHARE * records;
        Files.readAllLines(KNOWN).forEach(line -> failures.remove(line.split(" ")[0]));
        assertEquals(
                "", failures.entrySet().stream().limit(40).map(Object::toString).collect(Collectors.joining("\n")));
        assertTrue(enough, "fewer than 99.99% pass");
    }

    @Test
    void theRunnerReportsWrongRowsWrongHashesAndMissingErrors(@TempDir Path folder) throws Exception {
        String text = """
                statement ok
                CREATE TABLE t(a INTEGER)

                statement error
                INSERT INTO t VALUES (2), (1)

                query I rowsort
                SELECT a FROM t
                ----
                1
                2

                query I nosort
                SELECT a FROM t
                ----
                2 values hashing to 6ddb4095eb719e2a9f0a3f95677d24e0

                onlyif mysql
                statement ok
                nonsense
                """;
        LogicScript script = run(Files.writeString(folder.resolve("sample.test"), text));
        assertEquals(4, script.records);
        assertEquals(Set.of(4, 13), script.failures.keySet());
    }

    private static LogicScript run(Path file) {
        try {
            return LogicScript.run(file, "jdbc:sqlrite::memory:");
        } catch (IOException | SQLException error) {
            throw new IllegalStateException(file.toString(), error);
        }
    }
}
