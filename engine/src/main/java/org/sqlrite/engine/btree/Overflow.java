package org.sqlrite.engine.btree;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.pager.Page;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.value.Varint;

/**
 * Chains of pages for what does not fit a cell. A cell refers to one by its length (varint) and first page (u32).
 *
 * <pre>
 * tag 3 | next page u32 | bytes here u16 | bytes
 * </pre>
 */
final class Overflow {
    static final int LINK = 4;
    /** A cell larger than this, with its length prefix, spills. */
    static final int THRESHOLD = 1022;

    private static final int PER_PAGE = Page.SIZE - Page.PAYLOAD;
    /** A longer chain is walked before memory is set aside for it. */
    private static final int TRUSTED_LENGTH = 1 << 16;
    /** What a chain may hold beyond the largest value: the framing of its cell. */
    private static final int FRAMING = 1 << 16;

    private Overflow() {}

    private static int first(byte[] node, int reference) {
        return Page.getInt(node, Varint.skip(node, reference));
    }

    static int length(PageSource source, byte[] node, int reference) {
        long length = Varint.read(node, reference);
        if (length < 1 || length > Math.min(Integer.MAX_VALUE - FRAMING, (long) source.pageCount() * PER_PAGE)) {
            throw EngineException.corrupt(
                    first(node, reference), "its overflow chain cannot hold " + length + " bytes");
        }
        return (int) length;
    }

    /** Reads a page of a chain that has {@code remaining} bytes to go. Each holds some, so every walk ends. */
    private static byte[] link(PageSource source, int page, int remaining) {
        byte[] image = source.read(page);
        int here = Page.getShort(image, Page.LENGTH);
        if (image[0] != Page.OVERFLOW) {
            throw EngineException.corrupt(page, "an overflow chain leads to it, but its tag is " + (image[0] & 0xFF));
        }
        if (here == 0 || here > Math.min(PER_PAGE, remaining) || (here == remaining) != (Node.next(image) == 0)) {
            throw EngineException.corrupt(page, "its overflow chain has the wrong length");
        }
        return image;
    }

    /** The pages of a chain, which is checked from end to end. */
    static int[] pages(PageSource source, byte[] node, int reference) {
        int remaining = length(source, node, reference);
        int[] pages = new int[(remaining + PER_PAGE - 1) / PER_PAGE];
        int count = 0;
        for (int page = first(node, reference); remaining > 0; count++) {
            if (count == source.pageCount()) {
                throw EngineException.corrupt(page, "its overflow chain has a cycle");
            }
            if (count == pages.length) {
                pages = Arrays.copyOf(pages, count * 2);
            }
            byte[] image = link(source, page, remaining);
            pages[count] = page;
            remaining -= Page.getShort(image, Page.LENGTH);
            page = Node.next(image);
        }
        return count == pages.length ? pages : Arrays.copyOf(pages, count);
    }

    /** Copies a chain to {@code offset} in the buffer, or in a larger one, and returns the buffer used. */
    static byte[] read(PageSource source, byte[] node, int reference, byte[] buffer, int offset) {
        int length = length(source, node, reference);
        byte[] target = buffer;
        if (target.length < offset + length) {
            if (length > TRUSTED_LENGTH) {
                pages(source, node, reference);
                Limits.check("the size of a stored row", length - FRAMING, Limits.VALUE_BYTES);
            }
            target = new byte[offset + length];
        }
        int page = first(node, reference);
        for (int done = 0; done < length; ) {
            byte[] image = link(source, page, length - done);
            int here = Page.getShort(image, Page.LENGTH);
            System.arraycopy(image, Page.PAYLOAD, target, offset + done, here);
            done += here;
            page = Node.next(image);
        }
        return target;
    }

    /**
     * Stores {@code head} followed by {@code tail} and returns the first page. The pages of the chain being replaced
     * are used again, and those whose bytes stay the same are not touched.
     */
    static int write(PageStore store, int[] old, ByteBuffer head, ByteBuffer tail) {
        byte[] image = new byte[Page.SIZE];
        image[0] = Page.OVERFLOW;
        int first = old.length > 0 ? old[0] : store.allocate();
        int used = 1;
        for (int page = first; page != 0; ) {
            int fromHead = Math.min(head.remaining(), PER_PAGE);
            int fromTail = Math.min(tail.remaining(), PER_PAGE - fromHead);
            head.get(image, Page.PAYLOAD, fromHead);
            tail.get(image, Page.PAYLOAD + fromHead, fromTail);
            Arrays.fill(image, Page.PAYLOAD + fromHead + fromTail, Page.SIZE, (byte) 0);
            int next = 0;
            if (head.hasRemaining() || tail.hasRemaining()) {
                next = used < old.length ? old[used] : store.allocate();
                used++;
            }
            Node.setNext(image, next);
            Page.putShort(image, Page.LENGTH, fromHead + fromTail);
            if (!Arrays.equals(image, 0, Page.SIZE, store.read(page), 0, Page.SIZE)) {
                System.arraycopy(image, 0, store.edit(page), 0, Page.SIZE);
            }
            page = next;
        }
        free(store, old, used);
        return first;
    }

    /** Frees the pages from index {@code from} on, last first, so that they are allocated again in order. */
    static void free(PageStore store, int[] pages, int from) {
        for (int i = pages.length - 1; i >= from; i--) {
            store.free(pages[i]);
        }
    }

    /** Writes a reference to a chain and returns the offset after it. */
    static int writeReference(byte[] cell, int at, int length, int first) {
        int link = Varint.write(cell, at, length);
        Page.putInt(cell, link, first);
        return link + LINK;
    }
}
