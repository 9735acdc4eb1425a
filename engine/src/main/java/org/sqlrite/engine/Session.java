package org.sqlrite.engine;

import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.admin.CleanClose;
import org.sqlrite.engine.admin.DialectChoice;
import org.sqlrite.engine.admin.SessionFunctions;
import org.sqlrite.engine.admin.Vacuum;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.View;
import org.sqlrite.engine.database.ConnectionSettings;
import org.sqlrite.engine.database.Database;
import org.sqlrite.engine.database.LeakedConnections;
import org.sqlrite.engine.database.OpenDatabases;
import org.sqlrite.engine.database.Option;
import org.sqlrite.engine.database.Settings;
import org.sqlrite.engine.database.StatementCache;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.spill.Scratch;
import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.function.SqlFunction;
import org.sqlrite.engine.io.MemoryStorage;
import org.sqlrite.engine.io.Storage;
import org.sqlrite.engine.plan.Planner;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.sql.ast.Parsed;
import org.sqlrite.engine.sql.ast.Span;
import org.sqlrite.engine.sql.ast.Statement;
import org.sqlrite.engine.sql.parser.Parser;
import org.sqlrite.engine.txn.ConnectionView;
import org.sqlrite.engine.txn.Isolation;
import org.sqlrite.engine.txn.TransactionControl;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.Dialect;

/** One connection to a database. It is for one thread at a time. */
public final class Session implements AutoCloseable {
    private static final int CACHED_COMMANDS = 128;

    final ConnectionView view;
    final TransactionControl transactions;

    private final OpenDatabases.Slot slot;
    private final SharedShapes shapes = new SharedShapes(this);
    private final Map<Object, Command> commands = new LinkedHashMap<>(CACHED_COMMANDS, 0.75f, true);
    /** The newest of the cursors that hold pages. */
    private @Nullable StreamingCursor cursors;

    private @Nullable LeakedConnections watch;
    private boolean closed;

    private Session(OpenDatabases.Slot slot, Settings settings) {
        this.slot = slot;
        Database database = slot.database();
        view = new ConnectionView(database, new ConnectionSettings(database, settings), SessionFunctions.REGISTRY);
        transactions = new TransactionControl(view);
        if (settings.isGiven(Option.DIALECT)) {
            DialectChoice.require(
                    transactions, settings.is(Option.DIALECT, "standard") ? Dialect.STANDARD : Dialect.SQLITE);
        }
        if (transactions.catalog().dialect() == Dialect.STANDARD) {
            database.follow(Dialect.STANDARD);
        }
        view.warnings.addAll(database.pager.warnings());
        if (database.writeProtected && !settings.is(Option.MODE, "ro")) {
            view.warnings.add("'" + database.path + "' or its WAL is write-protected, so it is opened read-only");
        }
    }

    /** Opens a database file, or joins the sessions that have it open under any of its names. */
    public static Session openFile(String path, Settings settings) {
        Storage storage = Database.disk(settings.get(Option.LOCK));
        return open(() -> storage.identity(path), () -> new Database(storage, path, settings), settings);
    }

    /** Opens a database in memory: a private one, or one shared by name for as long as a session has it open. */
    public static Session openMemory(@Nullable String sharedName, Settings settings) {
        if (sharedName == null && settings.is(Option.KEEP_OPEN, "on")) {
            throw new EngineException(
                    ErrorKind.INVALID_OPTION, "keep_open needs a database that has a name: write mem:<name>");
        }
        Object key = sharedName == null ? new Object() : List.of("memory", sharedName);
        return open(() -> key, () -> new Database(new MemoryStorage(), null, settings), settings);
    }

    /**
     * Opens a database whose files are given as bytes, or joins the sessions that have it open.
     *
     * @param files gives the bytes of the database for an empty suffix, and for {@code -wal} those of its WAL or null
     */
    public static Session openImage(String name, Function<String, byte @Nullable []> files, Settings settings) {
        settings.set(Option.MODE, "ro").set(Option.SHARE, "off");
        return open(
                () -> List.of("image", name),
                () -> {
                    Storage storage = new MemoryStorage();
                    for (String suffix : List.of("", "-wal")) {
                        byte[] bytes = files.apply(suffix);
                        if (bytes != null) {
                            storage.open(name + suffix, Storage.Access.CREATE, warning -> {})
                                    .write(0, bytes, 0, bytes.length);
                        }
                    }
                    return new Database(storage, name, settings);
                },
                settings);
    }

    /** Opens a file on any storage, such as a simulated disk. */
    public static Session open(Storage storage, String path, Settings settings) {
        return open(
                () -> List.of(storage, storage.identity(path)), () -> new Database(storage, path, settings), settings);
    }

    private static Session open(Supplier<Object> key, Supplier<Database> opener, Settings settings) {
        LeakedConnections.closeAll();
        Preloader loader = Preloader.start();
        try (loader) {
            OpenDatabases.Slot slot = OpenDatabases.acquire(key, opener);
            try {
                slot.admit(settings);
                return new Session(slot, settings);
            } catch (RuntimeException | Error failure) {
                slot.release(() -> {});
                throw failure;
            }
        }
    }

    /**
     * Prepares one statement.
     *
     * @param keys the generated keys that are wanted: null for none, empty for the table's key, or else column names
     */
    public Command prepare(String sql, @Nullable List<String> keys) {
        Command known = cached(sql, keys);
        return known != null ? known : prepare(sql, keys, () -> Parser.parse(sql));
    }

    /** Prepares one statement of a script, so that an error gives its place in the whole. */
    public Command prepare(String script, Span statement, @Nullable List<String> keys) {
        String sql = statement.in(script);
        Command known = cached(sql, keys);
        return known != null ? known : prepare(sql, keys, () -> Parser.parse(script, statement));
    }

    /** The command for that very text, if it was prepared recently. */
    public @Nullable Command cached(String sql, @Nullable List<String> keys) {
        requireOpen();
        return commands.get(StatementCache.key(sql, keys));
    }

    private Command prepare(String sql, @Nullable List<String> keys, Supplier<Parsed> parser) {
        Command shared = shapes.find(sql, keys);
        return shared != null ? shared : parse(sql, keys, parser);
    }

    Command parse(String sql, @Nullable List<String> keys, Supplier<Parsed> parser) {
        Object key = StatementCache.key(sql, keys);
        Command command = Command.of(this, view.database.statements.get(key, parser), keys);
        if (sql.length() <= StatementCache.LONGEST) {
            commands.put(key, command);
            if (commands.size() > CACHED_COMMANDS) {
                commands.remove(commands.keySet().iterator().next());
            }
        }
        return command;
    }

    /** Prepares a statement that has no text. */
    Command prepare(Statement statement, int parameters) {
        return Command.of(this, new StatementCache.Prepared(new Parsed(statement, "", parameters)), null);
    }

    /** Whether each statement commits by itself, which it does not after BEGIN either. */
    public boolean getAutoCommit() {
        return !transactions.isOpen();
    }

    /** Turning it on commits what is open. */
    public void setAutoCommit(boolean on) {
        requireOpen();
        transactions.setAutoCommit(on);
    }

    /** Turns auto-commit off for a batch, which waits for other writers as its statements would. */
    public void beginBatch() {
        requireOpen();
        transactions.beginBatch();
    }

    public void commit() {
        requireOpen();
        transactions.commit();
    }

    /** Commits as part of a statement, whose time limit covers any wait for the writer's turn. */
    public void commit(Cancellation cancellation) {
        requireOpen();
        transactions.commit(cancellation);
    }

    public void rollback() {
        requireOpen();
        transactions.rollback();
    }

    /** Whether a commit or a rollback would have anything to end: changes, a snapshot or a savepoint. */
    public boolean hasPendingWork() {
        return transactions.hasPendingWork();
    }

    public boolean isReadOnly() {
        return transactions.isReadOnly();
    }

    public void setReadOnly(boolean readOnly) {
        transactions.readOnly = readOnly;
        view.settings.readOnly = readOnly;
    }

    /** Sets the level of the transactions from the next on. */
    public void setIsolation(Isolation level) {
        transactions.isolation = level;
    }

    /** Sets a savepoint, and returns what {@link #rollbackTo} and {@link #release} know it by. */
    public Object savepoint(@Nullable String name) {
        requireOpen();
        return transactions.savepoint(name);
    }

    public void rollbackTo(Object savepoint) {
        requireOpen();
        transactions.rollbackTo(savepoint, new Cancellation());
    }

    public void release(Object savepoint) {
        requireOpen();
        transactions.release(savepoint, new Cancellation());
    }

    /** The schema as the next statement would see it. */
    public Catalog catalog() {
        requireOpen();
        return transactions.catalog();
    }

    public List<Field> columns(View stored) {
        catalog();
        return Planner.columns(stored, view.environment());
    }

    public FunctionRegistry functions() {
        return view.environment().functions();
    }

    /** Adds a function for this session alone. */
    public void register(SqlFunction function) {
        extendFunctions(registry -> registry.add(function));
    }

    /** Adds a collation for this session alone. */
    public void register(Collation collation) {
        if (Collation.builtIn(collation.name()) != null) {
            throw new EngineException(ErrorKind.MISUSE, "the collation " + collation.name() + " cannot be replaced");
        }
        extendFunctions(registry -> registry.add(collation));
    }

    private void extendFunctions(Consumer<FunctionRegistry> addition) {
        requireOpen();
        FunctionRegistry own = functions().isFrozen() ? functions().extend() : functions();
        addition.accept(own);
        view.setFunctions(own);
    }

    /** Copies the newest commit to a new file. */
    public void backup(String path, Cancellation cancellation) {
        requireOpen();
        new Vacuum(transactions, cancellation).into(path);
    }

    /** Whether the metadata is to name SQLite as the product. */
    public boolean posesAsSqlite() {
        return view.settings.get(Option.PRODUCT_NAME).equals("sqlite");
    }

    /** The same, but a database that is at the path already is replaced. */
    public void backupOver(String path, Cancellation cancellation) {
        if (path.isEmpty() || !Database.disk(option(Option.LOCK)).exists(path)) {
            backup(path, cancellation);
            return;
        }
        requireOpen();
        try (Session copy = openBeside(path, "rwc")) {
            new Vacuum(copy.transactions, cancellation).replaceWith(view);
        }
    }

    /** Replaces all that the database holds with what the file does. */
    public void restore(String path, Cancellation cancellation) {
        requireOpen();
        try (Session source = openBeside(path, "ro")) {
            new Vacuum(transactions, cancellation).restore(source.view);
        }
    }

    private Session openBeside(String path, String mode) {
        Settings settings = new Settings().set(Option.MODE, mode);
        for (Option kept : List.of(Option.LOCK, Option.SHARE, Option.BUSY_TIMEOUT)) {
            settings.set(kept, option(kept));
        }
        return openFile(path, view.isCompatible() ? settings.set(Option.FORMAT, "compatible") : settings);
    }

    public String option(Option option) {
        return view.settings.get(option);
    }

    public ZoneId zone() {
        return view.zone();
    }

    /** The option {@code date_precision=seconds}, which every setter of a number asks about. */
    public boolean countsSeconds() {
        return view.countsSeconds();
    }

    /** Grows with each row that sets {@link #lastInsertRowid}. */
    public long inserts() {
        return view.counters().inserts;
    }

    public long lastInsertRowid() {
        return view.counters().lastInsertRowid;
    }

    /** The warnings since the last call. */
    public List<String> takeWarnings() {
        if (view.warnings.isEmpty()) {
            return List.of();
        }
        List<String> taken = List.copyOf(view.warnings);
        view.warnings.clear();
        return taken;
    }

    /** Has the session closed for it if the garbage collector takes its owner, to which it must hold no reference. */
    public void closeOnceUnreachable(Object owner) {
        watch = LeakedConnections.watch(owner, view.database, this::close);
    }

    public boolean isClosed() {
        return closed;
    }

    /** Whether it is open and can go on: no sync has failed, and its file is still the one at its path. */
    public boolean isValid() {
        return !closed && view.database.pager.isSound();
    }

    /** Rolls back and closes. The last session on a file that was written also leaves it tidy for the Rust engine. */
    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        if (watch != null) {
            watch.cancel();
        }
        try {
            while (cursors != null) {
                cursors.close();
            }
            transactions.close();
        } finally {
            slot.release(() -> CleanClose.run(view.database));
        }
    }

    void requireOpen() {
        if (closed) {
            throw new EngineException(ErrorKind.CLOSED, "the connection is closed");
        }
    }

    Scratch scratch() {
        return view.scratch();
    }

    void opened(StreamingCursor cursor, boolean exposed) {
        cursor.following = cursors;
        if (cursors != null) {
            cursors.previous = cursor;
        }
        cursors = cursor;
        if (exposed) {
            transactions.exposed.add(cursor);
        }
    }

    void closed(StreamingCursor cursor, boolean exposed) {
        if (cursor.previous == null) {
            cursors = cursor.following;
        } else {
            cursor.previous.following = cursor.following;
        }
        if (cursor.following != null) {
            cursor.following.previous = cursor.previous;
        }
        cursor.previous = null;
        cursor.following = null;
        if (exposed) {
            transactions.exposed.remove(cursor);
        }
    }
}
