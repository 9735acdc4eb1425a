package org.sqlrite.engine;

import java.time.ZoneOffset;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.admin.SessionFunctions;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.plan.Planner;
import org.sqlrite.engine.plan.tree.Environment;
import org.sqlrite.engine.plan.tree.Sample;
import org.sqlrite.engine.sql.parser.Parser;

/**
 * Loads the classes that a query needs on another core, while the JVM's first database is opened and locked. Each takes
 * some tenths of a second, and the first row would have to wait for both.
 */
final class Preloader implements AutoCloseable {
    private static final String QUERY = "SELECT name FROM sqlrite_master WHERE rowid = 1";
    private static final AtomicBoolean STARTED = new AtomicBoolean();
    /** Only so that a class loader whose lock the opening thread holds cannot stop both for good. */
    private static final long PATIENCE_MILLIS = 2000;

    private final @Nullable Thread thread;

    private Preloader(@Nullable Thread thread) {
        this.thread = thread;
    }

    /** Does nothing but the first time. */
    static Preloader start() {
        if (STARTED.getAndSet(true) || Runtime.getRuntime().availableProcessors() < 2) {
            return new Preloader(null);
        }
        try {
            Thread thread = new Thread(null, Preloader::load, "sqlrite-loader", 0, false);
            thread.setDaemon(true);
            thread.start();
            return new Preloader(thread);
        } catch (SecurityException | OutOfMemoryError noThread) {
            return new Preloader(null);
        }
    }

    private static void load() {
        try {
            Catalog empty = new Catalog(Schema.EMPTY, Schema.EMPTY);
            Planner.plan(
                    Parser.parse(QUERY).statement(),
                    new Environment(
                            empty,
                            SessionFunctions.REGISTRY,
                            new NoStatistics(),
                            () -> ZoneOffset.UTC,
                            () -> false,
                            () -> false));
        } catch (RuntimeException | Error failure) {
            // The first query meets it again, and has a caller to tell.
        }
    }

    /** A search by rowid is planned without any. */
    private static final class NoStatistics implements Environment.Statistics {
        @Override
        public long rows(Table table) {
            return 0;
        }

        @Override
        public double rowsPerKey(Index index, int fields) {
            return 0;
        }

        @Override
        public double uncachedShare(Table table) {
            return 0;
        }

        @Override
        public Sample sample(Table table, int size) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Sample parents(Table child, int size, int column, Table parent) {
            throw new UnsupportedOperationException();
        }
    }

    /** Waits for the thread to end. An interrupt stays set. */
    @Override
    public void close() {
        boolean interrupted = Thread.interrupted();
        try {
            if (thread != null) {
                thread.join(PATIENCE_MILLIS);
            }
        } catch (InterruptedException e) {
            interrupted = true;
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
