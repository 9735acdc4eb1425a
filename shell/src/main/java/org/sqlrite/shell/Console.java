package org.sqlrite.shell;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Where results and messages go, and how results look. */
final class Console implements AutoCloseable {
    /** The ways to print a result. */
    enum Mode {
        TABLE,
        CSV,
        JSON,
        MARKDOWN
    }

    Mode mode = Mode.TABLE;
    /** Whether CSV fields are left as they are, even if a spreadsheet would run them as formulas. */
    boolean raw;

    boolean headers = true;
    boolean timer;

    private final PrintStream screen;
    private final PrintStream err;
    private final boolean terminal;
    private PrintStream out;
    private boolean progressShown;
    private volatile boolean interrupted;

    Console(PrintStream screen, PrintStream err, boolean terminal) {
        this.screen = screen;
        this.err = err;
        this.terminal = terminal;
        this.out = screen;
    }

    void println(String line) {
        out.print(line);
        out.print('\n');
    }

    /** Sends results to a file, or with null to the screen again. */
    void redirect(@Nullable Path file) throws IOException {
        PrintStream next = file == null
                ? screen
                : new PrintStream(new BufferedOutputStream(Files.newOutputStream(file)), false, StandardCharsets.UTF_8);
        close();
        out = next;
    }

    /** Writes out what is buffered, and throws if any write has failed. */
    void flush() {
        if (out.checkError()) {
            throw new ShellException("the output could not be written");
        }
    }

    void note(String message) {
        out.flush();
        err.println((progressShown ? "\r\u001b[K" : "") + TableWriter.visible(message));
        progressShown = false;
    }

    void error(Exception failure) {
        note("Error: " + ShellException.describe(failure));
    }

    /** Shows a line that the next message overwrites, if there is a terminal to see it. */
    void progress(String message) {
        if (terminal) {
            err.print("\r\u001b[K" + message);
            progressShown = true;
        }
    }

    void setInterrupted(boolean now) {
        interrupted = now;
    }

    /** Ends a long command if the user has pressed Ctrl-C. */
    void checkInterrupted() {
        if (interrupted) {
            throw new ShellException("interrupted");
        }
    }

    @Override
    public void close() {
        out.flush();
        if (out != screen) {
            out.close();
        }
    }
}
