package org.sqlrite.engine.txn;

import static java.util.Objects.requireNonNull;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.MasterTable;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.catalog.Sequence;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.database.ConnectionSettings;
import org.sqlrite.engine.database.Database;
import org.sqlrite.engine.database.Option;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.StandInTrees;
import org.sqlrite.engine.exec.TableGuard;
import org.sqlrite.engine.exec.spill.Scratch;
import org.sqlrite.engine.exec.write.PendingForeignKeyChecks;
import org.sqlrite.engine.exec.write.Rowids;
import org.sqlrite.engine.exec.write.WritableDatabase;
import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.lock.LockMode;
import org.sqlrite.engine.lock.LockOwner;
import org.sqlrite.engine.lock.Patience;
import org.sqlrite.engine.pager.Header;
import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.pager.Snapshot;
import org.sqlrite.engine.pager.WriteTransaction;
import org.sqlrite.engine.plan.tree.Environment;

/**
 * The database as one connection's statements see it: the schema and functions to plan with, the pages to write, and
 * the settings and counters to consult. {@link TransactionState} decides which pages those are.
 */
public final class ConnectionView implements WritableDatabase {
    public final Database database;
    public final ConnectionSettings settings;
    public final TemporaryDatabase temporary;
    public final List<String> warnings = new ArrayList<>();
    public boolean defersForeignKeys;

    final TransactionLocks locks;
    Runnable statementIsSure = () -> {};

    private final Counters counters = new Counters();
    private final Rowids rowids = new Rowids(this);
    private final PendingForeignKeyChecks deferred;
    private final TableStatistics statistics;
    // The catalog rows that this connection has written since it last read them. One too many does no harm.
    private final Set<Long> mainRowsWritten = new HashSet<>();
    private final Set<Long> tempRowsWritten = new HashSet<>();
    private Environment environment;
    private @Nullable WriteTransaction main;

    public ConnectionView(Database database, ConnectionSettings settings, FunctionRegistry functions) {
        this.database = database;
        this.settings = settings;
        temporary = new TemporaryDatabase(database.storage);
        locks = new TransactionLocks(database.locks, settings);
        deferred = new PendingForeignKeyChecks(database.scratch);
        statistics = new TableStatistics(temporary, this);
        environment = new Environment(
                new Catalog(Schema.EMPTY, Schema.EMPTY),
                functions,
                statistics,
                this::zone,
                this::likeHeedsCase,
                this::countsSeconds);
    }

    /** Another view with the same settings and functions, for a transaction beside this one's. */
    public ConnectionView sibling() {
        return new ConnectionView(database, settings, environment.functions());
    }

    /** Has the next statement planned for that commit. */
    void show(Snapshot snapshot) {
        use((Schema) requireNonNull(snapshot.attachment()), catalog().temp());
        statistics.measure(snapshot);
    }

    /** Has statements read and write the transaction. */
    void writeTo(WriteTransaction transaction, Schema schema) {
        main = transaction;
        statistics.measure(transaction);
        restore(schema, catalog().temp());
    }

    /** Goes back to earlier schemas, after the pages have been rolled back to them. */
    void restore(Schema mainSchema, Schema tempSchema) {
        use(mainSchema, tempSchema);
        rowids.forget();
    }

    /** Forgets all that belonged to a transaction. */
    void endTransaction() {
        main = null;
        statistics.measure(null);
        deferred.clear();
        defersForeignKeys = false;
        restore(catalog().main(), temporary.committedSchema());
    }

    private void use(Schema mainSchema, Schema tempSchema) {
        if (mainSchema != catalog().main() || tempSchema != catalog().temp()) {
            environment = environment.with(new Catalog(mainSchema, tempSchema));
            rowids.forget();
        }
    }

    public void setFunctions(FunctionRegistry functions) {
        environment = environment.with(functions);
    }

    /** Whether the transaction has begun to write the main database, or to lock rows in it. */
    public boolean isWriting() {
        return main != null;
    }

    /** Whether it is writing, and has locks that others must wait for. */
    public boolean holdsLocks() {
        return main != null && !locks.isOptimistic();
    }

    /** Whether the transaction has run a statement that may change the schema. */
    public boolean isChangingSchema() {
        return locks.log != null && locks.log.isOpaque();
    }

    /** Call when a statement lists the schema's objects. */
    public void noteSchemaRead() {
        if (tracksReads()) {
            locks.read.add(locks.table.schema);
        }
    }

    /** Waits until no transaction has the database to itself. */
    public void awaitSerialWriters(Cancellation cancellation) {
        LockOwner waiter = new LockOwner();
        waiter.use(locks.owner.statement());
        waiter.timeoutMillis = settings.busyTimeout;
        waiter.poll = cancellation::check;
        locks.table.awaitSerialWriters(waiter);
    }

    /** The pages of the transaction that writes. */
    public WriteTransaction writer() {
        return requireNonNull(main);
    }

    /** Whether the connection has mode=ro, or its file is write-protected. */
    public boolean isFileReadOnly() {
        return database.writeProtected || settings.get(Option.MODE).equals("ro");
    }

    /** Whether every file that the connection writes must be one that the Rust engine opens. */
    public boolean isCompatible() {
        return settings.get(Option.FORMAT).equals("compatible");
    }

    @Override
    public Environment environment() {
        return environment;
    }

    @Override
    public Scratch scratch() {
        return database.scratch;
    }

    @Override
    public StandInTrees standIns() {
        return database.standIns;
    }

    @Override
    public ZoneId zone() {
        return settings.zone;
    }

    @Override
    public int efSearch() {
        return settings.efSearch;
    }

    @Override
    public boolean likeHeedsCase() {
        return settings.likeHeedsCase;
    }

    @Override
    public boolean countsSeconds() {
        return settings.countsSeconds;
    }

    @Override
    public void warn(String message) {
        if (!warnings.contains(message)) {
            warnings.add(message);
        }
    }

    @Override
    public Counters counters() {
        return counters;
    }

    @Override
    public PageStore store(boolean temp) {
        PageStore store = temp ? temporary.transaction() : main;
        if (store == null) {
            throw new EngineException(ErrorKind.READ_ONLY, "cannot write to the main database from here");
        }
        return store;
    }

    @Override
    public MasterTable master(boolean temp) {
        PageStore store = store(temp);
        return new MasterTable(store, store.header().schemaRoot(), (temp ? tempRowsWritten : mainRowsWritten)::add);
    }

    @Override
    public void reloadSchema(boolean temp) {
        reload(temp, temp ? tempRowsWritten : mainRowsWritten);
    }

    /** Reads every row of the main catalog, after something other than {@link #master} has changed its pages. */
    public void reloadWholeSchema() {
        reload(false, null);
    }

    private void reload(boolean temp, @Nullable Set<Long> written) {
        PageStore store = store(temp);
        Schema schema = Schema.read(
                store,
                store.header().schemaRoot(),
                temp,
                catalog().schema(temp),
                temp ? catalog().dialect() : Schema.dialectOf(store),
                written);
        (temp ? tempRowsWritten : mainRowsWritten).clear();
        use(temp ? catalog().main() : schema, temp ? schema : catalog().temp());
        if (!temp) {
            // A table that is created under a dropped one's name starts again from 1.
            database.rowids.keySet().removeIf(name -> schema.relation(name) == null);
        }
    }

    @Override
    public void raiseVersion(int version, String reason) {
        if (version == Header.EXTENDED) {
            if (isCompatible()) {
                throw new EngineException(
                        ErrorKind.UNSUPPORTED,
                        "format=compatible refuses " + reason + ": that needs the extended format");
            }
            warnings.add("the database moves to the extended format, which the Rust engine cannot open, because of "
                    + reason);
        }
        if (version == Header.EXTENDED && locks.isActive()) {
            locks.lock(locks.table.schema, LockMode.EXCLUSIVE, Patience.WAIT);
        }
        if (main != null) {
            main.promote(version);
        }
    }

    @Override
    public Rowids rowids() {
        return rowids;
    }

    @Override
    public PendingForeignKeyChecks deferred() {
        return deferred;
    }

    @Override
    public void forgoUndo() {
        statementIsSure.run();
    }

    @Override
    public void lockTable(Table table) {
        if (locks.isActive() && !table.temporary()) {
            locks.lock(locks.table.table(table.name()), LockMode.EXCLUSIVE, Patience.WAIT);
        }
    }

    @Override
    public TableGuard guard(Table table) {
        return locks.guard(table);
    }

    @Override
    public boolean tracksReads() {
        return locks.tracksReads && !locks.copying;
    }

    @Override
    public void noteRead(Table table) {
        if (tracksReads() && !table.temporary() && !table.name().equals(Sequence.TABLE)) {
            locks.read.add(table.isCatalog() ? locks.table.schema : locks.table.table(table.name()));
        }
    }

    @Override
    public boolean enforcesForeignKeys() {
        return settings.foreignKeys;
    }

    @Override
    public boolean defersForeignKeys() {
        return defersForeignKeys;
    }

    @Override
    public boolean allowsRecursiveTriggers() {
        return settings.recursiveTriggers;
    }
}
