package org.sqlrite.engine.exec.access;

import static java.util.Objects.requireNonNull;

import java.util.stream.IntStream;
import org.sqlrite.engine.btree.KeyTree;
import org.sqlrite.engine.btree.RowTree;
import org.sqlrite.engine.btree.Trees;
import org.sqlrite.engine.catalog.Entry;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.TableDefinition;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.exec.StandInTrees;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.index.IndexEditor;
import org.sqlrite.engine.index.OrderedIndex;
import org.sqlrite.engine.index.text.TextIndexEditor;
import org.sqlrite.engine.index.text.Tokenizer;
import org.sqlrite.engine.index.vector.GraphOptions;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.SqlType;

/** Creates, copies and frees the trees of an index. Each method that makes trees returns the catalog row for them. */
public final class IndexTrees {
    private IndexTrees() {}

    /** Builds the index from its table's rows. */
    public static Entry build(StatementRun run, Table table, Index index, PageStore store) {
        return switch (index.method()) {
            case ORDERED -> {
                int companion = IndexBuilder.companion(run, table, index, store, index.unique());
                yield entry(index)
                        .withRoots(isExtended(store) ? 0 : IndexBuilder.plainTree(run, table, index, store), companion);
            }
            case HNSW -> {
                StandInTrees.GraphTrees graph = new VectorIndex(run, table, index).build(store);
                yield entry(index).withRoots(graph.nodes(), graph.companion());
            }
            case FTS -> {
                TextIndex text = new TextIndex(run, table, index).renewed();
                yield entry(text.index()).withRoots(0, text.build(store));
            }
        };
    }

    /** Makes the trees of an index with no rows. */
    public static Entry empty(Index index, PageStore store) {
        boolean keepsPlainTree =
                index.method() == Index.Method.HNSW || (index.method() == Index.Method.ORDERED && !isExtended(store));
        return entry(index).withRoots(keepsPlainTree ? RowTree.create(store) : 0, KeyTree.create(store));
    }

    /** Copies the index into another database, in that database's format. */
    public static Entry copy(StatementRun run, Table table, Index index, PageStore to) {
        if (index.method() == Index.Method.HNSW) {
            return new VectorIndex(run, table, index).copy(to);
        }
        int plain = 0;
        if (index.method() == Index.Method.FTS) {
            plain = new TextIndex(run, table, index).writePlainTree(to);
        } else if (!isExtended(to)) {
            boolean usable = index.root() != 0 && !run.connection().standIns().isRekeyed(table, run);
            plain = usable
                    ? Trees.copy(run.ticking(run.pages(table.temporary())), index.root(), to)
                    : IndexBuilder.plainTree(run, table, index, to);
        }
        return entry(index).withRoots(plain, copyCompanion(run, table, index, to));
    }

    /**
     * Readies an index for writing: gives one from the Rust engine its companion, and new rowids if its table is getting
     * them, and drops the specified posting cells, which cannot be edited in place.
     */
    public static Entry adopt(StatementRun run, Table table, Index index, PageStore store, boolean rekeyed) {
        if (index.method() == Index.Method.FTS) {
            int companion = index.companion() != 0 ? index.companion() : copyCompanion(run, table, index, store);
            drop(store, entry(index).withRoots(index.root(), 0));
            return entry(index).withRoots(0, companion);
        } else if (rekeyed || index.method() == Index.Method.HNSW) {
            Entry copy = copy(run, table, index, store);
            drop(store, entry(index));
            return copy;
        }
        return entry(index).withRoots(index.root(), copyCompanion(run, table, index, store));
    }

    public static void drop(PageStore store, Entry index) {
        roots(index).forEach(root -> Trees.drop(store, root));
    }

    /** The roots of the trees that an index's catalog row names. */
    public static IntStream roots(Entry index) {
        return IntStream.of(index.root(), (int) index.lastRowid()).filter(root -> root != 0);
    }

    /** What keeps the index in step with its table. */
    public static IndexEditor editor(StatementRun run, Table table, Index index) {
        return switch (index.method()) {
            case ORDERED -> new OrderedIndex(index.fields(), index.companion(), index.root());
            case HNSW -> new VectorIndex(run, table, index).editor();
            case FTS -> {
                TextIndex text = new TextIndex(run, table, index);
                yield new TextIndexEditor(index.companion(), text.tokenizer(), text.watcher());
            }
        };
    }

    /** Refuses a vector or full-text index that its table, or its own definition, does not allow. */
    public static void validate(TableDefinition table, Index index) {
        if (index.method() == Index.Method.ORDERED) {
            return;
        }
        boolean vectors = index.method() == Index.Method.HNSW;
        String what = vectors ? "an hnsw index" : "an fts index";
        Index.Term term = index.terms().get(0);
        if (index.unique() || index.where() != null || term.field().descending()) {
            throw EngineException.unsupported(
                    (index.unique() ? "UNIQUE" : index.where() != null ? "WHERE" : "DESC") + " on " + what);
        }
        DataType type = term.column() < 0
                ? DataType.ANY
                : table.columns().get(term.column()).type();
        boolean fits = vectors
                ? type.kind() == SqlType.VECTOR && type.precision() > 0
                : type.kind().isText();
        if (index.terms().size() > 1 || !fits) {
            throw EngineException.invalid(index.name() + " is " + what + ", and must be on one "
                    + (vectors ? "VECTOR(n)" : "TEXT") + " column");
        }
        if (vectors) {
            GraphOptions.of(index.options());
        } else {
            Tokenizer.of(index.options());
        }
    }

    private static int copyCompanion(StatementRun run, Table table, Index index, PageStore to) {
        StandInTrees.Tree companion = run.connection().standIns().companion(table, index, run);
        return Trees.copy(run.ticking(companion.pages()), companion.root(), to);
    }

    private static Entry entry(Index index) {
        return requireNonNull(index.entry());
    }

    private static boolean isExtended(PageSource pages) {
        return pages.header().isExtended();
    }
}
