package org.sqlrite.engine.pager;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.io.StorageFile;

/**
 * The WAL of format 101: for each commit, the bytes that it changed. Each entry is a location.
 *
 * <pre>
 * header = magic | 8 version 101 | 12 generation u64 | 20 database id u64 | 28 CRC-32C
 * record = 0 CRC-32C of the rest | 4 length, and the top bit on a commit's last | 8 salt | 12 commit number
 *          | 16 bytes known to be synced | 20 CRC of the record before | 24 entries
 * entry  = 0 page | 4 checksum of the resulting page | 8 length u16, and the top bit if FRESH | 10 PageRanges
 * </pre>
 *
 * A page is its FRESH entry laid over zeros, or else its image in the main file, with all later entries laid over that.
 * A checkpoint that is cut short may leave that image torn between the old page and the new. That does no harm: a byte
 * in no range is the same in both. An entry for page 0 holds the header instead of ranges.
 */
final class RangeLog extends Log {
    private static final int HEADER_CRC = 28;
    private static final int LENGTH = 4;
    private static final int SALT = 8;
    private static final int NUMBER = 12;
    private static final int SYNCED = 16;
    private static final int PREVIOUS = 20;
    private static final int RECORD_HEADER = 24;
    private static final int LAST = Integer.MIN_VALUE;
    private static final int ENTRY_HEADER = 10;
    private static final int FRESH = 0x8000;
    private static final int MAX_ENTRY = ENTRY_HEADER + PageRanges.MAX_BYTES;
    private static final int MAX_RECORD = 256 * 1024 + MAX_ENTRY;
    /** Bounds the reads that a page which has left the cache costs. */
    private static final int MAX_CHAIN = 128;
    /** A checkpoint writes each changed page, however few bytes were logged for it. */
    private static final int PAGES_PER_FRAME = 16;

    private final RangeIndex index = new RangeIndex();
    private final CRC32C crc = new CRC32C();
    private final byte[] header = Arrays.copyOf(WalHeader.MAGIC, START);
    private final int salt;
    private int commits;
    private int pendingCheck;
    /** Only in a log that was scanned past damage: by position in the file, the bits that were found flipped. */
    private @Nullable NavigableMap<Long, Integer> flips;

    /** An empty log over that generation of the main file. */
    RangeLog(Stamp main) {
        base = Stamp.of(main.id(), main.generation());
        salt = (int) main.generation() | 1;
        Page.putInt(header, 8, Header.EXTENDED);
        Page.putLong(header, 12, main.generation());
        Page.putLong(header, 20, main.id());
        check = checksum(header, 0, HEADER_CRC);
        Page.putInt(header, HEADER_CRC, check);
    }

    static boolean isHeader(byte[] bytes) {
        return Page.getInt(bytes, 8) == Header.EXTENDED;
    }

    static RangeLog decode(byte[] bytes, String path) {
        RangeLog log = new RangeLog(Stamp.of(Page.getLong(bytes, 20), Page.getLong(bytes, 12)));
        if (!Arrays.equals(bytes, log.header)) {
            throw WalHeader.damaged(path, "it fails its checksum");
        }
        return log;
    }

    private int checksum(byte[] bytes, int at, int length) {
        crc.reset();
        crc.update(bytes, at, length);
        return (int) crc.getValue();
    }

    @Override
    byte[] header() {
        return header;
    }

    @Override
    int salt() {
        return salt;
    }

    @Override
    int locations() {
        return index.size();
    }

    @Override
    int frames() {
        return (int) Math.max((end - START + Frame.SIZE - 1) / Frame.SIZE, index.pages() / PAGES_PER_FRAME);
    }

    @Override
    void start(Header database) {
        index.dropUnconfirmed();
        pendingCheck = check;
    }

    @Override
    boolean add(LogBuffer out, int page, byte[] image, byte @Nullable [] before) {
        int at = reserve(out);
        int length = before == null ? 0 : PageRanges.encode(before, image, out.bytes, at + ENTRY_HEADER);
        if (before != null && length == 0) {
            return false;
        }
        boolean fresh = before == null || length > Page.SIZE * 3 / 4 || index.depth(page) >= MAX_CHAIN;
        if (fresh) {
            length = PageRanges.encode(Page.ZEROS, image, out.bytes, at + ENTRY_HEADER);
        }
        index.add(page, out.position(), ENTRY_HEADER + length, fresh);
        endEntry(out, page, Page.checksum(page, image), length, fresh);
        return true;
    }

    /** Makes room for an entry in the open record, and returns where. */
    private int reserve(LogBuffer out) {
        if (out.length >= LogBuffer.PIECE_BYTES) {
            writeRecord(out, 0);
        }
        out.ensure(RECORD_HEADER + MAX_ENTRY);
        out.length = Math.max(out.length, RECORD_HEADER);
        return out.length;
    }

    private static void endEntry(LogBuffer out, int page, int checksum, int length, boolean fresh) {
        Page.putInt(out.bytes, out.length, page);
        Page.putInt(out.bytes, out.length + 4, checksum);
        Page.putShort(out.bytes, out.length + 8, fresh ? length | FRESH : length);
        out.length += ENTRY_HEADER + length;
    }

    @Override
    void finish(LogBuffer out, Header database, boolean headerChanged, Stamp main) {
        int at = reserve(out) + ENTRY_HEADER;
        if (headerChanged) {
            Arrays.fill(out.bytes, at, at + Header.BYTES, (byte) 0);
            database.encode(out.bytes, at);
            endEntry(out, 0, 0, Header.BYTES, false);
        }
        writeRecord(out, LAST);
    }

    private void writeRecord(LogBuffer out, int flag) {
        byte[] bytes = out.bytes;
        Page.putInt(bytes, LENGTH, out.length | flag);
        Page.putInt(bytes, SALT, salt);
        Page.putInt(bytes, NUMBER, commits + 1);
        Page.putInt(bytes, SYNCED, (int) Math.min(synced, Integer.MAX_VALUE));
        Page.putInt(bytes, PREVIOUS, pendingCheck);
        pendingCheck = checksum(bytes, LENGTH, out.length - LENGTH);
        Page.putInt(bytes, 0, pendingCheck);
        out.flush();
    }

    @Override
    void confirm(long position) {
        index.confirm();
        commits++;
        check = pendingCheck;
        end = position;
    }

    @Override
    Reading read(StorageFile file, MainFile main, int page, int location, byte[] image) {
        long[] chain = index.chain(page, location);
        byte[] entry = new byte[MAX_ENTRY];
        byte[] lastGood = null;
        for (int i = 0; i < chain.length; i++) {
            int length = RangeIndex.length(chain[i]);
            if (file.read(RangeIndex.position(chain[i]), entry, 0, length) < length) {
                return Reading.SHORT;
            }
            unflip(entry, RangeIndex.position(chain[i]), length);
            if (i == 0 && (Page.getShort(entry, 8) & FRESH) == 0) {
                if (!main.readUnchecked(page, image) && flips == null) {
                    return Reading.SHORT;
                }
                lastGood = flips == null ? null : image.clone();
            }
            if (!PageRanges.apply(entry, ENTRY_HEADER, length, image)) {
                return Reading.DAMAGED;
            } else if (flips != null && Page.getInt(entry, 4) == Page.checksum(page, image)) {
                lastGood = image.clone();
            }
        }
        if (Page.getInt(entry, 4) == Page.checksum(page, image)) {
            return Reading.WHOLE;
        } else if (lastGood != null) {
            // With an entry missing, the page is better taken as it was before.
            System.arraycopy(lastGood, 0, image, 0, Page.SIZE);
        }
        return Reading.DAMAGED;
    }

    private void unflip(byte[] bytes, long position, int length) {
        if (flips != null) {
            flips.subMap(position, position + length)
                    .forEach((at, bit) -> bytes[(int) (at - position)] ^= bit.byteValue());
        }
    }

    /** Where in the window the valid record at that position is, or -1. */
    private int findRecord(LogWindow in, long position) {
        int at = in.find(position, RECORD_HEADER);
        if (at < 0 || Page.getInt(in.bytes, at + SALT) != salt) {
            return -1;
        }
        int length = lengthOf(in.bytes, at);
        at = length < RECORD_HEADER || length > MAX_RECORD ? -1 : in.find(position, length);
        return at >= 0 && Page.getInt(in.bytes, at) == checksum(in.bytes, at + LENGTH, length - LENGTH) ? at : -1;
    }

    private static int lengthOf(byte[] bytes, int record) {
        return Page.getInt(bytes, record + LENGTH) & ~LAST;
    }

    @Override
    void scan(LogWindow in, Commits found, String path) {
        index.dropUnconfirmed();
        pendingCheck = check;
        Header database = found.header;
        for (long position = end; ; ) {
            int at = findRecord(in, position);
            if (at < 0
                    || Page.getInt(in.bytes, at + PREVIOUS) != pendingCheck
                    || Page.getInt(in.bytes, at + NUMBER) != commits + 1) {
                return;
            }
            database = readEntries(in.bytes, at, position, found, database, path);
            position += lengthOf(in.bytes, at);
            if (Page.getInt(in.bytes, at + LENGTH) < 0) {
                found.header = database;
                confirm(position);
                found.seal(this);
            }
        }
    }

    /** Indexes a record's entries, and returns the header among them, or else the one given. */
    private @Nullable Header readEntries(
            byte[] bytes, int record, long position, Commits found, @Nullable Header before, String path) {
        Header database = before;
        int limit = record + lengthOf(bytes, record);
        for (int at = record + RECORD_HEADER; at < limit; ) {
            int page = at + ENTRY_HEADER <= limit ? Page.getInt(bytes, at) : -1;
            int length = page < 0 ? 0 : ENTRY_HEADER + (Page.getShort(bytes, at + 8) & ~FRESH);
            if (page < 0
                    || length > Math.min(MAX_ENTRY, limit - at)
                    || (page == 0 && length != ENTRY_HEADER + Header.BYTES)) {
                throw new EngineException(
                        ErrorKind.CORRUPT,
                        "the record at byte " + position + " of the WAL '" + path + "' is malformed");
            }
            if (page == 0) {
                database = Header.decode(Arrays.copyOfRange(bytes, at + ENTRY_HEADER, at + length), path, false);
            } else {
                index.add(page, position + at - record, length, (Page.getShort(bytes, at + 8) & FRESH) != 0);
                found.add(page);
            }
            at += length;
        }
        pendingCheck = Page.getInt(bytes, record);
        return database;
    }

    @Override
    Tail tail(LogWindow in) {
        int last = 0;
        boolean wasSynced = false;
        for (long position = end; in.find(position, RECORD_HEADER) >= 0; ) {
            int at = findRecord(in, position);
            if (at >= 0 && Page.getInt(in.bytes, at + NUMBER) > commits + 1) {
                int complete = Page.getInt(in.bytes, at + NUMBER) - (Page.getInt(in.bytes, at + LENGTH) < 0 ? 0 : 1);
                boolean vouches = Page.getInt(in.bytes, at + SYNCED) > end;
                last = complete > commits + 1 || vouches ? Math.max(last, complete) : last;
                wasSynced |= vouches;
            }
            position += at < 0 ? 1 : lengthOf(in.bytes, at);
        }
        return new Tail(Math.max(0, last - commits), wasSynced);
    }

    private byte[] copyOfRecord(LogWindow in, long position) {
        int at = findRecord(in, position);
        return Arrays.copyOfRange(in.bytes, at, at + lengthOf(in.bytes, at));
    }

    /** The invalid bytes between two records, if flipping one bit makes them a record. */
    private byte @Nullable [] mended(LogWindow in, long position, long length) {
        int at = length < RECORD_HEADER || length > MAX_RECORD ? -1 : in.find(position, (int) length);
        if (at < 0) {
            return null;
        }
        byte[] record = Arrays.copyOfRange(in.bytes, at, at + (int) length);
        int difference = Page.getInt(record, 0) ^ checksum(record, LENGTH, record.length - LENGTH);
        long bit = FlippedBit.find(difference, record.length - LENGTH);
        if (bit >= 0) {
            int place = LENGTH + (int) (bit / Byte.SIZE);
            record[place] ^= (byte) (1 << bit % Byte.SIZE);
            requireNonNull(flips).put(position + place, 1 << bit % Byte.SIZE);
        }
        boolean explained = bit >= 0 || Integer.bitCount(difference) == 1;
        return explained && Page.getInt(record, SALT) == salt && lengthOf(record, 0) == length ? record : null;
    }

    @Override
    void scanPastDamage(LogWindow in, Commits found, String path) {
        index.dropUnconfirmed();
        found.dropUnsealed();
        flips = new TreeMap<>();
        Header database = found.header;
        for (long position = end; in.find(position, RECORD_HEADER) >= 0; ) {
            long next = position;
            while (in.find(next, RECORD_HEADER) >= 0 && findRecord(in, next) < 0) {
                next++;
            }
            byte[] record = next == position ? copyOfRecord(in, position) : mended(in, position, next - position);
            if (record == null) {
                position = next;
                continue;
            }
            database = readEntries(record, 0, position, found, database, path);
            position += record.length;
            // The end of one commit may be missing, and the next may have the same pages.
            index.confirm();
            if (Page.getInt(record, LENGTH) < 0) {
                found.header = database;
                confirm(position);
                found.seal(this);
            }
        }
    }
}
