package org.sqlrite.engine.exec.access;

import java.util.Arrays;
import org.sqlrite.engine.btree.CellKind;
import org.sqlrite.engine.btree.KeyTree;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.btree.RowTree;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.spill.Entries;
import org.sqlrite.engine.exec.spill.KeyOrder;
import org.sqlrite.engine.exec.spill.Sorter;
import org.sqlrite.engine.index.OrderedIndex;
import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Keys;

/** Builds the trees of an ordered index from its table's rows, in key order, so that their pages come out full. */
public final class IndexBuilder {
    private IndexBuilder() {}

    /** Builds the companion tree in {@code store}, and returns its root. */
    public static int companion(StatementRun run, Table table, Index index, PageStore store, boolean checkUnique) {
        int root = KeyTree.create(store);
        fill(run, table, index, store, root, checkUnique);
        return root;
    }

    /** Builds the companion that an ordered or full-text index from the Rust engine lacks, duplicates and all. */
    public static int missingCompanion(StatementRun run, Table table, Index index, PageStore store) {
        return index.method() == Index.Method.FTS
                ? new TextIndex(run, table, index).build(store)
                : companion(run, table, index, store, false);
    }

    /** Puts the index's keys in an empty companion tree. */
    public static void fill(
            StatementRun run, Table table, Index index, PageStore store, int root, boolean checkUnique) {
        Sorter sorter = new Sorter(run.connection().scratch(), KeyOrder.BYTES, run::checkCancelled);
        try {
            Entries sorted = sortedKeys(run, table, index, sorter);
            KeyTree tree = new KeyTree();
            tree.open(store, root);
            ByteBuilder key = new ByteBuilder();
            while (sorted.next()) {
                run.tick();
                if (repeats(sorted, key) && checkUnique) {
                    TableRows rows = new TableRows(run, table);
                    seek(run, table, Keys.rowid(key.array(), key.length())).load(rows.row());
                    IndexKey duplicate = rows.key(index);
                    duplicate.compute();
                    throw duplicate.duplicate(table);
                }
                tree.insert(key.array(), key.length());
            }
        } finally {
            sorter.clear();
        }
    }

    /** The keys that the companion tree should have, in order. Each record is one byte: whether the key has a NULL. */
    public static Entries sortedKeys(StatementRun run, Table table, Index index, Sorter sorter) {
        TableRows rows = new TableRows(run, table);
        IndexKey key = rows.key(index);
        ByteBuilder bytes = new ByteBuilder();
        ByteBuilder hasNull = new ByteBuilder();
        while (rows.next()) {
            if (key.compute()) {
                sorter.add(
                        key.encode(rows.row().rowid().integer(), bytes),
                        hasNull.clear().put(key.hasNull() ? 1 : 0));
            }
        }
        return sorter.finish();
    }

    /** Whether the current sorted key has the same values, none NULL, as {@code previous}, which then becomes that key. */
    public static boolean repeats(Entries sorted, ByteBuilder previous) {
        byte[] next = sorted.bytes();
        boolean same = previous.length() > 0
                && next[sorted.keyEnd()] == 0
                && Arrays.equals(
                        next,
                        sorted.keyStart(),
                        Keys.rowidOffset(next, sorted.keyEnd()),
                        previous.array(),
                        0,
                        Keys.rowidOffset(previous.array(), previous.length()));
        previous.clear().put(next, sorted.keyStart(), sorted.keyEnd() - sorted.keyStart());
        return same;
    }

    /** Whether the tree that formats 4 to 6 specify can hold every value of the index's column. */
    public static boolean fitsPlainTree(StatementRun run, Table table, Index index) {
        int column = index.terms().get(0).column();
        TableRows rows = new TableRows(run, table);
        while (table.columns().get(column).type().kind().isText() && rows.next()) {
            if (!OrderedIndex.fitsPlainTree(
                    rows.row().rowid().integer(), rows.row().get(column))) {
                return false;
            }
        }
        return true;
    }

    /** Builds the specified tree in {@code store}, and returns its root. */
    public static int plainTree(StatementRun run, Table table, Index index, PageStore store) {
        int root = RowTree.create(store);
        RowTree tree = new RowTree(CellKind.INDEX);
        tree.open(store, root);
        TableRows rows = new TableRows(run, table);
        IndexKey key = rows.key(index);
        ByteBuilder buffer = new ByteBuilder();
        while (rows.next() && key.compute()) {
            OrderedIndex.putPlain(tree, rows.row().rowid().integer(), key.values()[0], buffer);
        }
        return root;
    }

    private static RowCursor seek(StatementRun run, Table table, long rowid) {
        RowCursor cursor = run.open(new RowCursor(), table);
        cursor.seek(rowid);
        return cursor;
    }
}
