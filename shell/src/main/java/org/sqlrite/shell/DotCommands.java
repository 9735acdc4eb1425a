package org.sqlrite.shell;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The commands that start with a dot. */
final class DotCommands {
    /** Each command's usage and what it does, in the order of .help. */
    static final Map<String, String> HELP = help(
            ".backup FILE",
            "Copy the database to a new file",
            ".check",
            "Check every page, index and foreign key",
            ".databases",
            "Show which database is open",
            ".dbinfo",
            "Show the format version, pages, freelist and WAL",
            ".dump [PATTERN]",
            "Print SQL that rebuilds the database, or the tables that are LIKE the pattern",
            ".exit",
            "Leave; also .quit",
            ".headers on|off",
            "Show column names",
            ".help",
            "Show this",
            ".import FILE TABLE [--format csv|tsv|jsonl] [--encoding NAME] [--delimiter C] [--decimal point|comma]"
                    + " [--dates dmy|mdy] [--null MARKER,...] [--skip N] [--no-header]",
            "Load a file, or with - standard input, into a table, creating that if need be",
            ".indexes [PATTERN]",
            "List the indexes of the tables that are LIKE the pattern",
            ".migrate FILE|URL [--driver JAR] [--user NAME] [--password TEXT] [--schema NAME]",
            "Copy an SQLite file, or the database at a JDBC URL, into this one",
            ".mode [table|box|column|line|list|csv|json|markdown|insert [TABLE]] [--raw] [--width N]",
            "Set how results look; --raw leaves formulas in CSV as they are",
            ".nullvalue [TEXT]",
            "Set what stands for NULL in results",
            ".once FILE",
            "Send the next result to a file",
            ".open [--readonly] [FILE]",
            "Close this database and open another, by default in memory",
            ".output [FILE]",
            "Send results to a file, or to the screen again",
            ".read FILE [--encoding NAME]",
            "Run a script",
            ".recover FILE",
            "Copy every readable row into a new file, and report the rest",
            ".restore FILE",
            "Replace everything in the database with the contents of a backup",
            ".schema [PATTERN]",
            "Show CREATE statements",
            ".separator TEXT",
            "Set what separates fields in the modes list and csv, and for .import",
            ".tables [PATTERN]",
            "List tables and views",
            ".timer on|off",
            "Show how long each statement takes");

    /** Starts that several commands have, and that scripts use for the commonest of them. */
    private static final Map<String, String> SHORT_NAMES = Map.of(".m", ".mode", ".o", ".output", ".s", ".schema");

    private static final String OBJECTS =
            " FROM (SELECT * FROM sqlite_master UNION ALL SELECT * FROM sqlite_temp_master) WHERE name NOT IN ('sqlite_sequence', 'sqlite_stat1') AND ";

    private final Interpreter interpreter;
    private final Database database;
    private final Console console;

    private final @Nullable InputStream in;

    DotCommands(Interpreter interpreter, Database database, Console console, @Nullable InputStream in) {
        this.in = in;
        this.interpreter = interpreter;
        this.database = database;
        this.console = console;
    }

    private static Map<String, String> help(String... pairs) {
        Map<String, String> help = new LinkedHashMap<>();
        for (int i = 0; i < pairs.length; i += 2) {
            help.put(pairs[i], pairs[i + 1]);
        }
        return help;
    }

    static String nameOf(String usage) {
        return usage.split(" ", 2)[0];
    }

    void run(String line) throws IOException, SQLException {
        Arguments arguments = new Arguments(line);
        // As in sqlite3, any start of a name will do if only one command has it.
        String typed = arguments.name().matches("\\.q(u|ui|uit)?")
                ? ".exit"
                : SHORT_NAMES.getOrDefault(arguments.name(), arguments.name());
        List<String> matches = HELP.keySet().stream()
                .filter(usage -> nameOf(usage).startsWith(typed))
                .toList();
        if (matches.size() > 1) {
            throw new ShellException(typed + " could be "
                    + matches.stream().map(DotCommands::nameOf).collect(Collectors.joining(" or ")));
        } else if (matches.isEmpty()) {
            throw new ShellException("unknown command " + typed + "; try .help");
        }
        arguments.setUsage(matches.get(0));
        switch (nameOf(matches.get(0))) {
            case ".backup" -> database.execute("VACUUM INTO " + Database.literal(arguments.only()));
            case ".check" -> check();
            case ".databases" ->
                console.println("main: "
                        + TableWriter.visible(
                                database.isInMemory()
                                        ? database.file()
                                        : Path.of(database.file())
                                                .toAbsolutePath()
                                                .toString())
                        + (database.isReadOnly() ? " r/o" : " r/w"));
            case ".dbinfo" -> describe();
            case ".dump" -> new Dump(database, console).write(arguments.pattern());
            case ".exit" -> interpreter.quit();
            case ".headers" -> console.headers = arguments.onOrOff();
            case ".import" -> new Import(database, console, ImportOptions.from(arguments, console.separator)).run(in);
            case ".indexes" ->
                list("SELECT name" + OBJECTS + "type = 'index' AND tbl_name ILIKE ? ORDER BY 1", arguments);
            case ".mode" -> mode(arguments);
            case ".migrate" -> {
                try (MigrationSource source = MigrationSource.from(arguments)) {
                    new Migration(database, console).run(source);
                }
            }
            case ".nullvalue" -> console.nullValue = arguments.rest(0, 1).isEmpty() ? null : arguments.only();
            case ".once" -> console.redirectOnce(notOfTheDatabase(arguments.only()));
            case ".open" -> {
                boolean readOnly = arguments.flag("--readonly");
                database.open(arguments.rest(0, 1).isEmpty() ? Database.MEMORY : arguments.only(), readOnly, console);
            }
            case ".output" ->
                console.redirect(
                        arguments.rest(0, 1).isEmpty() || arguments.only().equals("stdout")
                                ? null
                                : notOfTheDatabase(arguments.only()));
            case ".restore" -> database.execute("RESTORE FROM " + Database.literal(arguments.only()), console);
            case ".separator" -> separator(arguments);
            case ".read" -> {
                Charset encoding = arguments.encoding();
                interpreter.runFile(Path.of(arguments.only()), encoding);
            }
            case ".recover" -> recover(arguments.only());
            case ".schema" ->
                list(
                        "SELECT sql || ';'" + OBJECTS + "sql NOT NULL AND (tbl_name ILIKE ?1 OR name ILIKE ?1)",
                        arguments);
            case ".tables" ->
                list("SELECT name" + OBJECTS + "type IN ('table', 'view') AND name ILIKE ? ORDER BY 1", arguments);
            case ".timer" -> console.timer = arguments.onOrOff();
            default ->
                HELP.forEach((usage, text) -> console.println(
                        usage.length() < 24
                                ? String.format("%-24s%s", usage, text)
                                : usage + "\n" + " ".repeat(24) + text));
        }
    }

    private void list(String query, Arguments arguments) throws SQLException {
        for (String value : database.strings(query, arguments.pattern())) {
            value.lines().forEach(line -> console.println(TableWriter.visible(line.replace("\t", "    "))));
        }
    }

    private void mode(Arguments arguments) {
        boolean raw = arguments.flag("--raw");
        String width = arguments.option("--width");
        List<String> words = arguments.rest(0, 2);
        if (words.isEmpty() && width == null) {
            console.println(console.mode.name().toLowerCase(Locale.ROOT));
            return;
        }
        Console.Mode mode = words.isEmpty() ? console.mode : arguments.choice(words.get(0), Console.Mode.class);
        if ((words.size() == 2 && mode != Console.Mode.INSERT) || (width != null && !width.matches("\\d{1,5}"))) {
            throw arguments.misuse();
        }
        console.mode = mode;
        console.raw = raw;
        console.width = width == null ? 0 : Integer.parseInt(width);
        console.insertInto = words.size() == 2 ? words.get(1) : "table";
    }

    private void separator(Arguments arguments) {
        String text = arguments.only().replace("\\t", "\t");
        if (text.isEmpty() || text.contains("\"")) {
            throw new ShellException("a separator cannot be empty or have a double quote");
        }
        console.separator = text;
    }

    private Path notOfTheDatabase(String name) throws IOException {
        Path file = Path.of(name);
        for (String suffix : List.of("", "-wal", "-shm")) {
            Path own = Path.of(database.file() + suffix);
            if (Files.exists(file) && Files.exists(own) && Files.isSameFile(file, own)) {
                throw new ShellException(file + " is part of the open database");
            }
        }
        return file;
    }

    private void check() throws SQLException {
        List<String> problems = database.strings("PRAGMA integrity_check");
        if (problems.remove("ok")) {
            problems.addAll(
                    database.strings(
                            "SELECT 'row ' || rowid || ' of ' || \"table\" || ' has no parent in ' || parent FROM pragma_foreign_key_check"));
        }
        (problems.isEmpty() ? List.of("ok") : problems)
                .forEach(problem -> console.println(TableWriter.visible(problem)));
        if (!problems.isEmpty()) {
            throw new ShellException(
                    "the check found " + problems.size() + (problems.size() == 1 ? " problem" : " problems"));
        }
    }

    private void describe() throws SQLException, IOException {
        database.forEach("PRAGMA format_version", row -> {
            String reason = row.getString("reason");
            String detail = row.getInt(1) < 100
                    ? "the Rust engine can read it"
                    : reason != null
                            ? "extended, because of " + reason
                            : "extended; nothing needs that now, so .backup writes a plain copy";
            fact("format version", row.getInt(1) + " (" + TableWriter.visible(detail) + ")");
        });
        for (String pragma :
                List.of("page_size", "page_count", "freelist_count", "user_version", "journal_mode", "wal_frames")) {
            fact(pragma.replace('_', ' '), database.strings("PRAGMA " + pragma).get(0));
        }
        Path wal = Path.of(database.file() + "-wal");
        if (!database.isInMemory()) {
            fact("wal file", Files.exists(wal) ? Files.size(wal) + " bytes" : "none");
        }
    }

    private void fact(String name, String value) {
        console.println(String.format("%-16s%s", name + ":", value));
    }

    private void recover(String target) throws SQLException {
        if (database.isInMemory() || Files.exists(Path.of(target))) {
            throw new ShellException(
                    database.isInMemory() ? "there is no file to recover" : target + " already exists");
        }
        database.close();
        try (Database copy = new Database(target, false)) {
            copy.forEach(
                    "PRAGMA recover(" + Database.literal(database.file()) + ")",
                    row -> console.println(TableWriter.visible(row.getString(1))));
        }
    }
}
