package org.sqlrite.engine.io;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;

/** The C library through JNA, for Java 17 to 21. */
final class JnaCLibrary implements CLibrary {
    private static final ReentrantLock LOCK = new ReentrantLock();

    @Override
    public int call(String function, Object... arguments) {
        // JNA keeps a thread while a library is open, so it is closed after each call. It shares handles by their
        // options; an option of our own keeps that from closing the application's.
        LOCK.lock();
        try (NativeLibrary process = NativeLibrary.getProcess(Map.of("owner", LOCK))) {
            int result = process.getFunction(function).invokeInt(arguments);
            return result < 0 ? -Native.getLastError() : result;
        } finally {
            LOCK.unlock();
        }
    }
}
