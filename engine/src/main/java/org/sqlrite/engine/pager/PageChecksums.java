package org.sqlrite.engine.pager;

import java.util.Arrays;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The checksums of the pages in the main file: checked by any thread, and written by checkpoints.
 *
 * <p>They need no order with their pages. A checkpoint changes only those of pages that the WAL holds, and after a crash
 * such pages come from the WAL until another checkpoint has written them, and their checksums, again.
 */
final class PageChecksums {
    private static final int GROUP = ChecksumLayout.GROUP;
    /** A megabyte, for a gigabyte of pages. */
    private static final int CACHED_GROUPS = 256;

    private final MainFile main;
    /** These may be out of date, so a page that does not match is judged by the file. */
    private final AtomicReferenceArray<@Nullable Group> cached = new AtomicReferenceArray<>(CACHED_GROUPS);

    private static final class Group {
        final int page;
        final byte[] sums = Page.blank();

        Group(int page) {
            this.page = page;
        }
    }

    PageChecksums(MainFile main) {
        this.main = main;
    }

    /** Whether that is the checksum of what was written as the page, or nothing is known of it. */
    boolean matches(int start, int page, int sum) {
        int slot = page / GROUP % CACHED_GROUPS;
        int at = page % GROUP * Integer.BYTES;
        int home = ChecksumLayout.pageOf(start, page / GROUP);

        Group group = cached.get(slot);
        if (group != null && group.page == home) {
            int known = Page.getInt(group.sums, at);
            if (known == sum || known == 0) {
                return true;
            }
        }
        group = new Group(home);
        // In a file that is cut short, what is left is still worth reading.
        main.readUnchecked(home, group.sums);
        cached.set(slot, group);
        int stored = Page.getInt(group.sums, at);
        return stored == sum || stored == 0;
    }

    void forget() {
        for (int slot = 0; slot < CACHED_GROUPS; slot++) {
            cached.set(slot, null);
        }
    }

    /** Whether the group has a checksum for something that is no page of data, which only damage can put there. */
    boolean hasStrayEntry(Header header, int group) {
        byte[] sums = Page.blank();
        main.readUnchecked(ChecksumLayout.pageOf(header.checksumStart(), group), sums);
        byte[] found = sums.clone();
        clearUnused(header, group, sums);
        return !Arrays.equals(found, sums);
    }

    private static void clearUnused(Header header, int group, byte[] sums) {
        for (int i = 0; i < GROUP; i++) {
            int page = group * GROUP + i;
            if (page == 0 || page >= header.pageCount() || header.isChecksumPage(page)) {
                Page.putInt(sums, i * Integer.BYTES, 0);
            }
        }
    }

    /** Starts the checksums of one checkpoint, which takes the file from the first header to the second. */
    Update update(Header stored, Header header) {
        return new Update(stored.checksumStart() != header.checksumStart(), header);
    }

    /** Takes pages in ascending order, and writes each group as it is left behind. */
    final class Update {
        private final boolean moved;
        private final Header header;
        private final BitSet written = new BitSet();
        private final byte[] sums = Page.blank();
        private int group = -1;

        private Update(boolean moved, Header header) {
            this.moved = moved;
            this.header = header;
        }

        void add(int page, byte[] image) {
            moveTo(page / GROUP);
            Page.putInt(sums, page % GROUP * Integer.BYTES, Page.checksum(page, image));
        }

        private void moveTo(int next) {
            if (next == group) {
                return;
            }
            if (group >= 0) {
                clearUnused(header, group, sums);
                main.writePage(ChecksumLayout.pageOf(header.checksumStart(), group), sums);
                written.set(group);
            }
            group = next;
            Arrays.fill(sums, (byte) 0);
            if (next >= 0 && !moved) {
                main.readUnchecked(ChecksumLayout.pageOf(header.checksumStart(), next), sums);
            }
        }

        void finish() {
            moveTo(-1);
            for (int each = 0; moved && each < ChecksumLayout.count(header); each++) {
                if (!written.get(each)) {
                    main.writePage(ChecksumLayout.pageOf(header.checksumStart(), each), Page.ZEROS);
                }
            }
        }
    }
}
