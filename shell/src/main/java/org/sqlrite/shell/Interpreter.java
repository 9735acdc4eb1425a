package org.sqlrite.shell;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Runs lines of SQL and dot commands. A script stops at its first error, which names the line. */
final class Interpreter {
    private static final int DEEPEST_READ = 16;
    /** What sqlite3's dumps say about SQLite's own bookkeeping, for the pieces of one that are run as a script. */
    private static final Pattern SQLITE_INTERNALS = Pattern.compile(
            "(?i)(PRAGMA writable_schema\\s*=|(INSERT INTO|DELETE FROM) \"?sqlite_stat\\d|CREATE TABLE (IF NOT EXISTS )?sqlite_(sequence|stat\\d)\\b)");

    private static final Pattern VIRTUAL_TABLE =
            Pattern.compile("(?is)INSERT INTO sqlite_(?:schema|master)\\(.*'(CREATE VIRTUAL TABLE .*)'\\);");
    private final Database database;
    private final Console console;
    private final DotCommands dotCommands;
    private int depth;
    private boolean quit;

    /** @param in standard input, or null if the script or the prompt is reading that */
    Interpreter(Database database, Console console, @Nullable InputStream in) {
        this.database = database;
        this.console = console;
        this.dotCommands = new DotCommands(this, database, console, in);
    }

    boolean hasQuit() {
        return quit;
    }

    void quit() {
        quit = true;
    }

    /** Runs an argument, or what was typed at the prompt. */
    void runText(String text) throws IOException {
        run(new BufferedReader(new StringReader(text)), text.contains("\n") ? "" : null, "the text");
    }

    void runPiped(InputStream in, @Nullable Charset encoding) throws IOException {
        run(TextInput.open(in, encoding, "the input"), "", "the input");
    }

    void runFile(Path file, @Nullable Charset encoding) throws IOException {
        if (depth == DEEPEST_READ) {
            throw new ShellException("scripts read each other more than " + DEEPEST_READ + " deep");
        }
        depth++;
        try (BufferedReader lines = TextInput.isPipe(file) || (encoding == null && TextInput.isRawDump(file))
                ? TextInput.open(Files.newInputStream(file), encoding, file.toString())
                : new TextInput(file, file.toString(), encoding, console).open()) {
            run(lines, file + ", ", file.toString());
        } finally {
            depth--;
        }
    }

    /** {@code source} goes before the line's number in an error; with null, errors give no place. */
    private void run(BufferedReader script, @Nullable String source, String name) throws IOException {
        UnaryOperator<String> guesser = TextInput.guesser(name, console);
        LineReader lines = LineReader.of(script);
        SqlScanner scanner = new SqlScanner();
        StringBuilder pending = new StringBuilder();
        int number = 0;
        int firstLine = 1;
        int[] place = {1};
        try (SqliteDump statements = new SqliteDump(database, console, (sql, line) -> {
            place[0] = line;
            execute(guesser.apply(sql));
        })) {
            for (String line = lines.readLine(); line != null && !quit; line = lines.readLine()) {
                number++;
                if (scanner.isBetweenStatements()) {
                    pending.setLength(0);
                    firstLine = number;
                    place[0] = number;
                    if (line.stripLeading().startsWith(".")) {
                        statements.finish();
                        place[0] = number;
                        boolean redirected = console.isOnce();
                        dotCommands.run(guesser.apply(line.strip()));
                        console.flush();
                        if (redirected) {
                            console.endOnce();
                        }
                        continue;
                    }
                }
                int from = 0;
                for (int end : statementEnds(scanner, line)) {
                    statements.accept(pending.append(line, from, end).toString(), firstLine);
                    pending.setLength(0);
                    firstLine = number;
                    from = end;
                }
                pending.append(line, from, line.length());
                pending.append(statements.hasRawLineEnds() ? lines.ending() : "\n");
            }
            if (scanner.hasStatement()) {
                statements.accept(pending.toString(), firstLine);
            }
            statements.finish();
        } catch (ShellException | SQLException | IOException | UncheckedIOException | InvalidPathException failure) {
            throw source == null
                    ? new ShellException(ShellException.describe(failure))
                    : ShellException.at(source + "line " + place[0], failure);
        }
    }

    private static List<Integer> statementEnds(SqlScanner scanner, String line) {
        List<Integer> ends = new ArrayList<>(1);
        scanner.scan(line, new SqlScanner.Listener() {
            @Override
            public void statementEnd(int offset) {
                ends.add(offset);
            }
        });
        return ends;
    }

    private void execute(String sql) throws SQLException {
        console.checkInterrupted();
        if (SQLITE_INTERNALS.matcher(sql.stripLeading()).lookingAt()) {
            console.note("Skipped SQLite's own bookkeeping: " + sql.strip());
            return;
        }
        Matcher virtual = VIRTUAL_TABLE.matcher(sql.strip());
        if (virtual.matches()) {
            console.note("Warning: left out " + virtual.group(1) + "; .migrate carries virtual tables over");
            return;
        }
        long start = System.nanoTime();
        try {
            database.withStatement(statement -> {
                if (statement.execute(sql)) {
                    ResultWriter.print(statement.getResultSet(), console);
                }
                console.warn(statement.getWarnings());
            });
            console.flush();
        } finally {
            console.endOnce();
        }
        if (console.timer) {
            console.note(String.format(Locale.ROOT, "Run time: %.3f s", (System.nanoTime() - start) / 1e9));
        }
    }
}
