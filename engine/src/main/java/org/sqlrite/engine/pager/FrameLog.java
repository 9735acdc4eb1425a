package org.sqlrite.engine.pager;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.io.StorageFile;

/** The WAL of formats 4 to 100, as the Rust engine defined it: whole pages in {@link Frame}s, each a location. */
final class FrameLog extends Log {

    private static final byte[] MVCC_MAGIC = "MVCC0001".getBytes(StandardCharsets.US_ASCII);

    private final CRC32C crc = new CRC32C();
    private WalHeader header;
    private boolean extended;
    /** Whether the commit in progress has a frame that could be torn with no sign. */
    private boolean fragile;

    private int pendingCheck;
    private @Nullable Stamp pendingBase;

    FrameLog(WalHeader header) {
        this.header = header;
    }

    static long position(int frame) {
        return START + (long) frame * Frame.SIZE;
    }

    WalHeader walHeader() {
        return header;
    }

    /** An older reader must refuse a log with MVCC records rather than skip them. Says whether the header changed. */
    boolean admitRecords() {
        WalHeader before = header;
        header = new WalHeader(WalHeader.CURRENT_VERSION, header.salt(), header.checkpoints(), header.clock());
        return !header.equals(before);
    }

    @Override
    byte[] header() {
        return header.encode();
    }

    @Override
    int salt() {
        return header.salt();
    }

    @Override
    int locations() {
        return (int) ((end - START) / Frame.SIZE);
    }

    @Override
    int frames() {
        return locations();
    }

    @Override
    void start(Header database) {
        extended = database.isExtended();
        fragile = false;
        pendingCheck = check;
        crc.reset();
    }

    @Override
    boolean add(LogBuffer out, int page, byte[] image, byte @Nullable [] before) {
        int at = reserve(out);
        System.arraycopy(image, 0, out.bytes, at + Frame.BODY, Page.SIZE);
        seal(out, at, page, 0);
        if (extended) {
            crc.update(out.bytes, at, Frame.SIZE);
        } else if (!fragile) {
            fragile = Frame.hasUnseenSector(out.bytes, at, out.position() - Frame.SIZE);
        }
        return true;
    }

    @Override
    void finish(LogBuffer out, Header database, boolean headerChanged, Stamp main) {
        if (fragile) {
            // Recovery could not tell whether these frames are whole, so they must be before the commit frame exists.
            out.sync();
        }
        int at = reserve(out);
        byte[] bytes = out.bytes;
        Arrays.fill(bytes, at + Frame.BODY, at + Frame.SIZE, (byte) 0);
        database.encode(bytes, at + Frame.BODY);
        Stamp generation = Objects.requireNonNullElse(base, main);
        Stamp stamp = new Stamp(generation.id(), generation.generation(), 0, end, synced, 0);
        stamp.encode(bytes, at + Frame.BODY + Stamp.OFFSET);
        pendingBase = stamp;
        if (extended) {
            crc.update(bytes, at + Frame.BODY, Header.SHORT_BYTES);
            Page.putInt(bytes, at + Frame.CRC, (int) crc.getValue());
        }
        seal(out, at, 0, database.pageCount());
        out.flush();
    }

    private static int reserve(LogBuffer out) {
        if (out.length >= LogBuffer.PIECE_BYTES) {
            out.flush();
        }
        out.ensure(Frame.SIZE);
        out.length += Frame.SIZE;
        return out.length - Frame.SIZE;
    }

    private void seal(LogBuffer out, int at, int page, int pageCount) {
        Frame.seal(out.bytes, at, page, pageCount, header.salt());
        pendingCheck = fold(pendingCheck, out.bytes, at);
    }

    private static int fold(int check, byte[] bytes, int frame) {
        return 31 * check + Page.getInt(bytes, frame + Frame.CHECKSUM);
    }

    @Override
    void confirm(long position) {
        check = pendingCheck;
        base = pendingBase;
        end = position;
    }

    @Override
    Reading read(StorageFile file, MainFile main, int page, int location, byte[] image) {
        return file.read(position(location) + Frame.BODY, image, 0, Page.SIZE) == Page.SIZE
                ? Reading.WHOLE
                : Reading.SHORT;
    }

    @Override
    void scan(LogWindow in, Commits found, String path) {
        scan(in, found, path, false);
    }

    @Override
    void scanPastDamage(LogWindow in, Commits found, String path) {
        scan(in, found, path, true);
    }

    private void scan(LogWindow in, Commits found, String path, boolean pastDamage) {
        CRC32C sum = new CRC32C();
        long clock = found.clock;
        pendingCheck = check;
        found.dropUnsealed();
        for (long position = end; ; position += Frame.SIZE) {
            int at = in.find(position, Frame.SIZE);
            byte[] bytes = in.bytes;
            if (at < 0 || !isValid(bytes, at)) {
                if (at < 0 || !pastDamage) {
                    return;
                }
                found.add(0);
                continue;
            }
            int page = Page.getInt(bytes, at);
            int body = at + Frame.BODY;
            found.add(page);
            pendingCheck = fold(pendingCheck, bytes, at);
            if (page == Frame.MVCC_RECORD && Arrays.equals(bytes, body, body + 8, MVCC_MAGIC, 0, 8)) {
                clock = Math.max(clock, Page.getLong(bytes, body + 8));
            }
            int pageCount = Page.getInt(bytes, at + Frame.COMMIT);
            if (pageCount == 0) {
                sum.update(bytes, at, Frame.SIZE);
                continue;
            }
            sum.update(bytes, body, Header.SHORT_BYTES);
            int version = Page.getShort(bytes, body + Header.VERSION_OFFSET);
            boolean summed = version == Header.FIRST_EXTENDED || version == Header.EXTENDED;
            if (summed && !pastDamage && Page.getInt(bytes, at + Frame.CRC) != (int) sum.getValue()) {
                return;
            }
            sum.reset();
            if (page != 0 || Page.getInt(bytes, body + 20) != pageCount) {
                throw EngineException.corrupt(
                        page, "commit frame " + (position - START) / Frame.SIZE + " of the WAL is not a header");
            }
            found.header = Header.decode(Arrays.copyOfRange(bytes, body, body + Header.BYTES), path, pastDamage);
            found.clock = clock;
            pendingBase = Stamp.decode(bytes, body + Stamp.OFFSET);
            confirm(position + Frame.SIZE);
            found.seal(this);
        }
    }

    private boolean isValid(byte[] bytes, int at) {
        return Page.getInt(bytes, at + Frame.SALT) == header.salt() && Frame.isIntact(bytes, at);
    }

    /**
     * The first commit frame may be the invalid commit's own, unless its stamp or an invalid frame before it says
     * otherwise. The Rust engine appends even past part of a frame, so frames are looked for at every byte.
     */
    @Override
    Tail tail(LogWindow in) {
        int later = 0;
        boolean ownIsPast = false;
        boolean wasSynced = false;
        for (long position = end; ; ) {
            int at = in.find(position, Frame.SIZE);
            if (at < 0) {
                return new Tail(later == 0 ? 0 : later + 1, wasSynced);
            }
            byte[] bytes = in.bytes;
            boolean aligned = (position - START) % Frame.SIZE == 0;
            boolean isCommit = Page.getInt(bytes, at + Frame.COMMIT) != 0;
            if (!isValid(bytes, at)) {
                ownIsPast |= aligned && isCommit && Page.getInt(bytes, at) == 0;
                position++;
                continue;
            }
            if (isCommit) {
                Stamp stamp = Stamp.decode(bytes, at + Frame.BODY + Stamp.OFFSET);
                later += (stamp != null ? stamp.position() > end : ownIsPast || !aligned) ? 1 : 0;
                wasSynced |= stamp != null && stamp.synced() > end;
                ownIsPast = true;
            }
            position += Frame.SIZE;
        }
    }
}
