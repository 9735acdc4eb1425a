package org.sqlrite.engine.admin;

import static java.util.Objects.requireNonNull;

import org.sqlrite.engine.catalog.CatalogPlacement;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.database.ConnectionSettings;
import org.sqlrite.engine.database.Database;
import org.sqlrite.engine.database.Option;
import org.sqlrite.engine.database.Settings;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.access.TextIndex;
import org.sqlrite.engine.txn.ConnectionView;
import org.sqlrite.engine.txn.TransactionControl;

/** The last commit to a file that was written: brings up to date what commits leave behind for the sake of speed. */
public final class CleanClose {
    private static final String PATIENCE_MILLIS = "100";

    private CleanClose() {}

    public static void run(Database database) {
        if (database.path == null
                || !database.pager.hasWritten()
                || !database.pager.isSound()
                || !database.pager.isWritable()) {
            return;
        }
        ConnectionView view = new ConnectionView(
                database,
                new ConnectionSettings(database, new Settings().set(Option.BUSY_TIMEOUT, PATIENCE_MILLIS)),
                SessionFunctions.REGISTRY);
        TransactionControl transactions = new TransactionControl(view);
        try {
            transactions.edit(TransactionControl.Reach.SCHEMA, new Cancellation(), run -> {
                Sequences.giveBack(view, run);
                view.catalog().main().tables().forEach(view.rowids()::record);
                restorePostingCells(view, run);
                if (CatalogPlacement.settle(view.writer())) {
                    view.reloadWholeSchema();
                }
            });
        } catch (EngineException failure) {
            // Nothing depends on this commit, so it gives way to another process.
            if (failure.kind() != ErrorKind.BUSY && failure.kind() != ErrorKind.LOCKED) {
                throw failure;
            }
        } finally {
            transactions.close();
        }
    }

    /** Writes the specified posting cells that writes have dropped, so that the Rust engine need not rebuild them. */
    private static void restorePostingCells(ConnectionView view, StatementRun run) {
        boolean changed = false;
        for (Table table : view.catalog().main().tables()) {
            for (Index index : table.indexes()) {
                if (index.method() == Index.Method.FTS && index.root() == 0 && index.companion() != 0) {
                    int root = new TextIndex(run, table, index).writePlainTree(view.store(false));
                    view.master(false).put(requireNonNull(index.entry()).withRoots(root, index.companion()));
                    changed |= root != 0;
                }
            }
        }
        if (changed) {
            view.reloadWholeSchema();
        }
    }
}
