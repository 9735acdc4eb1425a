package org.sqlrite.engine.pager;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

/**
 * The start of page 0.
 *
 * <pre>
 * 0 magic | 16 version u16 | 18 page size u16 | 20 page count | 24 schema root | 28 freelist head
 * from 100:  32 user version | 36 (see Frame)
 * from 101:  40 features | 44 application id | 48 first checksum page | 52 CRC-32C of all this but bytes 36 to 39
 * </pre>
 *
 * @param pageCount pages in the database, this one included
 * @param freelistHead the first trunk of the freelist, or 0
 * @param userVersion the application's own number; like the fields after it, 0 in a format that has no room for it
 * @param features one bit for each {@link Feature} in use
 * @param checksumStart see {@link ChecksumLayout}
 */
public record Header(
        int version,
        int pageCount,
        int schemaRoot,
        int freelistHead,
        int userVersion,
        int features,
        int applicationId,
        int checksumStart) {
    /** The version of the extended format. */
    public static final int EXTENDED = 101;

    /** The extended format before it had checksums. It is read, and left at the first commit. */
    static final int FIRST_EXTENDED = 100;

    static final int FREELIST_VERSION = 6;
    /** The head of a freelist that cannot be followed. It is past the end of every file. */
    static final int LOST_FREELIST = Integer.MAX_VALUE;

    static final int VERSION_OFFSET = 16;
    /** The bytes that format 100 has. */
    static final int SHORT_BYTES = 36;

    static final int BYTES = 56;

    private static final int FEATURES_OFFSET = 40;
    private static final int CRC_OFFSET = 52;
    private static final byte[] MAGIC = "SQLRiteFormat\0\0\0".getBytes(StandardCharsets.US_ASCII);
    private static final byte[] SQLITE_MAGIC = "SQLite format 3\0".getBytes(StandardCharsets.US_ASCII);

    Header(int version, int pageCount, int schemaRoot, int freelistHead, int userVersion) {
        this(version, pageCount, schemaRoot, freelistHead, userVersion, 0, 0, 0);
    }

    /** Spelt out, because each commit asks, and a record's own goes through method handles. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Header that
                && version == that.version
                && pageCount == that.pageCount
                && schemaRoot == that.schemaRoot
                && freelistHead == that.freelistHead
                && userVersion == that.userVersion
                && features == that.features
                && applicationId == that.applicationId
                && checksumStart == that.checksumStart;
    }

    @Override
    public int hashCode() {
        return 31 * pageCount + schemaRoot;
    }

    static boolean isSupported(int version) {
        return (version >= 4 && version <= 6) || version == FIRST_EXTENDED || version == EXTENDED;
    }

    /** Whether it is a format that the Rust engine does not read. */
    public boolean isExtended() {
        return version >= FIRST_EXTENDED;
    }

    public boolean has(Feature feature) {
        return (features & feature.bit()) != 0;
    }

    /** Reads a header, refusing any file that is not ours to read, and a damaged one unless that is forgiven. */
    static Header decode(byte[] page, String path, boolean forgiving) {
        if (!Arrays.equals(page, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
            boolean sqlite = Arrays.equals(page, 0, SQLITE_MAGIC.length, SQLITE_MAGIC, 0, SQLITE_MAGIC.length);
            throw refusal(
                    path,
                    "is not a SQLRite database"
                            + (sqlite
                                    ? ": it is an SQLite file. Copy it into a new database with the shell: java -jar sqlrite-shell.jar new.sqlrite \".migrate '"
                                            + path + "'\""
                                    : ""));
        }
        int version = Page.getShort(page, VERSION_OFFSET);
        if (!isSupported(version)) {
            throw refusal(path, "has unsupported format version " + version + "; 4, 5, 6, 100 and 101 can be read");
        }
        int pageSize = Page.getShort(page, 18);
        if (pageSize != Page.SIZE) {
            throw refusal(path, "has unsupported page size " + pageSize + "; only 4096 can be read");
        }
        boolean intact = isIntact(page);
        if (!intact && !forgiving) {
            throw EngineException.corrupt(0, "the header fails its checksum");
        }
        boolean full = version == EXTENDED;
        int features = full ? Page.getInt(page, FEATURES_OFFSET) : 0;
        String lacking = features == 0 || !intact ? null : Feature.unsupported(features);
        if (lacking != null) {
            throw refusal(path, "uses " + lacking + ", which this release does not have; use a later one");
        }
        return new Header(
                version,
                Page.getInt(page, 20),
                Page.getInt(page, 24),
                Page.getInt(page, 28),
                version >= FIRST_EXTENDED ? Page.getInt(page, 32) : 0,
                features,
                full ? Page.getInt(page, 44) : 0,
                full ? Page.getInt(page, 48) : 0);
    }

    /** Versions 100 and 101 are one bit apart, so the first must have none of the second's fields. */
    static boolean isIntact(byte[] page) {
        return switch (Page.getShort(page, VERSION_OFFSET)) {
            case EXTENDED -> Page.getInt(page, CRC_OFFSET) == checksum(page, 0);
            case FIRST_EXTENDED -> Page.getLong(page, FEATURES_OFFSET + Long.BYTES) == 0;
            default -> true;
        };
    }

    private static int checksum(byte[] bytes, int at) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, at, SHORT_BYTES);
        crc.update(bytes, at + FEATURES_OFFSET, CRC_OFFSET - FEATURES_OFFSET);
        return (int) crc.getValue();
    }

    private static EngineException refusal(String path, String what) {
        return new EngineException(ErrorKind.NOT_A_DATABASE, "'" + path + "' " + what);
    }

    /** Whether the Rust engine saved a freelist that leads past the last page, so that the free pages are unknown. */
    public boolean hasLostFreelist() {
        return version == FREELIST_VERSION && freelistHead >= pageCount;
    }

    Header withLostFreelist() {
        return new Header(version, pageCount, schemaRoot, LOST_FREELIST, userVersion);
    }

    Header withPageCount(int count) {
        return new Header(
                version, count, schemaRoot, freelistHead, userVersion, features, applicationId, checksumStart);
    }

    /** Whether the page holds the checksums of others, and so belongs to no tree. */
    public boolean isChecksumPage(int page) {
        return ChecksumLayout.isChecksumPage(checksumStart, page);
    }

    /** Refuses page numbers that lie outside the database. */
    void validate() {
        boolean freelistOutside = freelistHead < 0 || (freelistHead >= pageCount && !hasLostFreelist());
        boolean checksumsOutside = version == EXTENDED
                && (checksumStart < 1 || checksumStart > pageCount - ChecksumLayout.extent(checksumStart));
        if (schemaRoot < 1 || schemaRoot >= pageCount || freelistOutside || checksumsOutside) {
            throw EngineException.corrupt(0, "the header points outside the database: " + this);
        }
    }

    /** Writes the header into bytes that are zero. */
    void encode(byte[] bytes, int at) {
        System.arraycopy(MAGIC, 0, bytes, at, MAGIC.length);
        Page.putShort(bytes, at + VERSION_OFFSET, version);
        Page.putShort(bytes, at + 18, Page.SIZE);
        Page.putInt(bytes, at + 20, pageCount);
        Page.putInt(bytes, at + 24, schemaRoot);
        Page.putInt(bytes, at + 28, freelistHead);
        Page.putInt(bytes, at + 32, userVersion);
        if (version == EXTENDED) {
            Page.putInt(bytes, at + FEATURES_OFFSET, features);
            Page.putInt(bytes, at + 44, applicationId);
            Page.putInt(bytes, at + 48, checksumStart);
            Page.putInt(bytes, at + CRC_OFFSET, checksum(bytes, at));
        }
    }
}
