package org.sqlrite.engine.database;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.EngineLog;

/** The databases that are open in this JVM, by the identity of their file or by their name in memory. */
public final class OpenDatabases {
    private static final Map<Object, Slot> SLOTS = new ConcurrentHashMap<>();

    private OpenDatabases() {}

    /** A database and its users. Its lock is held while it opens or closes, which keeps no other database waiting. */
    public static final class Slot {
        private final Object key;
        private final ReentrantLock lock = new ReentrantLock();
        private @Nullable Database database;
        private int users;

        private Slot(Object key) {
            this.key = key;
        }

        public Database database() {
            return requireNonNull(database);
        }

        /** Takes what a connection with these settings needs, if the earlier ones were read-only or guests. */
        public void admit(Settings settings) {
            lock.lock();
            try {
                boolean readOnly = database().writeProtected || settings.is(Option.MODE, "ro");
                database().pager.admit(readOnly, settings.is(Option.SHARE, "on"));
            } finally {
                lock.unlock();
            }
        }

        /** Gives up one use. The last runs {@code beforeClosing} and then closes the database. */
        public void release(Runnable beforeClosing) {
            lock.lock();
            try {
                if (--users == 0 && !isKept()) {
                    try {
                        beforeClosing.run();
                    } finally {
                        database().close();
                    }
                }
            } finally {
                unlock();
            }
        }

        /** Closes a database whose sync failed, or whose file is gone, under the connections that still have it. */
        private void retire() {
            try {
                database().pager.close();
            } catch (EngineException failure) {
                EngineLog.warn("'" + database().path + "' is closed, to be opened again", failure);
            } finally {
                SLOTS.remove(key, this);
            }
        }

        /** A private database in memory has no name by which anyone could find it again, and its key is no list. */
        private boolean isKept() {
            return database != null && database.keptOpen && key instanceof List;
        }

        private void unlock() {
            if (users == 0 && !isKept()) {
                SLOTS.remove(key, this);
            }
            lock.unlock();
        }
    }

    /** Takes one use of the database with that key, opening it if nobody has it in working order. */
    public static Slot acquire(Supplier<Object> key, Supplier<Database> opener) {
        while (true) {
            Slot slot = SLOTS.computeIfAbsent(key.get(), Slot::new);
            slot.lock.lock();
            try {
                if (SLOTS.get(slot.key) != slot) {
                    continue;
                } else if (slot.database != null && slot.database.path != null && !slot.database.pager.isSound()) {
                    slot.retire();
                } else {
                    slot.database = slot.database != null ? slot.database : opener.get();
                    slot.users++;
                    return slot;
                }
            } finally {
                slot.unlock();
            }
        }
    }
}
