package org.sqlrite.shell;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The shell's command line. Its exit code is 0 on success, 1 after an error, and 2 for wrong arguments. */
@CommandLine.Command(
        name = "sqlrite-shell",
        mixinStandardHelpOptions = true,
        description =
                "Runs SQL and dot commands on a SQLRite database: from the arguments, from a pipe, or at a prompt.")
public final class Shell implements Callable<Integer> {
    @CommandLine.Option(
            names = {"--readonly", "-readonly"},
            description = "Never create or change the file.")
    private boolean readOnly;

    @CommandLine.Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The encoding of piped input, if it cannot be told.")
    private @Nullable Charset encoding;

    @CommandLine.Option(
            names = "--dialect",
            paramLabel = "NAME",
            description = "The dialect of a new database: sqlite or standard.")
    private @Nullable String dialect;

    @CommandLine.Option(
            names = {"-csv", "--csv"},
            description = "Print results as CSV.")
    private boolean csv;

    @CommandLine.Option(
            names = {"-json", "--json"},
            description = "Print results as JSON.")
    private boolean json;

    @CommandLine.Option(
            names = {"-header", "--header"},
            description = "Print column names, as is the default.")
    private boolean header;

    @CommandLine.Option(
            names = {"-noheader", "--noheader"},
            description = "Print no column names.")
    private boolean noHeader;

    @CommandLine.Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "FILE",
            description = "The database; by default one in memory.")
    private String file = Database.MEMORY;

    @CommandLine.Parameters(
            index = "1..*",
            paramLabel = "SQL",
            description = "Statements or dot commands to run, in order.")
    private List<String> commands = new ArrayList<>();

    private final InputStream in;
    private final PrintStream out;
    private final PrintStream err;
    private final boolean terminal;

    private Shell(InputStream in, PrintStream out, PrintStream err, boolean terminal) {
        this.in = in;
        this.out = out;
        this.err = err;
        this.terminal = terminal;
    }

    public static void main(String[] args) {
        PrintStream out = new PrintStream(
                new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)), false, StandardCharsets.UTF_8);
        PrintStream err = new PrintStream(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8);
        System.exit(run(System.in, out, err, Prompt.isTerminal(), args));
    }

    static int run(InputStream in, PrintStream out, PrintStream err, boolean terminal, String... args) {
        CommandLine commandLine = new CommandLine(new Shell(in, out, err, terminal))
                .setExpandAtFiles(false)
                .setPosixClusteredShortOptionsAllowed(false)
                .setOut(new PrintWriter(out, true, StandardCharsets.UTF_8))
                .setErr(new PrintWriter(err, true, StandardCharsets.UTF_8));
        commandLine
                .getCommandSpec()
                .version("SQLRite " + Shell.class.getPackage().getImplementationVersion());
        return commandLine.execute(args);
    }

    @Override
    public Integer call() {
        Console console = new Console(out, err, terminal);
        try (console;
                Database database = new Database(file, readOnly).inDialect(dialect)) {
            console.mode = json ? Console.Mode.JSON : csv ? Console.Mode.CSV : Console.Mode.TABLE;
            console.headers = header || !noHeader;
            Interpreter interpreter = new Interpreter(database, console, commands.isEmpty() ? null : in);
            if (!commands.isEmpty()) {
                for (String command : commands) {
                    interpreter.runText(command);
                }
            } else if (terminal) {
                new Prompt(interpreter, database, console).run();
            } else {
                interpreter.runPiped(in, encoding);
            }
            database.warnIfInTransaction(console);
            return 0;
        } catch (ShellException | SQLException | IOException failure) {
            console.error(failure);
            return 1;
        }
    }
}
