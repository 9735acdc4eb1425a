package org.sqlrite.engine.pager;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

/**
 * Page 0.
 *
 * <pre>
 * 0 magic | 16 version u16 | 18 page size u16 | 20 page count | 24 schema root | 28 freelist head | 32 user version
 * </pre>
 *
 * @param pageCount pages in the database, this one included
 * @param freelistHead the first trunk of the freelist, or 0
 * @param userVersion the application's own number; always 0 outside the extended format
 */
public record Header(int version, int pageCount, int schemaRoot, int freelistHead, int userVersion) {
    /** The version of the extended format. */
    public static final int EXTENDED = 100;

    static final int FREELIST_VERSION = 6;
    /** The head of a freelist that cannot be followed. It is past the end of every file. */
    static final int LOST_FREELIST = Integer.MAX_VALUE;

    static final int VERSION_OFFSET = 16;
    static final int BYTES = 36;

    private static final byte[] MAGIC = "SQLRiteFormat\0\0\0".getBytes(StandardCharsets.US_ASCII);
    private static final byte[] SQLITE_MAGIC = "SQLite format 3\0".getBytes(StandardCharsets.US_ASCII);

    static boolean isSupported(int version) {
        return (version >= 4 && version <= 6) || version == EXTENDED;
    }

    /** Reads a header, refusing any file that is not ours to read. */
    static Header decode(byte[] page, String path) {
        if (!Arrays.equals(page, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
            boolean sqlite = Arrays.equals(page, 0, SQLITE_MAGIC.length, SQLITE_MAGIC, 0, SQLITE_MAGIC.length);
            throw refusal(path, "is not a SQLRite database" + (sqlite ? ": it is an SQLite file" : ""));
        }
        int version = Page.getShort(page, VERSION_OFFSET);
        if (!isSupported(version)) {
            throw refusal(path, "has unsupported format version " + version + "; 4, 5, 6 and 100 can be read");
        }
        int pageSize = Page.getShort(page, 18);
        if (pageSize != Page.SIZE) {
            throw refusal(path, "has unsupported page size " + pageSize + "; only 4096 can be read");
        }
        int userVersion = version == EXTENDED ? Page.getInt(page, 32) : 0;
        return new Header(version, Page.getInt(page, 20), Page.getInt(page, 24), Page.getInt(page, 28), userVersion);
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

    /** Refuses page numbers that lie outside the database. */
    void validate() {
        boolean freelistOutside = freelistHead < 0 || (freelistHead >= pageCount && !hasLostFreelist());
        if (schemaRoot < 1 || schemaRoot >= pageCount || freelistOutside) {
            throw EngineException.corrupt(0, "the header points outside the database: " + this);
        }
    }

    /** Writes the first {@link #BYTES} bytes of the page; the rest are zero. */
    void encode(byte[] bytes, int at) {
        System.arraycopy(MAGIC, 0, bytes, at, MAGIC.length);
        Page.putShort(bytes, at + VERSION_OFFSET, version);
        Page.putShort(bytes, at + 18, Page.SIZE);
        Page.putInt(bytes, at + 20, pageCount);
        Page.putInt(bytes, at + 24, schemaRoot);
        Page.putInt(bytes, at + 28, freelistHead);
        Page.putInt(bytes, at + 32, userVersion);
    }
}
