package org.sqlrite.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class PublicApiTest {
    @Test
    void allThatTheFirstReleaseOfferedIsStillThere() throws IOException {
        List<String> released = new ArrayList<>(Files.readAllLines(Path.of("src/test/resources/api-0.1.0.txt")));
        assertFalse(released.isEmpty());
        released.removeAll(PublicApi.lines());
        assertEquals(List.of(), released, "removed or changed");
    }
}
