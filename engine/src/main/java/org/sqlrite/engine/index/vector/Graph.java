package org.sqlrite.engine.index.vector;

import static java.util.Objects.requireNonNull;

import java.io.Reader;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.pager.PageSource;

/** One HNSW index in one view of the pages. One thread at a time may use it. */
public final class Graph {
    final PageSource pages;
    final int root;
    final GraphOptions options;
    final VectorColumn column;
    final Companion companion;

    private final GraphCache cache;
    private final long nodeBytes;
    private final VectorColumn.Reader vectors;
    private final RowCursor cursor = new RowCursor();
    private GraphState state = GraphState.EMPTY;
    private @Nullable NodeTable table;

    public Graph(
            PageSource pages,
            int root,
            int companionRoot,
            VectorColumn column,
            GraphOptions options,
            GraphCache cache) {
        this.pages = pages;
        this.root = root;
        this.options = options;
        this.column = column;
        this.cache = cache;
        companion = new Companion(pages, companionRoot);
        nodeBytes = GraphCache.nodeBytes(column.dimension(), options);
        vectors = column.new Reader();
    }

    /** Catches up with the pages. Each search and each change starts with this. */
    GraphState refresh() {
        state = companion.state();
        table = cache.open(state, nodeBytes);
        return state;
    }

    /** Like {@link #refresh}, but what follows does not disturb readers of the present version. */
    GraphState beginChange() {
        refresh();
        table = table().fork();
        return state;
    }

    /** Records that the graph now has that many nodes. */
    void endChange(long nodes) {
        GraphState parent = state;
        state = GraphState.fresh(nodes, companion.entryPoint(nodes()));
        companion.setState(state);
        cache.publish(System.identityHashCode(pages), parent, state, table(), nodeBytes);
        release();
    }

    /** Lets go of the cached nodes, so that an idle statement does not pin them. */
    void release() {
        table = null;
    }

    NodeTable table() {
        return requireNonNull(table);
    }

    RowCursor nodes() {
        cursor.open(pages, root);
        return cursor;
    }

    GraphNode node(long rowid) {
        GraphNode node = table().get(rowid);
        return node != null ? node : load(rowid);
    }

    private GraphNode load(long rowid) {
        float[] vector = vectors.find(rowid);
        if (vector == null) {
            throw EngineException.corrupt(
                    root, "an index links to row " + rowid + ", which has no vector; run REINDEX");
        }
        GraphNode node = new GraphNode(rowid, options.metric().prepare(vector), storedLinks(rowid));
        table().fill(node);
        return node;
    }

    long[][] storedLinks(long rowid) {
        if (!nodes().seek(rowid)) {
            throw EngineException.corrupt(root, "an index has no entry for row " + rowid + "; run REINDEX");
        }
        return GraphNode.decode(cursor);
    }
}
