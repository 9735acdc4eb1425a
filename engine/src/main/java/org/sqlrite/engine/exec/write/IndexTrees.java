package org.sqlrite.engine.exec.write;

import static java.util.Objects.requireNonNull;

import java.util.stream.IntStream;
import org.sqlrite.engine.btree.KeyTree;
import org.sqlrite.engine.btree.RowTree;
import org.sqlrite.engine.btree.Trees;
import org.sqlrite.engine.catalog.Entry;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.exec.IndexBuilder;
import org.sqlrite.engine.exec.Run;
import org.sqlrite.engine.exec.Shadows;
import org.sqlrite.engine.index.IndexEditor;
import org.sqlrite.engine.index.OrderedIndex;
import org.sqlrite.engine.pager.Header;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.PageStore;

/** Creates, copies and frees the trees of an index. Each method that makes trees returns the catalog row for them. */
public final class IndexTrees {
    private IndexTrees() {}

    /** Builds the index from its table's rows. */
    public static Entry build(Run run, Table table, Index index, PageStore store) {
        requireOrdered(index);
        int companion = IndexBuilder.companion(run, table, index, store, index.unique());
        return entry(index)
                .withRoots(isExtended(store) ? 0 : IndexBuilder.plainTree(run, table, index, store), companion);
    }

    /** Makes the trees of an index with no rows. */
    public static Entry empty(Index index, PageStore store) {
        requireOrdered(index);
        return entry(index).withRoots(isExtended(store) ? 0 : RowTree.create(store), KeyTree.create(store));
    }

    /** Copies the index into another database, in that database's format. */
    public static Entry copy(Run run, Table table, Index index, PageStore to) {
        PageSource from = run.pages(table.temporary());
        if (index.method() != Index.Method.ORDERED) {
            return entry(index).withRoots(index.root() == 0 ? 0 : Trees.copy(from, index.root(), to), 0);
        }
        Shadows.Tree companion = run.host().shadows().companion(table, index, run);
        int plain = 0;
        if (!isExtended(to)) {
            boolean usable = index.root() != 0 && !run.host().shadows().isRekeyed(table, run);
            plain = usable ? Trees.copy(from, index.root(), to) : IndexBuilder.plainTree(run, table, index, to);
        }
        return entry(index).withRoots(plain, Trees.copy(companion.pages(), companion.root(), to));
    }

    /** Gives an index from the Rust engine its companion, and new rowids if its table is getting them. */
    static Entry adopt(Run run, Table table, Index index, PageStore store, boolean rekeyed) {
        if (index.method() != Index.Method.ORDERED) {
            return entry(index);
        }
        if (rekeyed) {
            drop(store, entry(index));
            return copy(run, table, index, store);
        }
        Shadows.Tree companion = run.host().shadows().companion(table, index, run);
        return entry(index).withRoots(index.root(), Trees.copy(companion.pages(), companion.root(), store));
    }

    public static void drop(PageStore store, Entry index) {
        roots(index).forEach(root -> Trees.drop(store, root));
    }

    /** The roots of the trees that an index's catalog row names. */
    public static IntStream roots(Entry index) {
        return IntStream.of(index.root(), (int) index.lastRowid()).filter(root -> root != 0);
    }

    /** What keeps the index in step with its table. */
    static IndexEditor editor(Index index) {
        requireOrdered(index);
        return new OrderedIndex(index.fields(), index.companion(), index.root());
    }

    private static void requireOrdered(Index index) {
        if (index.method() != Index.Method.ORDERED) {
            throw EngineException.unsupported(
                    "writing to a table with the " + index.method() + " index " + index.name());
        }
    }

    private static Entry entry(Index index) {
        return requireNonNull(index.entry());
    }

    private static boolean isExtended(PageSource pages) {
        return pages.header().version() == Header.EXTENDED;
    }
}
