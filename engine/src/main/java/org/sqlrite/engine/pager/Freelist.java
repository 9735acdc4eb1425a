package org.sqlrite.engine.pager;

import java.util.BitSet;
import java.util.function.IntConsumer;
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

    static int count(PageSource source) {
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
