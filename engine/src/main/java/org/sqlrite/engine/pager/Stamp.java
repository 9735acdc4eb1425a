package org.sqlrite.engine.pager;

import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The last 64 bytes of page 0, which tie a WAL to its main file. Each checkpoint starts a new generation of the file.
 *
 * <pre>
 * 0 database id | 8 generation | 16 parent | 24 position | 32 synced | 40 check u32 | 60 CRC-32C of the rest
 * </pre>
 *
 * @param generation random, so that two copies of a file part ways at their next checkpoints
 * @param parent in the main file, the generation that the last checkpoint's WAL built on, or 0
 * @param position in the main file, where that WAL ended; in a commit frame, where the commit begins
 * @param synced in a commit frame, how much of the WAL was known to be durable when it was written
 * @param check in the main file, the {@link Log#check} of that WAL at that position
 */
record Stamp(long id, long generation, long parent, long position, long synced, int check) {
    static final int BYTES = 64;
    static final int OFFSET = Page.SIZE - BYTES;

    private static final int CRC = BYTES - Integer.BYTES;

    static Stamp fresh() {
        return of(random(), random());
    }

    static Stamp of(long id, long generation) {
        return new Stamp(id, generation, 0, 0, 0, 0);
    }

    /** Two JVMs that start at the same moment may seed their generators alike, but not read the same clocks. */
    private static long random() {
        return (ThreadLocalRandom.current().nextLong() ^ System.nanoTime() * 0x9E3779B97F4A7C15L) | Long.MIN_VALUE;
    }

    /** The main file's stamp once it holds all of a log that builds on this one. */
    Stamp after(Log log) {
        return new Stamp(id, random(), generation, log.end, 0, log.check);
    }

    /** The stamp at that place, or null if there is none or it is damaged. */
    static @Nullable Stamp decode(byte[] bytes, int at) {
        if (Page.getInt(bytes, at + CRC) != checksum(bytes, at) || isAbsent(bytes, at)) {
            return null;
        }
        return new Stamp(
                Page.getLong(bytes, at),
                Page.getLong(bytes, at + 8),
                Page.getLong(bytes, at + 16),
                Page.getLong(bytes, at + 24),
                Page.getLong(bytes, at + 32),
                Page.getInt(bytes, at + 40));
    }

    static boolean isAbsent(byte[] bytes, int at) {
        return Arrays.equals(bytes, at, at + BYTES, Page.ZEROS, 0, BYTES);
    }

    /** Writes the stamp into bytes that are zero. */
    void encode(byte[] bytes, int at) {
        Page.putLong(bytes, at, id);
        Page.putLong(bytes, at + 8, generation);
        Page.putLong(bytes, at + 16, parent);
        Page.putLong(bytes, at + 24, position);
        Page.putLong(bytes, at + 32, synced);
        Page.putInt(bytes, at + 40, check);
        Page.putInt(bytes, at + CRC, checksum(bytes, at));
    }

    private static int checksum(byte[] bytes, int at) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, at, CRC);
        return (int) crc.getValue();
    }
}
