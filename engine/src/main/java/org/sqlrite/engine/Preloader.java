package org.sqlrite.engine;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.database.Settings;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.sql.parser.Parser;
import org.sqlrite.engine.value.Value;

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
            Parser.parse(QUERY);
            try (Session session = Session.openMemory(null, new Settings())) {
                Outcome outcome = session.prepare(QUERY, null).execute(Value.array(0), new Cancellation());
                requireNonNull(outcome.rows()).close();
            }
        } catch (RuntimeException | Error failure) {
            // The first query meets it again, and has a caller to tell.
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
