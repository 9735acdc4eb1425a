package org.sqlrite.engine.pager;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.io.StorageFile;

/**
 * What the WAL holds between two checkpoints, in one of its two encodings. A <em>location</em> numbers the places in it
 * from which a page can be read. One thread at a time appends or scans; any may read.
 */
abstract sealed class Log permits FrameLog, RangeLog {
    /** The size of the header, in both encodings. */
    static final int START = 32;

    /** Where the last commit ends. */
    volatile long end = START;
    /** How much is known to be durable. Each commit records it, which lets recovery tell damage from a power loss. */
    volatile long synced = START;
    /** Depends on all that is before {@link #end}. */
    int check;
    /** The generation of the main file that it builds on; null if another program wrote its last commit. */
    @Nullable
    Stamp base;

    /**
     * What lies past the last commit that a scan could reach.
     *
     * @param commits the commit that is invalid and the valid ones after it, or 0 if there are none of those
     * @param wasSynced whether one of those says that the invalid one had been durable
     */
    record Tail(int commits, boolean wasSynced) {}

    final boolean isEmpty() {
        return end == START;
    }

    abstract byte[] header();

    /** A number in the header that changes at each checkpoint. */
    abstract int salt();

    /** The locations that commits have filled. */
    abstract int locations();

    /** Its size as {@code wal_autocheckpoint} counts it. */
    abstract int frames();

    /** Begins a commit, dropping what there is of an unfinished one. */
    abstract void start(Header database);

    /**
     * Adds a page at the next location, unless it is known to be as before. Says whether it did.
     *
     * @param before the page as the last commit left it, or null to log all of it
     */
    abstract boolean add(LogBuffer out, int page, byte[] image, byte @Nullable [] before);

    /** Writes the end of the commit, after which recovery would find it. */
    abstract void finish(LogBuffer out, Header database, boolean headerChanged, Stamp main);

    /** Counts the finished commit, which ends there. Allocates nothing. */
    abstract void confirm(long position);

    /** A location from an earlier log gives any result, but throws nothing. */
    abstract Reading read(StorageFile file, MainFile main, int page, int location, byte[] image);

    /** Moves past the valid commits that follow the end. */
    abstract void scan(LogWindow in, Commits found, String path);

    abstract Tail tail(LogWindow in);

    /** Moves past all that is valid after the end, whatever is missing between. */
    abstract void scanPastDamage(LogWindow in, Commits found, String path);
}
