package org.sqlrite.engine.database;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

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

        /** Takes the exclusive locks, if the database was first opened with mode=ro. */
        public void makeWritable() {
            lock.lock();
            try {
                database().pager.makeWritable();
            } finally {
                lock.unlock();
            }
        }

        /** Gives up one use. The last runs {@code beforeClosing} and then closes the database. */
        public void release(Runnable beforeClosing) {
            lock.lock();
            try {
                if (--users == 0) {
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

        private void unlock() {
            if (users == 0) {
                SLOTS.remove(key, this);
            }
            lock.unlock();
        }
    }

    /** Takes one use of the database with that key, opening it if nobody has. */
    public static Slot acquire(Object key, Supplier<Database> opener) {
        while (true) {
            Slot slot = SLOTS.computeIfAbsent(key, Slot::new);
            slot.lock.lock();
            try {
                if (SLOTS.get(key) == slot) {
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
