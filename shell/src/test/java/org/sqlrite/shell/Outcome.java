package org.sqlrite.shell;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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

    /** All that the shell prints in a JVM of its own with 256 MB, in which it must succeed. */
    static String inSmallHeap(String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-cp",
                System.getProperty("java.class.path"),
                Shell.class.getName()));
        command.addAll(List.of(arguments));
        Process shell = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(shell.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(0, shell.waitFor(), output);
        return output;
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
