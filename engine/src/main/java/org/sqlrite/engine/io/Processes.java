package org.sqlrite.engine.io;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;

/** Tells whether another process still has a file open, for when its lock on it may have been dropped by accident. */
final class Processes {
    private static final boolean PROC = Files.isDirectory(Path.of("/proc/self/fd"));
    /** The start time, among the fields of {@code /proc/PID/stat} that follow the name. */
    private static final int START_FIELD = 19;

    static final long OWN_ID = ProcessHandle.current().pid();
    static final long OWN_START = startOf(OWN_ID);

    private Processes() {}

    /** A number that tells the process from an earlier one with its id, or 0 if there is none. */
    private static long startOf(long id) {
        if (!PROC) {
            return ProcessHandle.of(id)
                    .flatMap(process -> process.info().startInstant())
                    .map(Instant::toEpochMilli)
                    .orElse(0L);
        }
        try {
            String status = Files.readString(Path.of("/proc/" + id + "/stat"), StandardCharsets.ISO_8859_1);
            String[] fields = status.substring(status.lastIndexOf(')') + 2).split(" ", -1);
            return fields[0].equals("Z") ? 0 : Long.parseLong(fields[START_FIELD]);
        } catch (IOException | RuntimeException gone) {
            return 0;
        }
    }

    /** Where a process's descriptors cannot be seen, it is enough that it runs. */
    static boolean hasOpen(long id, long start, Object fileKey) {
        if (id <= 0 || id == OWN_ID || start == 0 || startOf(id) != start) {
            return false;
        } else if (!PROC) {
            return true;
        }
        try (DirectoryStream<Path> descriptors = Files.newDirectoryStream(Path.of("/proc/" + id + "/fd"))) {
            for (Path descriptor : descriptors) {
                if (isFile(descriptor, fileKey)) {
                    return true;
                }
            }
            return false;
        } catch (IOException | DirectoryIteratorException hidden) {
            return startOf(id) == start;
        }
    }

    private static boolean isFile(Path descriptor, Object fileKey) throws IOException {
        try {
            return fileKey.equals(Files.getAttribute(descriptor, "fileKey"));
        } catch (NoSuchFileException closed) {
            return false;
        }
    }
}
