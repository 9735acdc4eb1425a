package org.sqlrite.engine.pager;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

/**
 * Decides what of a WAL that is found at opening is replayed. It changes no file.
 *
 * <pre>
 * valid commits, then nothing valid           a torn tail: replay them
 * ... then invalid data, then later commits   damage if one of those knew the invalid part to be synced: refuse
 *                                             otherwise a power loss could have done it: warn, and keep a copy
 * built on another generation of the file     refuse, unless the file's last checkpoint was of this very log
 * </pre>
 */
final class Recovery {
    private final Wal wal;
    private final MainFile main;
    private final String database;
    /** Whether to take what can be had, and warn of what would otherwise be refused. */
    private final boolean salvaging;

    private final Consumer<String> warnings;

    Recovery(Wal wal, MainFile main, String database, boolean salvaging, Consumer<String> warnings) {
        this.wal = wal;
        this.main = main;
        this.database = database;
        this.salvaging = salvaging;
        this.warnings = warnings;
    }

    /** Leaves the WAL at the end of the commits that it returns. */
    Commits run() {
        Log log = readHeader();
        if (log == null) {
            return nothing();
        }
        Commits found = scan(log);
        Log.Tail tail = log.tail(window());
        String mismatch = log.isEmpty() && tail.commits() == 0 ? null : mismatch(log, found);
        if (mismatch != null && tail.commits() == 0) {
            refuse("the WAL '" + wal.path + "' does not belong to '" + database + "': " + mismatch
                    + ". Nothing has been changed. Put back the file that it belongs to, or move the WAL away to open"
                    + " this one without its commits");
            if (!main.hasDamagedStamp()) {
                return nothing();
            }
        } else if (tail.commits() > 0) {
            String damage =
                    "the WAL '" + wal.path + "' has invalid data at byte " + log.end + " and valid commits after it: "
                            + tail.commits() + (tail.commits() == 1 ? " commit is" : " commits are") + " at stake";
            if (salvaging) {
                warnings.accept(damage + ". What is left of them is used, so rows may be missing or out of date");
                log.scanPastDamage(window(), found, wal.path);
                if (mismatch(log, found) != null && isOfAnotherDatabase(log)) {
                    return nothing();
                }
            } else if (tail.wasSynced() || mismatch != null) {
                throw new EngineException(
                        ErrorKind.CORRUPT,
                        damage + ". Nothing has been changed. Restore a backup, or save what can be read with the"
                                + " shell's .recover or with PRAGMA recover");
            } else {
                warnings.accept(
                        damage + ". A power loss can do that, so the database is opened without them. The WAL is"
                                + " copied to '" + wal.keepAside("tail") + "' before it is written again");
            }
        }
        wal.use(log);
        return found;
    }

    private Commits nothing() {
        wal.use(null);
        return new Commits(wal.log(), null);
    }

    private LogWindow window() {
        return new LogWindow(wal.file(), Long.MAX_VALUE);
    }

    private Commits scan(Log log) {
        Commits found = new Commits(log, main.isStamped() ? main.stamp() : null);
        log.scan(window(), found, wal.path);
        return found;
    }

    private void refuse(String message) {
        if (!salvaging) {
            throw new EngineException(ErrorKind.CORRUPT, message);
        }
        warnings.accept(message);
    }

    private @Nullable Log readHeader() {
        try {
            Log log = wal.readHeader();
            if (log instanceof FrameLog frames) {
                checkSalt(frames.walHeader());
            }
            return log;
        } catch (EngineException damaged) {
            if (!salvaging || damaged.kind() != ErrorKind.CORRUPT) {
                throw damaged;
            }
            warnings.accept(String.valueOf(damaged.getMessage()));
            return main.header().version() == Header.EXTENDED ? new RangeLog(main.stamp()) : logOfFirstFrame();
        }
    }

    private @Nullable FrameLog logOfFirstFrame() {
        byte[] first = new byte[Frame.SIZE];
        return wal.file().read(Log.START, first, 0, Frame.SIZE) < Frame.SIZE
                ? null
                : new FrameLog(new WalHeader(WalHeader.CURRENT_VERSION, Page.getInt(first, Frame.SALT), 0, 0));
    }

    /**
     * That header has no checksum. Frames of another salt are either left from before a checkpoint, or are commits that
     * a damaged salt would hide.
     */
    private void checkSalt(WalHeader header) {
        FrameLog other = logOfFirstFrame();
        if (other != null
                && other.salt() != header.salt()
                && WalHeader.saltAfter(other.salt()) != header.salt()
                && !isContained(other, scan(other))) {
            throw WalHeader.damaged(wal.path, "its salt is not that of its frames");
        }
    }

    private boolean isOfAnotherDatabase(Log log) {
        return log.base != null
                && main.isStamped()
                && log.base.id() != main.stamp().id();
    }

    /** Why the log cannot be replayed over the main file, or null if it can. */
    private @Nullable String mismatch(Log log, Commits found) {
        Stamp base = log.base;
        Stamp stamp = main.stamp();
        if (base == null) {
            return main.header().version() == Header.EXTENDED && !log.isEmpty()
                    ? "it was written for a file in an older format"
                    : null;
        } else if (!main.isStamped()) {
            // Other programs wipe the stamp when they checkpoint, and may have stopped before emptying the WAL.
            return log instanceof FrameLog && isContained(log, found)
                    ? null
                    : main.hasDamagedStamp()
                            ? "the stamp that would tell is damaged, on page 0"
                            : "that file was last written by another program, or is a copy from before the WAL began";
        } else if (isOfAnotherDatabase(log)) {
            return "it is the WAL of another database";
        }
        boolean belongs = base.generation() == stamp.generation()
                || (base.generation() == stamp.parent() && found.reachCheckpoint);
        return belongs ? null : "it was written for an older or newer state of that file, as when a backup is restored";
    }

    /** Whether the main file already holds all that the frames do. */
    private boolean isContained(Log log, Commits found) {
        if (found.size() == 0) {
            return true;
        }
        Header header = requireNonNull(found.header);
        if (!header.equals(main.header())) {
            return false;
        }
        BitSet seen = new BitSet();
        byte[] logged = Page.blank();
        byte[] stored = Page.blank();
        for (int location = found.size() - 1; location >= 0; location--) {
            int page = found.page(location);
            if (page > 0 && page < Math.min(header.pageCount(), main.pages()) && !seen.get(page)) {
                seen.set(page);
                log.read(wal.file(), main, page, location, logged);
                if (!main.readUnchecked(page, stored) || !Arrays.equals(logged, stored)) {
                    return false;
                }
            }
        }
        return header.pageCount() <= main.pages();
    }
}
