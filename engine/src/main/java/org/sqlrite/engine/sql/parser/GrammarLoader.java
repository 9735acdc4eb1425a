package org.sqlrite.engine.sql.parser;

import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Loads JSqlParser's classes on another core while the JVM's first database is opened. Each takes about as long as the
 * other, and the first query would have to wait for both.
 */
public final class GrammarLoader implements AutoCloseable {
    private static final AtomicBoolean STARTED = new AtomicBoolean();
    /** Only so that a class loader whose lock the opening thread holds cannot stop both for good. */
    private static final long PATIENCE_MILLIS = 2000;

    private final @Nullable Thread thread;

    private GrammarLoader(@Nullable Thread thread) {
        this.thread = thread;
    }

    /** Does nothing but the first time. */
    public static GrammarLoader start() {
        if (STARTED.getAndSet(true) || Runtime.getRuntime().availableProcessors() < 2) {
            return new GrammarLoader(null);
        }
        try {
            Thread thread = new Thread(null, GrammarLoader::load, "sqlrite-loader", 0, false);
            thread.setDaemon(true);
            thread.start();
            return new GrammarLoader(thread);
        } catch (SecurityException | OutOfMemoryError noThread) {
            return new GrammarLoader(null);
        }
    }

    private static void load() {
        try {
            Grammar.arrange("SiFtWx");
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
