package org.sqlrite.shell;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DumpOfOldTypesTest {
    @TempDir
    Path folder;

    /** The sample is {@code CREATE TABLE old (id IDENTITY, n INT)}, as release 0.1.0 stored it. */
    @Test
    void identityStaysAMereTypeName() throws IOException {
        Path first = Files.copy(
                Path.of("../tck-tests/src/test/resources/outdated/identity-type.sqlrite"), folder.resolve("first"));
        Path second = folder.resolve("second");
        Outcome.of(first, "INSERT INTO old (id) VALUES (NULL), ('word')").ok();
        String dump = Outcome.of(first, ".dump").ok();
        Outcome.piped(dump.getBytes(StandardCharsets.UTF_8), second.toString()).ok();
        assertEquals(dump, Outcome.of(second, ".dump").ok());
    }
}
