package org.sqlrite.engine.index.vector;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.KeyCursor;
import org.sqlrite.engine.btree.KeyTree;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.index.VarintReader;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Keys;
import org.sqlrite.engine.value.Varint;

/**
 * What lets a graph be edited in place, beside the specified tree of nodes.
 *
 * <pre>
 * 0                          -&gt;  stamp, node count, entry point
 * 1, 255 - top layer, rowid      each node above layer 0, so the first is the entry point
 * 2, target, layer, source       each link that its target does not return
 * </pre>
 *
 * A node's own links and its one-way entries together name everything that points at it, so a delete needs no scan.
 */
final class Companion {
    private static final int STATE = 0;
    private static final int RAISED = 1;
    private static final int ONE_WAY = 2;

    private final PageSource pages;
    private final int root;
    private final KeyCursor cursor = new KeyCursor();
    private final ByteBuilder key = new ByteBuilder();
    private @Nullable KeyTree tree;

    /** A link in one layer. */
    record Link(long source, long target, int layer) {}

    /** Changing it needs {@code pages} to be a {@link PageStore}. */
    Companion(PageSource pages, int root) {
        this.pages = pages;
        this.root = root;
    }

    GraphState state() {
        if (!seek(key.clear().put(STATE))) {
            return GraphState.EMPTY;
        }
        int start = cursor.valueOffset();
        VarintReader in =
                new VarintReader().open(cursor.valueBuffer(), start, start + cursor.valueLength(), cursor.page());
        return new GraphState(in.next(), in.next(), Varint.unzigzag(in.next()));
    }

    void setState(GraphState state) {
        key.clear().put(STATE);
        if (state.nodes() == 0) {
            set(false);
            return;
        }
        ByteBuilder value = new ByteBuilder().putVarint(state.stamp()).putVarint(state.nodes());
        value.putVarint(Varint.zigzag(state.entry()));
        tree().put(key.array(), key.length(), value.array(), value.length());
    }

    void setRaised(long rowid, int topLayer, boolean present) {
        if (topLayer > 0) {
            raisedKey(rowid, topLayer);
            set(present);
        }
    }

    boolean hasRaised(long rowid, int topLayer) {
        return seek(raisedKey(rowid, topLayer));
    }

    /** The entry point, given a cursor that is open on the nodes; 0 if there are none. */
    long entryPoint(RowCursor nodes) {
        return seek(key.clear().put(RAISED)) ? lastRowid() : nodes.first() ? nodes.rowid() : 0;
    }

    void setOneWay(Link link, boolean present) {
        Keys.writeRowid(link.source(), oneWayPrefix(link.target(), link.layer()));
        set(present);
    }

    boolean hasOneWay(Link link) {
        Keys.writeRowid(link.source(), oneWayPrefix(link.target(), link.layer()));
        return seek(key);
    }

    /** The nodes that link to the target without being linked from it. */
    List<Long> oneWaySources(long target, int layer) {
        List<Long> sources = new ArrayList<>();
        for (boolean more = seek(oneWayPrefix(target, layer)); more; more = cursor.next() && startsWithKey()) {
            sources.add(lastRowid());
        }
        return sources;
    }

    long entries() {
        cursor.open(pages, root);
        return cursor.count();
    }

    private ByteBuilder raisedKey(long rowid, int topLayer) {
        Keys.writeRowid(rowid, key.clear().put(RAISED).put(0xFF - topLayer));
        return key;
    }

    private ByteBuilder oneWayPrefix(long target, int layer) {
        return key.clear().put(ONE_WAY).putVarint(Varint.zigzag(target)).put(layer);
    }

    private long lastRowid() {
        return Keys.rowid(cursor.keyBuffer(), cursor.keyOffset() + cursor.keyLength());
    }

    private boolean seek(ByteBuilder prefix) {
        cursor.open(pages, root);
        return cursor.seekAtLeast(prefix.array(), prefix.length()) && startsWithKey();
    }

    private boolean startsWithKey() {
        int start = cursor.keyOffset();
        return cursor.keyLength() >= key.length()
                && Arrays.equals(cursor.keyBuffer(), start, start + key.length(), key.array(), 0, key.length());
    }

    private void set(boolean present) {
        if (present) {
            tree().insert(key.array(), key.length());
        } else {
            tree().delete(key.array(), key.length());
        }
    }

    private KeyTree tree() {
        if (tree == null) {
            tree = new KeyTree();
            tree.open((PageStore) pages, root);
        }
        return tree;
    }
}
