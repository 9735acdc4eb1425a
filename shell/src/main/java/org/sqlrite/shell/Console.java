package org.sqlrite.shell;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLWarning;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** Where results and messages go, and how results look. */
final class Console implements AutoCloseable {
    /** The ways to print a result. */
    enum Mode {
        TABLE,
        BOX,
        COLUMN,
        LINE,
        LIST,
        INSERT,
        CSV,
        JSON,
        MARKDOWN
    }

    Mode mode = Mode.TABLE;
    /** Whether CSV fields are left as they are, even if a spreadsheet would run them as formulas. */
    boolean raw;

    /** The table that the statements of the mode INSERT name. */
    String insertInto = "table";
    /** What stands for NULL, if not the mode's own. */
    @Nullable
    String nullValue;
    /** What separates fields, if not the mode's own. */
    @Nullable
    String separator;
    /** The characters that a line may have; 0 for as many as the screen has. */
    int width;
    /** The width of the terminal; 0 if there is none. */
    IntSupplier screenWidth = () -> 0;

    boolean headers = true;
    boolean timer;

    private final PrintStream screen;
    private final PrintStream err;
    private final boolean terminal;
    private PrintStream out;
    private boolean progressShown;
    private boolean once;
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
        once = false;
    }

    /** Sends only the results of the next statement or command to the file. */
    void redirectOnce(Path file) throws IOException {
        redirect(file);
        once = true;
    }

    boolean isOnce() {
        return once;
    }

    void endOnce() {
        if (once) {
            close();
            out = screen;
            once = false;
        }
    }

    /** The most characters for a line of a table; 0 for any number. */
    int lineWidth() {
        return width > 0 || out != screen ? width : screenWidth.getAsInt();
    }

    /** Shows a chain of warnings. */
    void warn(@Nullable SQLWarning first) {
        for (SQLWarning warning = first; warning != null; warning = warning.getNextWarning()) {
            note("Warning: " + warning.getMessage());
        }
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
