package org.sqlrite.engine.pager;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sqlrite.engine.io.StorageFile;

/** The bytes of a database that has nothing in it: a header, an empty catalog, and in format 101 its checksum. */
final class NewDatabase {
    private static final int SECTOR = 512;
    private static final int LARGEST = 3 * Page.SIZE;

    private NewDatabase() {}

    static byte[] stamped(int version) {
        byte[] bytes = unstamped(version);
        Stamp.fresh().encode(bytes, Stamp.OFFSET);
        return bytes;
    }

    private static byte[] unstamped(int version) {
        byte[] leaf = Page.blank();
        leaf[0] = Page.LEAF;
        Page.putShort(leaf, Page.PAYLOAD + 2, Page.SIZE - Page.PAYLOAD);
        Header header =
                version == Header.EXTENDED ? new Header(version, 3, 1, 0, 0, 0, 0, 2) : new Header(version, 2, 1, 0, 0);
        byte[] bytes = new byte[header.pageCount() * Page.SIZE];
        header.encode(bytes, 0);
        System.arraycopy(leaf, 0, bytes, Page.SIZE, Page.SIZE);
        if (version == Header.EXTENDED) {
            Page.putInt(bytes, 2 * Page.SIZE + Integer.BYTES, Page.checksum(1, leaf));
        }
        return bytes;
    }

    /** Whether the file is a new database with parts missing, as a power loss during creation leaves it. */
    static boolean isPartlyCreated(StorageFile file) {
        if (file.size() > LARGEST) {
            return false;
        }
        byte[] found = new byte[LARGEST];
        int length = file.read(0, found, 0, LARGEST);
        if (Stamp.decode(found, Stamp.OFFSET) != null) {
            Arrays.fill(found, Stamp.OFFSET, Page.SIZE, (byte) 0);
        }
        return IntStream.of(4, Header.FIRST_EXTENDED, Header.EXTENDED)
                .anyMatch(version -> isPartOf(unstamped(version), found, length));
    }

    /** Each sector is there or is not. */
    private static boolean isPartOf(byte[] whole, byte[] found, int length) {
        boolean partial = length < whole.length;
        for (int at = 0; at < whole.length; at += SECTOR) {
            if (!Arrays.equals(found, at, at + SECTOR, whole, at, at + SECTOR)) {
                if (!Arrays.equals(found, at, at + SECTOR, Page.ZEROS, 0, SECTOR)) {
                    return false;
                }
                partial = true;
            }
        }
        return partial && length <= whole.length;
    }
}
