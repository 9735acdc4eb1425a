package org.sqlrite.engine;

import static java.util.Objects.requireNonNull;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.CatalogPlacement;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.Run;
import org.sqlrite.engine.exec.Shadows;
import org.sqlrite.engine.exec.spill.Scratch;
import org.sqlrite.engine.exec.write.ChangeLog;
import org.sqlrite.engine.exec.write.FreelistRepair;
import org.sqlrite.engine.exec.write.Rowids;
import org.sqlrite.engine.exec.write.Suspects;
import org.sqlrite.engine.exec.write.Workspace;
import org.sqlrite.engine.exec.write.WriteContext;
import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.pager.Header;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.pager.Pager;
import org.sqlrite.engine.pager.Snapshot;
import org.sqlrite.engine.pager.Transaction;
import org.sqlrite.engine.pager.WriteTransaction;
import org.sqlrite.engine.plan.Environment;

/**
 * What one connection holds between statements: its view of the database, and its uncommitted changes.
 *
 * <pre>
 * main is      the connection                         its commit
 * null         reads a snapshot                       has nothing to do
 * the writer   holds the writer's turn                appends its pages to the WAL
 * a fork       writes privately over {@link #pinned}  takes the turn, replays {@link #log}, and appends
 * </pre>
 *
 * Temporary objects are in a second, private database whose transaction moves in step.
 */
final class Work implements Workspace, Environment.Statistics {
    final Database database;
    final Preferences preferences;
    final List<String> warnings = new ArrayList<>();
    boolean defersForeignKeys;

    private final Counters counters = new Counters();
    private final Rowids rowids = new Rowids(this);
    private final Suspects deferred;
    private final List<Mark> marks = new ArrayList<>();
    private final RowCursor measuring = new RowCursor();
    private Environment environment;
    /** The pages that {@link #environment} describes, while a statement is starting. */
    private @Nullable PageSource viewed;

    private @Nullable Snapshot pinned;
    private @Nullable Transaction main;
    private @Nullable ChangeLog log;
    private @Nullable Pager tempPager;
    private @Nullable WriteTransaction temp;
    private Schema committedTemp = Schema.EMPTY;

    /** A savepoint. Its places in the two transactions are filled in when those begin. */
    static final class Mark {
        final @Nullable String name;
        private int main;
        private int temp;
        private Schema mainSchema = Schema.EMPTY;
        private Schema tempSchema = Schema.EMPTY;
        private long logSize;

        Mark(@Nullable String name) {
            this.name = name;
        }
    }

    Work(Database database, Preferences preferences) {
        this.database = database;
        this.preferences = preferences;
        this.deferred = new Suspects(database.scratch);
        this.environment =
                new Environment(new Catalog(Schema.EMPTY, Schema.EMPTY), SessionFunctions.REGISTRY, this, this::zone);
    }

    boolean isWriting() {
        return main != null || temp != null;
    }

    boolean holdsTurn() {
        return main instanceof WriteTransaction;
    }

    boolean isPinned() {
        return pinned != null;
    }

    WriteTransaction writer() {
        return (WriteTransaction) requireNonNull(main);
    }

    /** The writer may build on a commit that is still being synced. Nothing that it read may be shown before that ends. */
    void awaitDurableBase() {
        if (main instanceof WriteTransaction writer) {
            writer.awaitBase();
        }
    }

    /** Keeps the newest commit as the view until the transaction ends, unless there is a view already. */
    void pin() {
        if (pinned == null && main == null) {
            pinned = database.pager.snapshot();
        }
    }

    /** The main pages for one statement, with the environment made to match. The caller must {@link #release} them. */
    PageSource view() {
        if (main != null) {
            viewed = main;
            return main;
        }
        Snapshot snapshot = pinned != null ? pinned.duplicate() : database.pager.snapshot();
        use((Schema) requireNonNull(snapshot.attachment()), catalog().temp());
        viewed = snapshot;
        return snapshot;
    }

    /** The same for the temporary pages, if there are any. */
    @Nullable
    PageSource tempView() {
        return temp != null ? temp : tempPager == null ? null : tempPager.snapshot();
    }

    static void release(@Nullable PageSource view) {
        if (view instanceof Snapshot snapshot) {
            snapshot.close();
        }
    }

    void setFunctions(FunctionRegistry functions) {
        environment = environment.with(functions);
    }

    private void use(Schema mainSchema, Schema tempSchema) {
        if (mainSchema != catalog().main() || tempSchema != catalog().temp()) {
            environment = environment.with(new Catalog(mainSchema, tempSchema));
            rowids.forget();
        }
    }

    /** Starts writing privately over the pinned snapshot. */
    void fork() {
        if (main == null) {
            pin();
            Snapshot base = requireNonNull(pinned);
            log = new ChangeLog(scratch());
            adopt(base.fork(), (Schema) requireNonNull(base.attachment()));
        }
    }

    /**
     * Waits for the writer's turn, bringing along what a fork has written.
     *
     * @param mustBeCurrent whether any commit since the pinned snapshot is a conflict
     */
    void takeTurn(Cancellation cancellation, boolean mustBeCurrent) {
        if (holdsTurn()) {
            return;
        }
        WriteTransaction writer = awaitTurn(cancellation);
        try {
            moveOnto(writer, cancellation, mustBeCurrent);
        } catch (RuntimeException | Error lost) {
            rollback();
            throw rolledBack(lost);
        }
    }

    private WriteTransaction awaitTurn(Cancellation cancellation) {
        return database.pager.begin(preferences.busyTimeout, () -> {
            cancellation.check();
            Abandoned.closeAll();
        });
    }

    /** Makes the writer the transaction, with the fork's changes and the open savepoints. If it throws, roll back. */
    private void moveOnto(WriteTransaction writer, Cancellation cancellation, boolean mustBeCurrent) {
        Transaction fork = main;
        ChangeLog changes = log;
        Snapshot base = pinned;
        log = null;
        pinned = null;
        main = writer;
        try {
            List<Mark> open = new ArrayList<>(marks);
            marks.clear();
            adopt(writer, (Schema) requireNonNull(writer.attachment()));
            if (base != null && mustBeCurrent && !writer.follows(base)) {
                throw new EngineException(
                        ErrorKind.CONFLICT,
                        "could not serialize access: another transaction committed after this one's snapshot; run it again");
            }
            if (FreelistRepair.run(writer, cancellation)) {
                reloadSchema(false);
            }
            Replay replay = changes == null ? null : new Replay(this, requireNonNull(base), changes, cancellation);
            for (Mark mark : open) {
                if (replay != null) {
                    replay.applyUpTo(mark.logSize);
                }
                markMain(mark, writer);
                marks.add(mark);
            }
            if (replay != null) {
                replay.finish(open.isEmpty());
            }
        } catch (EngineException lost) {
            rollback();
            // A retry that began before the winner is visible would only lose to it again.
            writer.awaitBase();
            throw lost;
        } finally {
            discard(fork, changes, base);
        }
    }

    /** The failure, saying what became of the transaction. A conflict's kind says that already. */
    EngineException rolledBack(Throwable cause) {
        EngineException failure = EngineException.of(cause);
        if (failure.kind() == ErrorKind.CONFLICT) {
            return failure;
        }
        return failure.followedBy(
                database.pager.isInDoubt()
                        ? "a commit that was being synced may be found after reopening, and the rest is rolled back"
                        : "the transaction was rolled back");
    }

    private void adopt(Transaction transaction, Schema schema) {
        main = transaction;
        viewed = transaction;
        use(schema, catalog().temp());
        rowids.forget();
        rowids.shareWith(database.isConcurrent() || log != null ? database.rowids : null);
        marks.forEach(mark -> markMain(mark, transaction));
    }

    /** Starts writing temporary objects, if there are any or {@code creating} says that there will be. */
    void beginTemp(boolean creating) {
        if (temp != null || (tempPager == null && !creating)) {
            return;
        }
        tempPager = tempPager != null ? tempPager : Pager.temporary(database.storage);
        WriteTransaction started = tempPager.begin(0, () -> {});
        temp = started;
        marks.forEach(mark -> markTemp(mark, started));
    }

    List<Mark> marks() {
        return marks;
    }

    void push(Mark mark) {
        marks.add(mark);
        mark.logSize = 0;
        if (main != null) {
            markMain(mark, main);
        }
        if (temp != null) {
            markTemp(mark, temp);
        }
    }

    private void markMain(Mark mark, Transaction transaction) {
        mark.main = transaction.savepoint();
        mark.mainSchema = catalog().main();
        mark.logSize = log == null ? 0 : log.size();
    }

    private void markTemp(Mark mark, Transaction transaction) {
        mark.temp = transaction.savepoint();
        mark.tempSchema = catalog().temp();
    }

    /** Undoes everything since the savepoint at that depth, which stays. */
    void rollbackTo(int depth) {
        Mark mark = marks.get(depth);
        marks.subList(depth + 1, marks.size()).clear();
        if (main != null) {
            main.rollbackTo(mark.main);
        }
        if (log != null) {
            log.truncate(mark.logSize);
        }
        if (temp != null) {
            temp.rollbackTo(mark.temp);
        }
        use(
                main != null ? mark.mainSchema : catalog().main(),
                temp != null ? mark.tempSchema : catalog().temp());
        rowids.forget();
    }

    /** Forgets the savepoint at that depth and those after it. */
    void releaseFrom(int depth) {
        Mark mark = marks.get(depth);
        while (marks.size() > depth) {
            marks.remove(marks.size() - 1);
        }
        if (main != null) {
            main.release(mark.main);
        }
        if (temp != null) {
            temp.release(mark.temp);
        }
    }

    /** Throws if a deferred foreign key does not hold. The transaction stays open. */
    void verifyDeferred(Cancellation cancellation) {
        if (!deferred.isEmpty()) {
            PageSource view = view();
            PageSource tempView = tempView();
            try {
                deferred.verify(new WriteContext(this, new Run(this).begin(view, tempView, cancellation)));
            } finally {
                release(view);
                release(tempView);
            }
        }
    }

    /** Commits. Whether or not that succeeds, the transaction is over. */
    void commit(Cancellation cancellation, boolean mustBeCurrent) {
        try {
            marks.clear();
            if (log != null && log.size() > 0) {
                moveOnto(awaitTurn(cancellation), cancellation, mustBeCurrent);
                verifyDeferred(cancellation);
            }
            // Whatever can fail for the temporary tables does so while the main database can still roll back.
            if (temp != null) {
                temp.prepare(null, false);
            }
            if (main instanceof WriteTransaction writer) {
                if (CatalogPlacement.beforeCommit(writer, catalog().main(), isCompatible())) {
                    reloadSchema(false);
                }
                writer.commit(catalog().main(), preferences.syncsCommits);
            }
        } catch (RuntimeException | Error failure) {
            rollback();
            throw rolledBack(failure);
        }
        try {
            if (temp != null) {
                temp.commitPrepared();
                committedTemp = catalog().temp();
            }
            rollback();
        } catch (RuntimeException | Error failure) {
            rollback();
            throw EngineException.of(failure)
                    .followedBy("the transaction was committed, except perhaps for its temporary tables");
        }
    }

    void rollback() {
        discard(main, log, pinned);
        discard(temp, null, null);
        main = null;
        log = null;
        pinned = null;
        temp = null;
        viewed = null;
        marks.clear();
        deferred.clear();
        defersForeignKeys = false;
        rowids.forget();
        use(catalog().main(), committedTemp);
    }

    private static void discard(
            @Nullable Transaction transaction, @Nullable ChangeLog changes, @Nullable Snapshot base) {
        if (transaction != null) {
            transaction.rollback();
        }
        if (changes != null) {
            changes.clear();
        }
        release(base);
    }

    void close() {
        rollback();
        if (tempPager != null) {
            tempPager.close();
        }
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
    public Shadows shadows() {
        return database.shadows;
    }

    @Override
    public ZoneId zone() {
        return preferences.zone;
    }

    @Override
    public int efSearch() {
        return preferences.efSearch;
    }

    @Override
    public Counters counters() {
        return counters;
    }

    @Override
    public PageStore store(boolean temporary) {
        PageStore store = temporary ? temp : main;
        if (store == null) {
            throw new EngineException(ErrorKind.READ_ONLY, "cannot write to the main database from here");
        }
        return store;
    }

    @Override
    public void reloadSchema(boolean temporary) {
        PageStore store = store(temporary);
        Schema schema = Schema.read(
                store, store.header().schemaRoot(), temporary, catalog().schema(temporary));
        use(
                temporary ? catalog().main() : schema,
                temporary ? schema : catalog().temp());
        if (!temporary) {
            // A table that is created under a dropped one's name starts again from 1.
            database.rowids.keySet().removeIf(name -> schema.relation(name) == null);
        }
    }

    /** Whether every file that the connection writes must be one that the Rust engine opens. */
    boolean isCompatible() {
        return preferences.get(Option.FORMAT).equals("compatible");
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
        if (main instanceof WriteTransaction writer) {
            writer.promote(version);
        }
    }

    @Override
    public Rowids rowids() {
        return rowids;
    }

    @Override
    public Suspects deferred() {
        return deferred;
    }

    @Override
    public @Nullable ChangeLog changeLog() {
        return log;
    }

    @Override
    public boolean enforcesForeignKeys() {
        return preferences.foreignKeys;
    }

    @Override
    public boolean defersForeignKeys() {
        return defersForeignKeys;
    }

    @Override
    public boolean allowsRecursiveTriggers() {
        return preferences.recursiveTriggers;
    }

    @Override
    public long rows(Table table) {
        PageSource pages = table.temporary() ? tempView() : viewed;
        try {
            measuring.open(requireNonNull(pages), table.rootIn(pages));
            return measuring.estimate();
        } finally {
            release(table.temporary() ? pages : null);
        }
    }

    @Override
    public double rowsPerKey(Index index, int fields) {
        double[] known = index.entry() == null
                ? null
                : database.rowsPerKey.get(index.entry().sql());
        return known == null ? 0 : known[fields - 1];
    }
}
