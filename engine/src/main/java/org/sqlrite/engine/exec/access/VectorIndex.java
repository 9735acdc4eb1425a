package org.sqlrite.engine.exec.access;

import static java.util.Objects.requireNonNull;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.KeyTree;
import org.sqlrite.engine.btree.RowTree;
import org.sqlrite.engine.btree.Trees;
import org.sqlrite.engine.catalog.Entry;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.exec.StandInTrees;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.index.IndexEditor;
import org.sqlrite.engine.index.vector.Graph;
import org.sqlrite.engine.index.vector.GraphAudit;
import org.sqlrite.engine.index.vector.GraphEditor;
import org.sqlrite.engine.index.vector.GraphOptions;
import org.sqlrite.engine.index.vector.GraphSearch;
import org.sqlrite.engine.index.vector.Metric;
import org.sqlrite.engine.index.vector.VectorColumn;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.value.Value;

/** An HNSW index of a table, as one run sees it. */
public record VectorIndex(StatementRun run, Table table, Index index) {
    public GraphOptions options() {
        return GraphOptions.of(index.options());
    }

    public int dimension() {
        return table.columns().get(column()).type().precision();
    }

    public int column() {
        return index.terms().get(0).column();
    }

    /** The graph to search: the one in the file or, if that has no companion yet, a shadow. */
    public Graph graph() {
        StandInTrees.GraphTrees trees = trees();
        return graph(trees.pages(), trees.nodes(), trees.companion());
    }

    /** Builds the graph from the table's rows, refusing any that the metric cannot measure. */
    public StandInTrees.GraphTrees build(PageStore store) {
        Metric metric = options().metric();
        return build(store, vector -> metric.check(vector, dimension()));
    }

    private StandInTrees.GraphTrees build(PageStore store, Consumer<float[]> check) {
        StandInTrees.GraphTrees trees =
                new StandInTrees.GraphTrees(store, RowTree.create(store), KeyTree.create(store));
        new GraphEditor(graph(store, trees.nodes(), trees.companion()), new GraphSearch())
                .insertAll(check.andThen(vector -> run.checkCancelled()));
        return trees;
    }

    /** Copies both trees, and returns the catalog row for the copies. */
    public Entry copy(PageStore to) {
        StandInTrees.GraphTrees trees = trees();
        int nodes = Trees.copy(run.ticking(trees.pages()), trees.nodes(), to);
        return requireNonNull(index.entry())
                .withRoots(nodes, Trees.copy(run.ticking(trees.pages()), trees.companion(), to));
    }

    /** Refuses a vector that cannot be indexed, and otherwise edits the graph. */
    public IndexEditor editor() {
        Metric metric = options().metric();
        return new IndexEditor() {
            private final GraphSearch search = new GraphSearch();
            private @Nullable GraphEditor graph;

            @Override
            public void open(PageStore store) {
                graph = new GraphEditor(
                        graph(store, index.root(), index.companion(), vectors(store, table.root())), search);
            }

            @Override
            public void insert(long rowid, Value[] key) {
                if (!key[0].isNull()) {
                    float[] vector = key[0].asVector();
                    metric.check(vector, dimension());
                    run.checkCancelled();
                    requireNonNull(graph).insert(rowid, vector);
                }
            }

            @Override
            public void delete(long rowid, Value[] key) {
                if (!key[0].isNull()) {
                    run.checkCancelled();
                    requireNonNull(graph).delete(rowid);
                }
            }
        };
    }

    /** Reports where the trees in the file differ from the table or from each other. */
    public void check(Consumer<String> problems) {
        PageSource pages = run.pages(table.temporary());
        GraphAudit audit = new GraphAudit(pages, index.root(), run::tick);
        boolean adopted = index.companion() != 0;
        if (index.root() != 0 && audit.checkNodes(vectors(pages, table.root()), adopted, problems) && adopted) {
            audit.checkCompanion(index.companion(), problems);
        }
    }

    private StandInTrees.GraphTrees trees() {
        return index.companion() != 0
                ? new StandInTrees.GraphTrees(run.pages(table.temporary()), index.root(), index.companion())
                : run.connection().standIns().graph(index, run, this::shadow);
    }

    /** The Rust engine's graph is kept if it fits the rows; otherwise one is built from whatever they hold. */
    private StandInTrees.GraphTrees shadow(PageStore store) {
        PageSource file = run.pages(table.temporary());
        GraphAudit audit = new GraphAudit(file, index.root(), run::tick);
        if (index.root() == 0
                || run.connection().standIns().isRekeyed(table, run)
                || !audit.checkNodes(vectors(), false, problem -> {})) {
            return build(store, vector -> {});
        }
        int nodes = audit.copyTidied(store);
        return new StandInTrees.GraphTrees(
                store, nodes, new GraphAudit(store, nodes, run::tick).deriveCompanion(store));
    }

    private Graph graph(PageSource pages, int nodes, int companion) {
        return graph(pages, nodes, companion, vectors());
    }

    private Graph graph(PageSource pages, int nodes, int companion, VectorColumn vectors) {
        return new Graph(
                pages,
                nodes,
                companion,
                vectors,
                options(),
                run.connection().standIns().graphCache());
    }

    private VectorColumn vectors() {
        StandInTrees.Tree rows = run.connection().standIns().rows(table, run);
        return vectors(rows.pages(), rows.root());
    }

    private VectorColumn vectors(PageSource pages, int root) {
        return new VectorColumn(pages, root, table.columns().size(), column(), dimension());
    }
}
