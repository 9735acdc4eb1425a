package org.sqlrite.engine.pager;

import static java.util.Objects.requireNonNull;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.io.StorageFile;

/** What the committed part of a WAL holds. It ends at the last commit frame before the first invalid frame. */
final class Recovery {
    private static final int BATCH_FRAMES = 64;
    private static final byte[] MVCC_MAGIC = "MVCC0001".getBytes(StandardCharsets.US_ASCII);

    private int[] pages = {};
    private int frames;
    private long clock;
    private @Nullable Header header;

    /** Reads the log without changing it. */
    static Recovery of(StorageFile wal, WalHeader header, StorageFile main, String path) {
        byte[] first = new byte[Frame.SIZE];
        if (wal.read(WalHeader.SIZE, first, 0, Frame.SIZE) < Frame.SIZE) {
            return new Recovery();
        }
        // The header has no checksum. Frames of another salt are either left from before a checkpoint, or are
        // commits that a damaged salt would hide.
        int salt = Page.getInt(first, Frame.SALT);
        if (salt != header.salt()
                && WalHeader.saltAfter(salt) != header.salt()
                && !scan(wal, salt, path).isContainedIn(main, wal)) {
            throw WalHeader.damaged(path, "its salt is not that of its frames");
        }
        return scan(wal, header.salt(), path);
    }

    private static Recovery scan(StorageFile wal, int salt, String path) {
        Recovery found = new Recovery();
        byte[] batch = new byte[BATCH_FRAMES * Frame.SIZE];
        long newestClock = 0;
        CRC32C crc = new CRC32C();
        for (int frame = 0, at = 0, length = 0; ; frame++, at += Frame.SIZE) {
            if (at == length) {
                length = wal.read(Wal.position(frame), batch, 0, batch.length);
                at = 0;
            }
            if (length - at < Frame.SIZE || Page.getInt(batch, at + Frame.SALT) != salt || !Frame.isIntact(batch, at)) {
                return found;
            }
            int page = Page.getInt(batch, at);
            int body = at + Frame.BODY;
            if (frame == found.pages.length) {
                found.pages = Arrays.copyOf(found.pages, Math.max(BATCH_FRAMES, frame * 2));
            }
            found.pages[frame] = page;
            if (page == Frame.MVCC_RECORD && Arrays.equals(batch, body, body + 8, MVCC_MAGIC, 0, 8)) {
                newestClock = Math.max(newestClock, Page.getLong(batch, body + 8));
            }
            int pageCount = Page.getInt(batch, at + Frame.COMMIT);
            if (pageCount == 0) {
                crc.update(batch, at, Frame.SIZE);
            } else {
                crc.update(batch, body, Header.BYTES);
                if (Page.getShort(batch, body + Header.VERSION_OFFSET) == Header.EXTENDED
                        && Page.getInt(batch, at + Frame.CRC) != (int) crc.getValue()) {
                    return found;
                }
                crc.reset();
                if (page != 0 || Page.getInt(batch, body + 20) != pageCount) {
                    throw EngineException.corrupt(page, "commit frame " + frame + " of the WAL is not a header");
                }
                found.header = Header.decode(Arrays.copyOfRange(batch, body, body + Header.BYTES), path);
                found.frames = frame + 1;
                found.clock = newestClock;
            }
        }
    }

    private boolean isContainedIn(StorageFile main, StorageFile wal) {
        Set<Integer> seen = new HashSet<>();
        byte[] logged = new byte[Page.SIZE];
        byte[] stored = new byte[Page.SIZE];
        for (int frame = frames - 1; frame >= 0; frame--) {
            int page = pages[frame];
            if (page >= 0 && page < requireNonNull(header).pageCount() && seen.add(page)) {
                wal.read(Wal.position(frame) + Frame.BODY, logged, 0, Page.SIZE);
                int length = page == 0 ? Header.BYTES : Page.SIZE;
                if (main.read((long) page * Page.SIZE, stored, 0, Page.SIZE) < Page.SIZE
                        || !Arrays.equals(logged, 0, length, stored, 0, length)) {
                    return false;
                }
            }
        }
        return true;
    }

    int frames() {
        return frames;
    }

    int page(int frame) {
        return pages[frame];
    }

    /** The newest timestamp of a committed MVCC record, or 0. */
    long clock() {
        return clock;
    }

    /** The header of the last commit, if there is one. */
    @Nullable
    Header header() {
        return header;
    }
}
