package org.sqlrite.engine.index.vector;

import java.io.Reader;
import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.sqlrite.engine.btree.CellKind;
import org.sqlrite.engine.btree.KeyTree;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.btree.RowTree;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.value.ByteBuilder;

/** Passes over a whole graph: to verify it, and to derive the companion of one that the Rust engine wrote. */
public final class GraphAudit {
    private final PageSource pages;
    private final int root;
    private final Runnable tick;
    private final RowCursor probe = new RowCursor();

    /** For the tree of nodes at {@code root}; {@code tick} is called for each node, and may throw to stop. */
    public GraphAudit(PageSource pages, int root, Runnable tick) {
        this.pages = pages;
        this.root = root;
        this.tick = tick;
    }

    /**
     * Reports rows without a node, nodes without a row, and links that lead nowhere. Returns whether all is well.
     *
     * @param tidy whether a link is also wrong if {@link #copyTidied} would drop it, as the Rust engine's may be
     */
    public boolean checkNodes(VectorColumn column, boolean tidy, Consumer<String> problems) {
        boolean[] sound = {true};
        Consumer<String> report = problems.andThen(problem -> sound[0] = false);
        VectorColumn.Reader rows = column.new Reader();
        RowCursor nodes = open(new RowCursor());
        boolean hasRow = rows.next() != null;
        for (boolean hasNode = nodes.first(); hasNode || hasRow; ) {
            tick.run();
            int order = !hasNode ? -1 : !hasRow ? 1 : Long.compare(rows.rowid(), nodes.rowid());
            if (order < 0) {
                report.accept("row " + rows.rowid() + " is missing");
            } else if (order > 0) {
                report.accept("node " + nodes.rowid() + " matches no row");
            } else {
                checkLinks(nodes.rowid(), GraphNode.decode(nodes), tidy, report);
            }
            hasRow = order <= 0 ? rows.next() != null : hasRow;
            hasNode = order >= 0 ? nodes.next() : hasNode;
        }
        return sound[0];
    }

    private void checkLinks(long rowid, long[][] layers, boolean tidy, Consumer<String> report) {
        for (int layer = 0; layer < layers.length; layer++) {
            for (long link : layers[layer]) {
                if (!open(probe).seek(link)) {
                    report.accept("node " + rowid + " links to the missing row " + link);
                }
            }
            if (tidy && useful(rowid, layer, layers[layer]).length < layers[layer].length) {
                report.accept("node " + rowid + " has a link that does not belong in layer " + layer);
            }
        }
    }

    /** The links without repeats, loops, and those to nodes that do not reach the layer. */
    private long[] useful(long rowid, int layer, long[] links) {
        return Arrays.stream(links)
                .distinct()
                .filter(link -> link != rowid
                        && (layer == 0 || (open(probe).seek(link) && GraphNode.decode(probe).length > layer)))
                .toArray();
    }

    /** Copies the nodes into {@code store} with only their useful links, and returns the root. */
    public int copyTidied(PageStore store) {
        int copy = RowTree.create(store);
        RowTree tree = new RowTree(CellKind.HNSW);
        tree.open(store, copy);
        ByteBuilder cell = new ByteBuilder();
        RowCursor nodes = open(new RowCursor());
        for (boolean more = nodes.first(); more; more = nodes.next()) {
            tick.run();
            long[][] layers = GraphNode.decode(nodes);
            Arrays.setAll(layers, layer -> useful(nodes.rowid(), layer, layers[layer]));
            GraphNode.encode(layers, cell.clear());
            tree.put(nodes.rowid(), cell.array(), cell.length());
        }
        return copy;
    }

    /** Builds the companion of a sound graph in {@code store}, and returns its root. */
    public int deriveCompanion(PageStore store) {
        int companionRoot = KeyTree.create(store);
        Companion companion = new Companion(store, companionRoot);
        long nodes =
                visit((rowid, top) -> companion.setRaised(rowid, top, true), link -> companion.setOneWay(link, true));
        companion.setState(GraphState.fresh(nodes, companion.entryPoint(open(probe))));
        return companionRoot;
    }

    /** Reports where the companion of a sound graph differs from what the nodes imply. */
    public void checkCompanion(int companionRoot, Consumer<String> problems) {
        Companion companion = new Companion(pages, companionRoot);
        long[] expected = {0};
        long nodes = visit(
                (rowid, top) -> {
                    expected[0]++;
                    if (!companion.hasRaised(rowid, top)) {
                        problems.accept("the top layer of node " + rowid + " is not recorded");
                    }
                },
                link -> {
                    expected[0]++;
                    if (!companion.hasOneWay(link)) {
                        problems.accept(
                                "the link from row " + link.source() + " to " + link.target() + " is not recorded");
                    }
                });
        GraphState state = companion.state();
        if (state.nodes() != nodes || state.entry() != companion.entryPoint(open(probe))) {
            problems.accept("its node count or its entry point is wrong");
        }
        if (companion.entries() > expected[0] + Math.min(1, nodes)) {
            problems.accept("it records links or layers that no node has");
        }
    }

    /** Visits what the companion should list, and returns the number of nodes. */
    private long visit(BiConsumer<Long, Integer> raised, Consumer<Companion.Link> oneWay) {
        long count = 0;
        RowCursor nodes = open(new RowCursor());
        for (boolean more = nodes.first(); more; more = nodes.next()) {
            tick.run();
            count++;
            long[][] layers = GraphNode.decode(nodes);
            if (layers.length > 1) {
                raised.accept(nodes.rowid(), layers.length - 1);
            }
            for (int layer = 0; layer < layers.length; layer++) {
                for (long link : layers[layer]) {
                    open(probe).seek(link);
                    if (!GraphNode.contains(GraphNode.decode(probe)[layer], nodes.rowid())) {
                        oneWay.accept(new Companion.Link(nodes.rowid(), link, layer));
                    }
                }
            }
        }
        return count;
    }

    private RowCursor open(RowCursor cursor) {
        cursor.open(pages, root);
        return cursor;
    }
}
