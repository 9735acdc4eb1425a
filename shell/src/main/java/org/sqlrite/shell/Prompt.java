package org.sqlrite.shell;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.jline.reader.EOFError;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jspecify.annotations.Nullable;

/** The interactive loop: editing over several lines, history, and Ctrl-C. */
final class Prompt {
    private static final String HISTORY = ".sqlrite_history";

    private final Interpreter interpreter;
    private final Database database;
    private final Console console;

    Prompt(Interpreter interpreter, Database database, Console console) {
        this.interpreter = interpreter;
        this.database = database;
        this.console = console;
    }

    /** Whether both input and output are a terminal. Java 22 to 24 give a console even when they are not. */
    @SuppressWarnings("SystemConsoleNull")
    static boolean isTerminal() {
        java.io.Console console = System.console();
        try {
            return console != null
                    && (Boolean) java.io.Console.class.getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException beforeJava22) {
            return true;
        }
    }

    void run() throws IOException {
        try (Terminal terminal = TerminalBuilder.builder()
                .system(true)
                .encoding(StandardCharsets.UTF_8)
                .build()) {
            Vocabulary vocabulary = new Vocabulary(database);
            LineReader reader = LineReaderBuilder.builder()
                    .terminal(terminal)
                    .parser(new StatementParser())
                    .completer(vocabulary)
                    .highlighter(vocabulary)
                    .variable(LineReader.SECONDARY_PROMPT_PATTERN, "    ...> ")
                    .variable(LineReader.HISTORY_FILE, privateHistory())
                    .option(LineReader.Option.CASE_INSENSITIVE, true)
                    .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                    .build();
            terminal.handle(Terminal.Signal.INT, signal -> {
                console.setInterrupted(true);
                database.cancel();
            });
            console.screenWidth = terminal::getWidth;
            console.note("SQLRite shell on "
                    + (database.isInMemory() ? "a database in memory; .open FILE goes to a file" : database.file())
                    + ". End SQL with a semicolon; .help lists the commands.");
            attempt(vocabulary::load);
            while (!interpreter.hasQuit()) {
                try {
                    String text = reader.readLine("sqlrite> ");
                    console.setInterrupted(false);
                    attempt(() -> interpreter.runText(text));
                } catch (UserInterruptException abandonedLine) {
                    console.setInterrupted(false);
                } catch (EndOfFileException end) {
                    interpreter.quit();
                }
            }
        }
    }

    private interface Action {
        void run() throws IOException, SQLException;
    }

    private void attempt(Action action) {
        try {
            action.run();
        } catch (ShellException | IOException | SQLException failure) {
            console.error(failure);
        }
    }

    /** The history file, which holds the user's data and so is made readable by nobody else; null if it cannot be made. */
    private static @Nullable Path privateHistory() {
        File file = new File(System.getProperty("user.home"), HISTORY);
        try {
            if (file.createNewFile() && file.setReadable(false, false)) {
                file.setReadable(true, true);
            }
            return file.toPath();
        } catch (IOException noHome) {
            return null;
        }
    }

    /** Splits words at SQL's punctuation, and asks for another line until the last statement is complete. */
    private static final class StatementParser extends DefaultParser {
        StatementParser() {
            setEscapeChars(null);
            setQuoteChars(new char[0]);
        }

        @Override
        public boolean isDelimiterChar(CharSequence buffer, int position) {
            char next = buffer.charAt(position);
            return Character.isWhitespace(next) || (buffer.charAt(0) != '.' && "(),;=<>+*|.".indexOf(next) >= 0);
        }

        @Override
        public ParsedLine parse(String text, int cursor, ParseContext context) {
            SqlScanner scanner = new SqlScanner();
            for (String line :
                    context == ParseContext.ACCEPT_LINE ? text.lines().toList() : List.<String>of()) {
                if (!scanner.isBetweenStatements() || !line.stripLeading().startsWith(".")) {
                    scanner.scan(line, new SqlScanner.Listener() {});
                }
            }
            if (!scanner.isBetweenStatements()) {
                throw new EOFError(-1, cursor, "the statement goes on");
            }
            return super.parse(text, cursor, context);
        }
    }
}
