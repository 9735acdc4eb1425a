package org.sqlrite.engine.pager;

/**
 * Where format 101 keeps its checksums. Pages are in groups of 1024, and each group has one page of them. A file that
 * comes from another format has no free place among its pages, so the groups that it has by then get theirs in one
 * extent at its end, which the header points to. Each later group's is its own first page.
 *
 * <pre>
 * a file of 2500 pages becomes 101:   groups 0, 1, 2 at pages 2500, 2501, 2502;   group 3 at page 3072
 * </pre>
 */
final class ChecksumLayout {
    static final int GROUP = Page.SIZE / Integer.BYTES;

    private ChecksumLayout() {}

    /** The pages of the extent that begins at {@code start}: enough for itself and all before it. */
    static int extent(int start) {
        return (int) ((start + (GROUP - 2L)) / (GROUP - 1));
    }

    static int pageOf(int start, int group) {
        return group < extent(start) ? start + group : group * GROUP;
    }

    static boolean isChecksumPage(int start, int page) {
        return start > 0 && page >= start && (page - start < extent(start) || page % GROUP == 0);
    }

    /** The checksum pages of a database. */
    static int count(Header header) {
        return header.checksumStart() == 0 ? 0 : (header.pageCount() - 1) / GROUP + 1;
    }
}
