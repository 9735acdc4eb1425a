package org.sqlrite.engine.admin;

import static java.util.Objects.requireNonNull;

import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.CatalogPlacement;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.database.Database;
import org.sqlrite.engine.database.Option;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.io.MemoryStorage;
import org.sqlrite.engine.io.Storage;
import org.sqlrite.engine.pager.Header;
import org.sqlrite.engine.pager.Pager;
import org.sqlrite.engine.pager.Snapshot;
import org.sqlrite.engine.pager.WriteTransaction;
import org.sqlrite.engine.plan.tree.Environment;
import org.sqlrite.engine.txn.ConnectionView;
import org.sqlrite.engine.txn.TransactionControl;

/** Writes the database out again with no free page: over itself, in one commit, or into a new file. */
public final class Vacuum {
    private static final int SMALLEST_WORTH_IT = 16;

    private final TransactionControl transactions;
    private final ConnectionView view;
    private final Cancellation cancellation;

    public Vacuum(TransactionControl transactions, Cancellation cancellation) {
        this.transactions = transactions;
        this.view = transactions.view;
        this.cancellation = cancellation;
    }

    /** VACUUM. It commits even where auto-commit is off, since nothing else is pending. */
    public void inPlace() {
        if (transactions.hasPendingWork()) {
            // The connection's transaction has read, and must keep its snapshot.
            TransactionControl beside = new TransactionControl(view.sibling());
            beside.readOnly = transactions.readOnly;
            new Vacuum(beside, cancellation).inPlace();
            view.warnings.addAll(beside.view.warnings);
            return;
        }
        rewrite();
        transactions.commit(cancellation);
        shrink();
    }

    /** Replaces the whole of the database, in one commit, with the newest commit of another. */
    public void replaceWith(ConnectionView other) {
        replace(other, false);
    }

    /** The same, but only an empty database may change its dialect. */
    public void restore(ConnectionView backup) {
        replace(backup, true);
    }

    private void replace(ConnectionView other, boolean guardsDialect) {
        if (other.database == view.database) {
            throw new EngineException(ErrorKind.MISUSE, "a database cannot be copied onto itself");
        } else if (transactions.hasBegun()) {
            throw new EngineException(ErrorKind.TRANSACTION_STATE, "cannot restore from within a transaction");
        }
        transactions.rollback();
        try (Snapshot source = other.database.pager.snapshot()) {
            Catalog catalog = new Catalog((Schema) requireNonNull(source.attachment()), Schema.EMPTY);
            DatabaseCopier copier = new DatabaseCopier(new StatementRun(other)
                    .begin(source, null, cancellation)
                    .in(other.environment().with(catalog)));
            transactions.edit(TransactionControl.Reach.SCHEMA, cancellation, run -> {
                if (guardsDialect) {
                    DialectChoice.requireRestorable(view.catalog().main(), catalog.dialect());
                }
                if (!view.isExtended(false)) {
                    copier.obstacle()
                            .ifPresentOrElse(
                                    obstacle -> view.raiseVersion(Header.EXTENDED, obstacle),
                                    () -> view.raiseVersion(copier.lowestPlainVersion(), "a full-text index"));
                }
                view.writer().reset();
                copier.copyInto(view.writer());
                view.database.standIns.forget();
                view.database.rowids.clear();
                view.database.sequences.clear();
                view.reloadWholeSchema();
            });
        }
        transactions.commit(cancellation);
        view.database.follow(view.catalog().dialect());
        shrink();
    }

    /** Auto-vacuum. The statement that set it off is already committed, so a failure is only a warning. */
    void ifWasteful() {
        String threshold = view.settings.get(Option.AUTO_VACUUM);
        try {
            try (Snapshot now = view.database.pager.snapshot()) {
                if (threshold.equals("off")
                        || view.database.path == null
                        || now.pageCount() < SMALLEST_WORTH_IT
                        || now.freePages() <= Double.parseDouble(threshold) * now.pageCount()) {
                    return;
                }
            }
            rewrite();
            shrink();
        } catch (RuntimeException | VirtualMachineError failure) {
            view.warnings.add(
                    "the file was not vacuumed: " + EngineException.of(failure).getMessage());
        }
    }

    private void rewrite() {
        transactions.edit(TransactionControl.Reach.SCHEMA, cancellation, run -> {
            WriteTransaction writer = view.writer();
            try (Snapshot before = writer.base()) {
                DatabaseCopier copier = new DatabaseCopier(new StatementRun(view).begin(before, null, cancellation));
                if (!view.isExtended(false)) {
                    copier.obstacle().ifPresent(obstacle -> view.raiseVersion(Header.EXTENDED, obstacle));
                }
                writer.reset();
                copier.copyInto(writer);
            }
            view.reloadWholeSchema();
        });
    }

    /** The file itself only gets shorter at a checkpoint. The vacuum is committed, so if this fails a later one will do it. */
    private void shrink() {
        try {
            view.database.pager.checkpoint(view.settings.busyTimeout, cancellation::check);
        } catch (RuntimeException | VirtualMachineError e) {
            EngineException failure = EngineException.of(e);
            if (failure.kind() != ErrorKind.BUSY) {
                view.warnings.add(
                        "the database was vacuumed, but its file is not shorter yet: " + failure.getMessage());
            }
        }
    }

    /** Copies the newest commit to a new file, in the lowest format that holds it, while others go on writing. */
    public void into(String path) {
        boolean inFile = !(view.database.storage instanceof MemoryStorage);
        Storage storage = inFile ? view.database.storage : Database.disk(view.settings.get(Option.LOCK));
        if (path.isEmpty() || storage.exists(path)) {
            throw new EngineException(
                    ErrorKind.CANNOT_OPEN,
                    path.isEmpty() ? "the copy needs a file name" : "output file already exists: " + path);
        }
        Snapshot source = view.database.pager.snapshot();
        boolean created = false;
        boolean complete = false;
        try (source) {
            Environment environment = view.environment();
            Catalog catalog = new Catalog((Schema) requireNonNull(source.attachment()), Schema.EMPTY);
            StatementRun run =
                    new StatementRun(view).begin(source, null, cancellation).in(environment.with(catalog));
            DatabaseCopier copier = new DatabaseCopier(run);
            int version = versionOfCopy(copier, source.header());
            if (inFile && view.database.path != null) {
                storage.protectLike(path, view.database.path, true);
                created = true;
            }
            try (Pager copy = Pager.open(
                    storage, path, Pager.Mode.CREATE, version == Header.EXTENDED ? version : Database.PLAIN_FORMAT)) {
                created = true;
                fill(copy.begin(0, () -> {}), copier, version);
            }
            complete = true;
        } finally {
            if (created && !complete) {
                storage.delete(path);
                storage.delete(path + "-wal");
            }
        }
    }

    private int versionOfCopy(DatabaseCopier copier, Header source) {
        String obstacle = copier.obstacle().orElse(null);
        if (obstacle == null) {
            return copier.lowestPlainVersion();
        } else if (view.isCompatible()) {
            throw new EngineException(
                    ErrorKind.UNSUPPORTED,
                    "format=compatible refuses a copy with " + obstacle + ": that needs the extended format");
        } else if (!source.isExtended()) {
            view.warnings.add(
                    "the copy is in the extended format, which the Rust engine cannot open, because of " + obstacle);
        }
        return Header.EXTENDED;
    }

    private static void fill(WriteTransaction writer, DatabaseCopier copier, int version) {
        try {
            writer.promote(version);
            writer.reset();
            copier.copyInto(writer);
            CatalogPlacement.settle(writer);
            writer.commit(null, true);
        } finally {
            writer.rollback();
        }
    }
}
