package org.sqlrite.shell;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Recognises the output of sqlite3's {@code .dump} or Python's {@code iterdump} at the start of a script. Its literals
 * mean what SQLite makes of them: 32.380000000000002558 is the real 32.38, and any column takes any value. So it is
 * loaded into a temporary SQLite file, and migrated from there.
 *
 * <p>Statements are held on disk while they have a dump's shape. If the script turns out to be something else, they are
 * handed back to be run as they are.
 */
final class SqliteDump implements AutoCloseable {
    private static final Pattern OPENING =
            Pattern.compile("(?s)(?:\\s++|/\\*.*?\\*/|--[^\\n]*+)*+PRAGMA foreign_keys=OFF;");
    private static final Pattern BODY = Pattern.compile(
            "CREATE (?:TABLE|(?:UNIQUE )?INDEX|VIEW|TRIGGER|VIRTUAL TABLE) |ANALYZE \"?sqlite_"
                    + "|DELETE FROM \"?sqlite_|PRAGMA writable_schema=|INSERT INTO (?<table>\\w++|\"(?:[^\"]++|\"\")*+\")(?:\\([^)]*+\\))? ?VALUES\\(");
    /** How this shell's own dump ends. That one also has quotes around every table's name. */
    private static final String OWN_ENDING = "PRAGMA foreign_keys=ON;";

    private final Database database;
    private final Console console;
    private final Runner runner;
    private State state = State.START;
    private @Nullable Path spool;
    private @Nullable DataOutputStream out;
    private long held;
    private boolean bareNames;
    /** Set if the script starts without sqlite3's header. */
    private @Nullable IterdumpShape headless;

    private enum State {
        START,
        OPENED,
        BEGUN,
        COMMITTED,
        DONE
    }

    /** Runs a statement that starts on that line. */
    interface Runner {
        void run(String sql, int line) throws SQLException;
    }

    SqliteDump(Database database, Console console, Runner runner) {
        this.database = database;
        this.console = console;
        this.runner = runner;
    }

    /** Takes a script's next statement, and runs it now or later. */
    void accept(String sql, int line) throws IOException, SQLException {
        State next = state == State.DONE ? state : after(sql.strip());
        if (next == State.DONE) {
            finish(isWhole() && (bareNames || !sql.strip().equals(OWN_ENDING)));
            runner.run(sql, line);
            return;
        }
        if (out == null) {
            spool = Files.createTempFile("sqlrite-dump", null);
            out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(spool)));
        }
        byte[] bytes = RawBytes.bytes(sql);
        out.writeInt(line);
        out.writeInt(bytes.length);
        out.write(bytes);
        held++;
        state = next;
    }

    /** Whether a carriage return in the next statement may be part of a value, which iterdump does not escape. */
    boolean hasRawLineEnds() {
        return state == State.BEGUN;
    }

    private boolean isWhole() {
        return state == State.COMMITTED && (headless == null || headless.hasRows());
    }

    private State after(String sql) {
        if (state == State.START && sql.equals("BEGIN TRANSACTION;")) {
            headless = new IterdumpShape();
            return State.BEGUN;
        } else if (state == State.START) {
            return OPENING.matcher(sql).matches() ? State.OPENED : State.DONE;
        } else if (state != State.BEGUN) {
            return state == State.OPENED && sql.equals("BEGIN TRANSACTION;") ? State.BEGUN : State.DONE;
        }
        Matcher body = BODY.matcher(sql);
        if (!body.lookingAt()) {
            return sql.equals("COMMIT;") ? State.COMMITTED : State.DONE;
        } else if (headless != null) {
            return headless.accept(sql) ? State.BEGUN : State.DONE;
        }
        String table = body.group("table");
        bareNames |= table != null && !table.startsWith("\"") && !table.equals("sqlite_sequence");
        return State.BEGUN;
    }

    /** Carries out whatever is held. Call it before a dot command and at the end of the script. */
    void finish() throws IOException, SQLException {
        if (state != State.START) {
            finish(isWhole());
        }
    }

    private void finish(boolean isDump) throws IOException, SQLException {
        state = State.DONE;
        Path statements = spool;
        if (out == null || statements == null) {
            return;
        }
        try {
            out.close();
            if (!isDump || !migrate(statements)) {
                replay(statements, runner);
            }
        } finally {
            close();
        }
    }

    /** Returns false if SQLite does not take the script, which then cannot be its dump. */
    private boolean migrate(Path statements) throws IOException, SQLException {
        Path file = Files.createTempFile("sqlrite-dump", ".db");
        try {
            try (Connection sqlite = DriverManager.getConnection(
                            "jdbc:sqlite:" + file.toUri() + "?journal_mode=OFF&synchronous=OFF");
                    Statement statement = sqlite.createStatement()) {
                statement.execute("PRAGMA user_version = 0");
                boolean[] virtual = {false};
                replay(statements, (sql, line) -> {
                    console.checkInterrupted();
                    String text = sql.strip();
                    virtual[0] = IterdumpShape.isOfVirtualTable(text, virtual[0]);
                    if (!virtual[0] || !IterdumpShape.isRow(text)) {
                        String exact = RawBytes.forSqlite(sql);
                        if (exact == null) {
                            throw new SQLException("a definition on line " + line + " is not in UTF-8");
                        }
                        statement.executeUpdate(exact);
                    }
                });
            } catch (SQLException refused) {
                console.note("Warning: this starts as a dump from sqlite3 does, but SQLite cannot load it ("
                        + refused.getMessage() + "); it runs as any script, in which values take their columns' types");
                return false;
            }
            try (MigrationSource source = MigrationSource.sqlite(file)) {
                new Migration(database, console).run(source);
            }
            return true;
        } finally {
            Files.delete(file);
        }
    }

    private void replay(Path statements, Runner action) throws IOException, SQLException {
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(statements)))) {
            for (long i = 0; i < held; i++) {
                int line = in.readInt();
                action.run(RawBytes.read(in.readNBytes(in.readInt())), line);
            }
        }
    }

    @Override
    public void close() throws IOException {
        if (out != null) {
            out.close();
            out = null;
        }
        if (spool != null) {
            Files.delete(spool);
            spool = null;
        }
    }
}
