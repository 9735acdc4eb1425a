package org.sqlrite.tck;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/** The databases that the Rust engine wrote, and the folder in which tests leave files for an independent reader. */
public final class Fixtures {
    private static final Path SOURCE = Path.of("src/test/resources/fixtures");
    private static final Path FORMAT_CHECK = Path.of("target/format-check");
    private static final String ANSWERS = ".expected.jsonl";

    private Fixtures() {}

    /** The name of every fixture. */
    public static List<String> names() throws IOException {
        try (Stream<Path> files = Files.list(SOURCE)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(ANSWERS))
                    .map(name -> name.replace(ANSWERS, ""))
                    .sorted()
                    .toList();
        }
    }

    /** The fixture's queries and the Rust engine's answers, one JSON object a line. */
    public static List<String> answers(String name) throws IOException {
        return Files.readAllLines(SOURCE.resolve(name + ANSWERS));
    }

    /** Copies the fixture and its WAL into the folder, and returns the copy. */
    public static Path copy(String name, Path folder) throws IOException {
        Path target = folder.resolve(name + ".sqlrite");
        Path packed = SOURCE.resolve(name + ".sqlrite.gz");
        try (InputStream in = Files.exists(packed)
                ? new GZIPInputStream(Files.newInputStream(packed))
                : Files.newInputStream(SOURCE.resolve(name + ".sqlrite"))) {
            Files.copy(in, target);
        }
        if (Files.exists(SOURCE.resolve(name + ".sqlrite-wal"))) {
            Files.copy(SOURCE.resolve(name + ".sqlrite-wal"), wal(target));
        }
        return target;
    }

    /** The database's WAL. */
    public static Path wal(Path database) {
        return Path.of(database + "-wal");
    }

    /** Leaves a copy of a database in formats 4 to 6, as it is now, where CI has it validated. */
    public static void submitForFormatCheck(Path database, String label) throws IOException {
        Path target = Files.createDirectories(FORMAT_CHECK).resolve(label + ".sqlrite");
        Files.write(target, Files.readAllBytes(database));
        Files.deleteIfExists(wal(target));
        if (Files.exists(wal(database))) {
            Files.write(wal(target), Files.readAllBytes(wal(database)));
        }
    }
}
