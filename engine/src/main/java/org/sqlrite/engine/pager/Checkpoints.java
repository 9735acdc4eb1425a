package org.sqlrite.engine.pager;

import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.sqlrite.engine.error.EngineLog;

/** When and how the WAL is moved into the main file. The caller keeps commits out, in this process and in others. */
final class Checkpoints {
    /** How long a checkpoint that was asked for, and one that a commit sets off, wait for readers in other processes. */
    private static final long PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

    private static final long AUTOMATIC_PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(3);
    private static final int DEFAULT_THRESHOLD = 100;
    private static final int MIN_REUSED_FRAMES = 1024;
    private static final int LARGE_FRAMES = 2500;

    volatile int threshold = DEFAULT_THRESHOLD;
    /** Whether a sync failed in an automatic checkpoint and no caller has been told. */
    volatile boolean failureUnreported;

    private final DatabaseFiles files;
    private final Timeline timeline;
    private final Wal wal;
    /** After an automatic checkpoint of that log has not come about, the frames at which to try again. */
    private long retryAt;

    private Log retried;
    private long warnAt = LARGE_FRAMES;

    Checkpoints(DatabaseFiles files, Timeline timeline) {
        this.files = files;
        this.timeline = timeline;
        wal = files.wal;
        retried = wal.log();
    }

    /** A file that has just come to format 101 needs one at once, to get the WAL of that format. */
    boolean isDue(State state) {
        Log log = wal.log();
        if (log == retried && log.frames() < retryAt) {
            return false;
        }
        return (threshold > 0 && log.frames() >= threshold)
                || (state.header.version() == Header.EXTENDED && log instanceof FrameLog);
    }

    /** The commit that set it off stands, in the WAL. A lasting fault is reported by a later commit, or by close. */
    void runAutomatically() {
        try {
            long keptBytes = Math.max(MIN_REUSED_FRAMES, 2L * threshold) * Frame.SIZE;
            if (!run(keptBytes, AUTOMATIC_PATIENCE_NANOS).busy()) {
                return;
            }
            warnIfLarge();
        } catch (RuntimeException | VirtualMachineError e) {
            failureUnreported = files.guard.hasFailed();
            EngineLog.warn("an automatic checkpoint of '" + files.path + "' failed; its commits stay in the WAL", e);
        }
        retried = wal.log();
        retryAt = (long) retried.frames() + (threshold > 0 ? threshold : DEFAULT_THRESHOLD);
    }

    private void warnIfLarge() {
        Sharing sharing = files.sharing;
        if (sharing != null && wal.log().frames() >= warnAt) {
            warnAt = 2L * wal.log().frames();
            String readers = sharing.members.others().stream()
                    .filter(OtherProcess::reading)
                    .map(other -> Long.toString(other.id()))
                    .collect(Collectors.joining(" and "));
            EngineLog.warn(
                    "the WAL of '" + files.path + "' has grown to " + (wal.log().end >> 10) + " KiB, because process "
                            + readers + " keeps a result or a transaction open, which delays checkpoints",
                    null);
        }
    }

    /** Whether there is nothing for a checkpoint to do. */
    boolean isDone() {
        return wal.log().isEmpty()
                && wal.isBare()
                && (!(wal.log() instanceof FrameLog frames)
                        || frames.walHeader().clock() == timeline.clock.get());
    }

    /** Leaves the WAL with nothing but its header. */
    CheckpointResult runFully() {
        return run(0, PATIENCE_NANOS);
    }

    private CheckpointResult run(long keptBytes, long patienceNanos) {
        Log log = wal.log();
        Sharing sharing = files.sharing;
        int frames = log.frames();
        int pages = 0;
        if (sharing != null) {
            sharing.beforeWriting();
        }
        if (!log.isEmpty()) {
            if (sharing != null && !sharing.members.awaitReaders(patienceNanos)) {
                return new CheckpointResult(frames, 0, true);
            } else if (!files.isMainOurs()) {
                throw files.lose("it has been overwritten");
            }
            wal.makeReady();
            if (log.synced < log.end) {
                wal.sync();
            }
            Stamp next = (log.base != null ? log.base : files.main.stamp()).after(log);
            pages = timeline.latest().cache.checkpoint(timeline.live(), next);
            if (sharing != null) {
                sharing.checkpointed();
            }
        } else {
            files.main.ensureStamped(null);
        }
        warnAt = LARGE_FRAMES;
        wal.retire(timeline.clock.get());
        wal.reset(keptBytes);
        return new CheckpointResult(frames, pages, false);
    }
}
