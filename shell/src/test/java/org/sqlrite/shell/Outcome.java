package org.sqlrite.shell;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;

/** One run of the shell, with no terminal. */
record Outcome(int exit, String out, String err) {
    static Outcome of(Object database, String... commands) {
        return piped(
                new byte[0],
                Stream.concat(Stream.of(database.toString()), Stream.of(commands))
                        .toArray(String[]::new));
    }

    static Outcome piped(byte[] input, String... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int exit = Shell.run(
                new ByteArrayInputStream(input),
                new PrintStream(out, true, StandardCharsets.UTF_8),
                new PrintStream(err, true, StandardCharsets.UTF_8),
                false,
                arguments);
        return new Outcome(exit, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    /** The output of a run that must have succeeded. */
    String ok() {
        assertEquals(0, exit, err);
        return out;
    }

    /** Requires a failure whose message has all of those parts. */
    void failsWith(String... parts) {
        assertEquals(1, exit, out + err);
        for (String part : parts) {
            assertTrue(err.contains(part), err);
        }
    }
}
