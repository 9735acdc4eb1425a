package org.sqlrite.engine.io;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A {@code flock(2)}, held through a descriptor of its own because Java does not reveal a channel's. */
final class Flock {
    private static final String SYSTEM = System.getProperty("os.name", "");
    private static final boolean MAC = SYSTEM.startsWith("Mac");
    private static final int O_RDONLY_CLOEXEC = MAC ? 0x1000000 : 0x80000;
    private static final int LOCK_SH = 1;
    private static final int LOCK_EX = 2;
    private static final int LOCK_NB = 4;
    private static final int LOCK_UN = 8;
    private static final int EWOULDBLOCK = MAC ? 35 : 11;

    private final CLibrary library;
    private final int descriptor;

    private Flock(CLibrary library, int descriptor) {
        this.library = library;
        this.descriptor = descriptor;
    }

    static boolean isAvailable() {
        return MAC || SYSTEM.equals("Linux");
    }

    /** Whether it conflicts with locks on ranges of bytes, even those of its own process. */
    static boolean excludesRangeLocks() {
        return MAC;
    }

    /** Returns null if another process holds a lock that conflicts. */
    static @Nullable Flock tryLock(Path file, boolean shared) throws IOException {
        CLibrary library = Runtime.version().feature() >= 22 ? new ForeignCLibrary() : new JnaCLibrary();
        Charset fileNames = Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8"));
        int descriptor = library.call("open", (file + "\0").getBytes(fileNames), O_RDONLY_CLOEXEC);
        if (descriptor < 0) {
            throw new IOException("open failed with errno " + -descriptor);
        }
        int result = library.call("flock", descriptor, (shared ? LOCK_SH : LOCK_EX) | LOCK_NB);
        if (result == 0) {
            return new Flock(library, descriptor);
        }
        library.call("close", descriptor);
        if (result == -EWOULDBLOCK) {
            return null;
        }
        throw new IOException("flock failed with errno " + -result);
    }

    void release() {
        // A child process that is being started shares the descriptor for a moment, and would keep the lock alive.
        library.call("flock", descriptor, LOCK_UN);
        library.call("close", descriptor);
    }
}
