package org.sqlrite.engine.pager;

import java.util.BitSet;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.sqlrite.engine.error.EngineException;

/**
 * The chain of trunk pages that lists free pages. A trunk is itself free, and is handed out once its list is empty.
 *
 * <pre>
 * tag 5 | next trunk u32 | payload length u16 | count u16 | count x page u32
 * </pre>
 */
final class Freelist {
    private static final int COUNT = Page.PAYLOAD;
    private static final int ENTRIES = COUNT + 2;
    private static final int CAPACITY = (Page.SIZE - ENTRIES) / 4;

    private Freelist() {}

    /** Takes a page off the list, which must not be empty. */
    static int take(Transaction store) {
        int head = store.freelistHead;
        byte[] trunk = trunk(store, head);
        int count = Page.getShort(trunk, COUNT);
        if (count == 0) {
            store.freelistHead = Page.getInt(trunk, Page.NEXT);
            return head;
        }
        int page = entry(store, head, trunk, count - 1);
        byte[] edited = store.edit(head);
        Page.putInt(edited, ENTRIES + 4 * (count - 1), 0);
        Page.putShort(edited, COUNT, count - 1);
        return page;
    }

    static void add(Transaction store, int page) {
        int head = store.freelistHead;
        int count = head == 0 ? CAPACITY : Page.getShort(trunk(store, head), COUNT);
        if (count < CAPACITY) {
            byte[] trunk = store.edit(head);
            Page.putInt(trunk, ENTRIES + 4 * count, page);
            Page.putShort(trunk, COUNT, count + 1);
        } else {
            byte[] trunk = store.overwrite(page);
            trunk[0] = Page.TRUNK;
            Page.putInt(trunk, Page.NEXT, head);
            store.freelistHead = page;
        }
    }

    /** Adds the page as the last trunk, which is handed out only when no other page is free. */
    static void addLast(Transaction store, int page) {
        int tail = 0;
        int trunks = 0;
        for (int at = store.freelistHead; at != 0; at = Page.getInt(trunk(store, at), Page.NEXT)) {
            if (++trunks == store.pageCount) {
                throw EngineException.corrupt(at, "the freelist has a cycle");
            }
            tail = at;
        }
        store.overwrite(page)[0] = Page.TRUNK;
        if (tail == 0) {
            store.freelistHead = page;
        } else {
            Page.putInt(store.edit(tail), Page.NEXT, page);
        }
    }

    /** Makes a trunk name {@code to} wherever it names {@code from}. */
    static void redirect(Transaction store, int page, int from, int to) {
        byte[] trunk = trunk(store, page);
        if (Page.getInt(trunk, Page.NEXT) == from) {
            Page.putInt(store.edit(page), Page.NEXT, to);
        }
        for (int i = 0; i < Page.getShort(trunk, COUNT); i++) {
            if (Page.getInt(trunk, ENTRIES + 4 * i) == from) {
                Page.putInt(store.edit(page), ENTRIES + 4 * i, to);
            }
        }
    }

    /** Whether the list leads past the last page. Other damage is left for whoever uses the list to find. */
    static boolean leadsPastTheEnd(Header header, IntFunction<byte[]> pages) {
        BitSet seen = new BitSet();
        int page = header.version() == Header.FREELIST_VERSION ? header.freelistHead() : 0;
        while (page > 0 && page < header.pageCount() && !seen.get(page)) {
            seen.set(page);
            byte[] trunk = pages.apply(page);
            if (trunk[0] != Page.TRUNK || Page.getShort(trunk, COUNT) > CAPACITY) {
                return false;
            }
            for (int i = 0; i < Page.getShort(trunk, COUNT); i++) {
                if (Page.getInt(trunk, ENTRIES + 4 * i) >= header.pageCount()) {
                    return true;
                }
            }
            page = Page.getInt(trunk, Page.NEXT);
        }
        return page >= header.pageCount();
    }

    static int count(PageSource source) {
        if (source.header().hasLostFreelist()) {
            return 0;
        }
        int total = 0;
        for (int page = source.header().freelistHead(); page != 0; ) {
            byte[] trunk = trunk(source, page);
            total += 1 + Page.getShort(trunk, COUNT);
            if (total >= source.pageCount()) {
                throw EngineException.corrupt(page, "the freelist is longer than the database");
            }
            page = Page.getInt(trunk, Page.NEXT);
        }
        return total;
    }

    static void forEach(PageSource source, IntConsumer action) {
        if (source.header().hasLostFreelist()) {
            throw EngineException.corrupt(0, "the freelist leads past the last page");
        }
        BitSet trunks = new BitSet();
        for (int page = source.header().freelistHead(); page != 0; ) {
            byte[] trunk = trunk(source, page);
            if (trunks.get(page)) {
                throw EngineException.corrupt(page, "the freelist has a cycle");
            }
            trunks.set(page);
            action.accept(page);
            for (int i = 0; i < Page.getShort(trunk, COUNT); i++) {
                action.accept(entry(source, page, trunk, i));
            }
            page = Page.getInt(trunk, Page.NEXT);
        }
    }

    private static byte[] trunk(PageSource source, int page) {
        byte[] trunk = source.read(page);
        int next = Page.getInt(trunk, Page.NEXT);
        if (trunk[0] != Page.TRUNK
                || Page.getShort(trunk, COUNT) > CAPACITY
                || next < 0
                || next >= source.pageCount()) {
            throw EngineException.corrupt(page, "not a valid freelist trunk");
        }
        return trunk;
    }

    private static int entry(PageSource source, int page, byte[] trunk, int index) {
        int entry = Page.getInt(trunk, ENTRIES + 4 * index);
        if (entry < 1 || entry >= source.pageCount() || entry == page) {
            throw EngineException.corrupt(page, "the freelist names page " + Integer.toUnsignedString(entry));
        }
        return entry;
    }
}
