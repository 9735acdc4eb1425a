package org.sqlrite.engine.catalog;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A schema's rows by rowid. It is immutable: a trie with sixteen ways, of which a change copies one path, so the next
 * schema costs the same however large this one is.
 */
final class CatalogRows {
    static final CatalogRows NONE = new CatalogRows(null, 0, 0);

    private static final int BITS = 4;
    private static final int WAYS = 1 << BITS;

    /** Its children are nodes like it, or at the lowest level rows. */
    private final @Nullable Object @Nullable [] root;
    /** How far a rowid is shifted to choose among the root's children. */
    private final int shift;

    private final int size;

    private CatalogRows(@Nullable Object @Nullable [] root, int shift, int size) {
        this.root = root;
        this.shift = shift;
        this.size = size;
    }

    int size() {
        return size;
    }

    @Nullable
    CatalogRow get(long rowid) {
        Object node = rowid >>> shift >>> BITS == 0 ? root : null;
        for (int at = shift; at >= 0 && node != null; at -= BITS) {
            node = ((Object[]) node)[way(rowid, at)];
        }
        return (CatalogRow) node;
    }

    /** These with another row at the rowid, or with none. */
    CatalogRows with(long rowid, @Nullable CatalogRow row) {
        @Nullable Object[] top = root;
        int topShift = shift;
        for (; rowid >>> topShift >>> BITS != 0; topShift += BITS) {
            @Nullable Object[] higher = new Object[WAYS];
            higher[0] = top;
            top = higher;
        }
        int newSize = size + (row == null ? 0 : 1) - (get(rowid) == null ? 0 : 1);
        return new CatalogRows(copyPath(top, topShift, rowid, row), topShift, newSize);
    }

    private static @Nullable Object[] copyPath(@Nullable Object node, int at, long rowid, @Nullable CatalogRow row) {
        @Nullable Object[] copy = node == null ? new Object[WAYS] : ((Object[]) node).clone();
        int way = way(rowid, at);
        copy[way] = at == 0 ? row : copyPath(copy[way], at - BITS, rowid, row);
        return copy;
    }

    private static int way(long rowid, int at) {
        return (int) (rowid >>> at) & (WAYS - 1);
    }

    /** Whether the entry of any row passes the test. The newest are tried first. */
    boolean anyMatch(Predicate<Entry> test) {
        return anyMatch(root, test);
    }

    private static boolean anyMatch(@Nullable Object node, Predicate<Entry> test) {
        if (node instanceof Object[] children) {
            for (int way = WAYS - 1; way >= 0; way--) {
                if (anyMatch(children[way], test)) {
                    return true;
                }
            }
        }
        return node instanceof CatalogRow row && test.test(row.entry);
    }

    /** In the order of their rowids. */
    List<Entry> entries() {
        List<Entry> entries = new ArrayList<>(size);
        collect(root, entries);
        return entries;
    }

    private static void collect(@Nullable Object node, List<Entry> into) {
        if (node instanceof CatalogRow row) {
            into.add(row.entry);
        } else if (node != null) {
            for (Object child : (Object[]) node) {
                collect(child, into);
            }
        }
    }
}
