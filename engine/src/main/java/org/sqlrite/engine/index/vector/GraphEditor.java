package org.sqlrite.engine.index.vector;

import java.io.Reader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.sqlrite.engine.btree.CellKind;
import org.sqlrite.engine.btree.RowTree;
import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.value.ByteBuilder;

/**
 * Adds and removes the nodes of a graph, in time that does not depend on the size of the table.
 *
 * <p>Links are chosen to point in different directions: a candidate is <i>hidden</i>, and passed over, if it is nearer
 * to a node that is already linked than to the node being linked. A delete patches the hole from both sides:
 *
 * <pre>
 * u -&gt; x -&gt; w     u takes one of x's neighbours in its place, and w gets a link from the nearest of them
 * </pre>
 */
public final class GraphEditor {
    /** Among equal vectors the newest comes first, so that duplicates form a chain and all stay reachable. */
    private static final Comparator<Candidate> NEAREST_FIRST =
            (a, b) -> a.rank != b.rank ? Float.compare(a.rank, b.rank) : Long.compare(b.node.rowid, a.node.rowid);

    /** Ranks that differ by less than this share are equal but for the order of their sums. */
    private static final float ROUNDING = 1e-5f;

    private final Graph graph;
    private final GraphOptions options;
    private final Metric metric;
    private final GraphSearch search;
    private final RowTree tree = new RowTree(CellKind.HNSW);
    private final ByteBuilder cell = new ByteBuilder();

    /** The one-way entries that the current change adds or removes. Most cancel out before it ends. */
    private final Map<Companion.Link, Boolean> oneWay = new LinkedHashMap<>();

    private record Candidate(GraphNode node, float rank) {}

    /** The graph's pages must be a {@link PageStore}. */
    public GraphEditor(Graph graph, GraphSearch search) {
        this.search = search;
        this.graph = graph;
        options = graph.options;
        metric = options.metric();
        tree.open((PageStore) graph.pages, graph.root);
    }

    /**
     * Adds every row that has a vector to an empty graph.
     *
     * @param check sees each vector first, and may throw
     */
    public void insertAll(Consumer<float[]> check) {
        VectorColumn.Reader rows = graph.column.new Reader();
        for (float[] vector = rows.next(); vector != null; vector = rows.next()) {
            check.accept(vector);
            insert(rows.rowid(), vector);
        }
    }

    /** Adds a row that is already in the table. */
    public void insert(long rowid, float[] vector) {
        GraphState state = begin();
        float[] prepared = metric.prepare(vector);
        long[][] layers = new long[options.topLayer(rowid) + 1][];
        Arrays.fill(layers, GraphNode.NO_LINKS);
        store(new GraphNode(rowid, prepared, layers));
        if (state.nodes() > 0) {
            GraphNode entry = graph.node(state.entry());
            long nearest = search.descend(graph, prepared, entry, layers.length - 1).rowid;
            for (int layer = Math.min(layers.length, entry.layers.length) - 1; layer >= 0; layer--) {
                search.walk(
                        graph, prepared, graph.node(nearest), layer, Math.max(options.efConstruction(), options.m()));
                nearest = search.node(0).rowid;
                long[] links = chooseLinks();
                setLinks(graph.node(rowid), layer, links);
                for (long link : links) {
                    addLink(link, layer, rowid);
                }
            }
        }
        graph.companion.setRaised(rowid, layers.length - 1, true);
        end(state.nodes() + 1);
    }

    /** Removes a row. Its vector is never read, since the table may already hold a new one. */
    public void delete(long rowid) {
        GraphState state = begin();
        long[][] layers = graph.storedLinks(rowid);
        for (int layer = 0; layer < layers.length; layer++) {
            long[] targets = layers[layer];
            List<Long> sources = graph.companion.oneWaySources(rowid, layer);
            for (long source : sources) {
                toggle(source, rowid, layer, false);
            }
            for (long target : targets) {
                if (GraphNode.contains(graph.node(target).links(layer), rowid)) {
                    sources.add(target);
                } else {
                    toggle(rowid, target, layer, false);
                }
            }
            for (long source : sources) {
                GraphNode node = graph.node(source);
                store(node.withLinks(layer, without(node.links(layer), rowid)));
            }
            repair(sources, targets, layer);
        }
        graph.table().detach(rowid);
        tree.delete(rowid);
        graph.companion.setRaised(rowid, layers.length - 1, false);
        end(state.nodes() - 1);
    }

    private void repair(List<Long> sources, long[] targets, int layer) {
        for (long source : sources) {
            GraphNode node = graph.node(source);
            List<Candidate> linked = candidates(node, node.links(layer), link -> true);
            List<Candidate> offered = candidates(node, targets, link -> !GraphNode.contains(node.links(layer), link));
            offered.stream()
                    .filter(candidate -> !isHidden(candidate, linked, linked.size()))
                    .findFirst()
                    .or(() -> offered.stream().findFirst().filter(nearest -> linked.size() < options.m()))
                    .ifPresent(chosen -> addLink(source, layer, chosen.node.rowid));
        }
        for (long target : targets) {
            candidates(graph.node(target), targets, link -> true).stream()
                    .filter(candidate -> !GraphNode.contains(candidate.node.links(layer), target))
                    .findFirst()
                    .ifPresent(chosen -> addLink(chosen.node.rowid, layer, target));
        }
    }

    private GraphState begin() {
        oneWay.clear();
        return graph.beginChange();
    }

    private void end(long nodes) {
        oneWay.forEach(graph.companion::setOneWay);
        graph.endChange(nodes);
        search.release();
    }

    /** The links of a new node, from the pool of the last walk. */
    private long[] chooseLinks() {
        List<Candidate> found = new ArrayList<>(search.size());
        for (int i = 0; i < search.size(); i++) {
            found.add(new Candidate(search.node(i), search.rank(i)));
        }
        found.sort(NEAREST_FIRST);
        List<Candidate> chosen = new ArrayList<>();
        for (int i = 0; i < found.size() && chosen.size() < options.m(); i++) {
            if (!isHidden(found.get(i), chosen, chosen.size())) {
                chosen.add(found.get(i));
            }
        }
        return chosen.stream().mapToLong(candidate -> candidate.node.rowid).toArray();
    }

    /** Links two nodes. If the source then has too many links, it loses the farthest hidden one, or else the farthest. */
    private void addLink(long source, int layer, long target) {
        GraphNode node = graph.node(source);
        long[] links = Arrays.copyOf(node.links(layer), node.links(layer).length + 1);
        links[links.length - 1] = target;
        if (links.length > options.maxLinks(layer)) {
            List<Candidate> linked = candidates(node, links, link -> true);
            int worst = linked.size() - 1;
            while (worst > 0 && !isHidden(linked.get(worst), linked, worst)) {
                worst--;
            }
            links = without(links, linked.get(worst > 0 ? worst : linked.size() - 1).node.rowid);
        }
        setLinks(node, layer, links);
    }

    /** Whether one of the first {@code count} linked nodes hides the candidate, or has the same vector. */
    private boolean isHidden(Candidate candidate, List<Candidate> linked, int count) {
        float[] vector = candidate.node.vector;
        for (int i = 0; i < count; i++) {
            Candidate other = linked.get(i);
            if (metric.rank(vector, other.node.vector) < candidate.rank - ROUNDING * Math.abs(candidate.rank)
                    || (other.rank == candidate.rank && Arrays.equals(vector, other.node.vector))) {
                return true;
            }
        }
        return false;
    }

    /** The wanted nodes other than {@code base}, nearest to it first. */
    private List<Candidate> candidates(GraphNode base, long[] rowids, LongPredicate wanted) {
        List<Candidate> found = new ArrayList<>(rowids.length);
        for (long rowid : rowids) {
            if (rowid != base.rowid && wanted.test(rowid)) {
                GraphNode node = graph.node(rowid);
                found.add(new Candidate(node, metric.rank(base.vector, node.vector)));
            }
        }
        found.sort(NEAREST_FIRST);
        return found;
    }

    private void setLinks(GraphNode node, int layer, long[] links) {
        long[] old = node.links(layer);
        if (Arrays.equals(old, links)) {
            return;
        }
        for (long link : links) {
            if (!GraphNode.contains(old, link)) {
                noteLink(node.rowid, link, layer, true);
            }
        }
        for (long link : old) {
            if (!GraphNode.contains(links, link)) {
                noteLink(node.rowid, link, layer, false);
            }
        }
        store(node.withLinks(layer, links));
    }

    /** Keeps the one-way entries right when a link comes or goes. */
    private void noteLink(long source, long target, int layer, boolean added) {
        if (GraphNode.contains(graph.node(target).links(layer), source)) {
            toggle(target, source, layer, !added);
        } else {
            toggle(source, target, layer, added);
        }
    }

    private void toggle(long source, long target, int layer, boolean present) {
        Companion.Link link = new Companion.Link(source, target, layer);
        if (oneWay.remove(link) == null) {
            oneWay.put(link, present);
        }
    }

    private void store(GraphNode node) {
        graph.table().detach(node.rowid);
        graph.table().fill(node);
        GraphNode.encode(node.layers, cell.clear());
        tree.put(node.rowid, cell.array(), cell.length());
    }

    private static long[] without(long[] links, long rowid) {
        long[] rest = new long[links.length];
        int count = 0;
        for (long link : links) {
            if (link != rowid) {
                rest[count++] = link;
            }
        }
        return Arrays.copyOf(rest, count);
    }
}
