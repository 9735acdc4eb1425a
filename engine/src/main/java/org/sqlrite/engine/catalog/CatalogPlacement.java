package org.sqlrite.engine.catalog;

import java.util.List;
import org.sqlrite.engine.btree.PageLinks;
import org.sqlrite.engine.pager.FileEnd;
import org.sqlrite.engine.pager.Header;
import org.sqlrite.engine.pager.WriteTransaction;

/**
 * Keeps the catalog's root on the last page of a file in formats 4 to 6.
 *
 * <p>The Rust engine writes every tree again at each save, into the lowest of the pages that the tree had. If that leaves
 * the file's last page over, it saves a freelist that leads past the page count, and cannot write again. A catalog of one
 * page never leaves a page over, and neither does a page that is free already.
 *
 * <pre>
 * before a commit   header | table | catalog | new leaf
 * after it          header | table | new leaf | catalog
 * </pre>
 *
 * Both methods return whether they changed a catalog row, after which the schema must be read again.
 */
public final class CatalogPlacement {
    private CatalogPlacement() {}

    /**
     * Before a commit: takes back the last page if the transaction allocated it. Reads only changed pages.
     *
     * @param always whether to do so even for a new root or a lone split, which {@link #settle} can make up for. Waiting
     *     saves a small commit a frame, and keeps the catalog in front in a file that is promoted by its first DDL.
     */
    public static boolean beforeCommit(WriteTransaction writer, Schema schema, boolean always) {
        FileEnd end = writer.fileEnd();
        if (!end.isNew() || !isMisplaced(writer)) {
            return false;
        }
        int last = writer.pageCount() - 1;
        boolean canWait = end.isLoneSplit() || schema.rows.anyMatch(entry -> entry.hasRoot(last));
        return (always || !canWait) && swap(writer, schema.allEntries());
    }

    /** Before the last commit to a file: settles its end, whatever wrote it before, at the cost of two pages at most. */
    public static boolean settle(WriteTransaction writer) {
        Header header = writer.header();
        FileEnd end = writer.fileEnd();
        if (header.isExtended() || (end.isTrunk() && !end.isNew())) {
            return false;
        }
        boolean changed = false;
        if (isMisplaced(writer)) {
            List<Entry> entries = new MasterTable(writer, header.schemaRoot()).entries();
            if (end.isNew() || entries.stream().anyMatch(entry -> findsLastPage(writer, entry))) {
                changed = swap(writer, entries);
            } else {
                end.appendSchemaRoot();
            }
        }
        // The Rust engine spells and packs the rows differently, so a larger catalog may come out a page shorter.
        if (!PageLinks.isWholeTree(writer, writer.header().schemaRoot())) {
            end.appendFreePage();
        }
        return changed;
    }

    /** Whether the last page is a root or a leaf of the row's, so that the links to it are known. */
    private static boolean findsLastPage(WriteTransaction writer, Entry entry) {
        int last = writer.pageCount() - 1;
        return entry.hasRoot(last) || (entry.root() != 0 && PageLinks.editLinksTo(writer, entry.root(), last));
    }

    private static boolean isMisplaced(WriteTransaction writer) {
        Header header = writer.header();
        return !header.isExtended() && header.schemaRoot() != header.pageCount() - 1;
    }

    private static boolean swap(WriteTransaction writer, List<Entry> entries) {
        int last = writer.pageCount() - 1;
        int vacated = writer.header().schemaRoot();
        writer.fileEnd().swapWithSchemaRoot(page -> PageLinks.redirect(writer, page, last, vacated));
        for (Entry entry : entries) {
            if (entry.hasRoot(last)) {
                MasterTable master = new MasterTable(writer, last);
                Entry now = master.refresh(entry);
                master.put(
                        now.root() == last
                                ? now.withRoots(vacated, now.lastRowid())
                                : now.withRoots(now.root(), vacated));
                return true;
            }
        }
        return false;
    }
}
