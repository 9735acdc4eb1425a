package org.sqlrite.engine.index.text;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.Consumer;
import org.sqlrite.engine.btree.KeyTree;
import org.sqlrite.engine.btree.RowTree;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Keys;
import org.sqlrite.engine.value.Varint;

/** Every posting of an index, in order of term and rowid: what an index is built from, and checked against. */
public abstract class PostingStream {
    byte[] term = {};
    long rowid;
    int frequency;
    int length;

    /** Moves to the next posting; a subclass does so by calling {@link #load}. */
    protected abstract boolean next();

    /** Takes a key and the record after it, as {@link Document#forEachPosting} gave them. */
    protected final void load(byte[] bytes, int keyStart, int keyEnd) {
        int termEnd = keyStart + Block.termLength(bytes, keyStart, keyEnd);
        if (!Arrays.equals(bytes, keyStart, termEnd, term, 0, term.length)) {
            term = Arrays.copyOfRange(bytes, keyStart, termEnd);
        }
        rowid = Keys.rowid(bytes, keyEnd);
        frequency = (int) Varint.read(bytes, keyEnd);
        length = (int) Varint.read(bytes, Varint.skip(bytes, keyEnd));
    }

    /** Builds an index of full blocks from these postings, and returns its root. */
    public final int build(PageStore store) {
        int root = KeyTree.create(store);
        KeyTree tree = new KeyTree();
        tree.open(store, root);
        Block block = new Block();
        ByteBuilder key = new ByteBuilder();
        ByteBuilder value = new ByteBuilder();
        Totals totals = new Totals(0, 0);
        for (boolean more = next(); more; ) {
            byte[] current = term;
            for (block.count = 0; more && block.count < Block.CAPACITY && Arrays.equals(term, current); more = next()) {
                block.add(block.count, rowid, frequency, length);
                totals = term.length == 0 ? totals.plus(1, length) : totals;
            }
            block.write(0, block.count, value);
            Block.key(current, block.rowids[0], key);
            tree.put(key.array(), key.length(), value.array(), value.length());
        }
        totals.write(tree);
        return root;
    }

    /** Reports where the index at {@code root} differs from these postings. */
    public final void check(PageSource pages, int root, Consumer<String> problems) {
        StoredPostings stored = new StoredPostings(pages, root);
        Totals totals = new Totals(0, 0);
        boolean wanted = next();
        for (boolean present = stored.next(); wanted || present; ) {
            int order = !wanted ? 1 : !present ? -1 : Arrays.compareUnsigned(term, stored.term);
            order = order != 0 ? order : Long.compare(rowid, stored.rowid);
            if (order < 0) {
                problems.accept(describe() + " is missing");
            } else if (order > 0) {
                problems.accept("the entry for " + stored.describe() + " matches no row");
            } else if (frequency != stored.frequency || length != stored.length || !stored.isWithinBounds()) {
                problems.accept(describe() + " has the wrong counts");
            }
            totals = order <= 0 && term.length == 0 ? totals.plus(1, length) : totals;
            wanted = order <= 0 ? next() : wanted;
            present = order >= 0 ? stored.next() : present;
        }
        if (!totals.equals(Totals.read(pages, root))) {
            problems.accept("its totals of documents and tokens are wrong");
        }
    }

    final String describe() {
        return (term.length == 0 ? "" : "the term '" + new String(term, StandardCharsets.UTF_8) + "' of ") + "row "
                + rowid;
    }

    /**
     * Gives these postings as the cells that formats 5 and 6 specify: a term, a count, and pairs of rowid and frequency,
     * or of rowid and length under the empty term. Returns false at the first cell that would not fit a page.
     */
    public final boolean toPlainCells(Consumer<ByteBuilder> cells) {
        ByteBuilder pairs = new ByteBuilder();
        ByteBuilder cell = new ByteBuilder();
        boolean more = next();
        byte[] current = {};
        do {
            int count = 0;
            for (pairs.clear(); more && Arrays.equals(term, current); more = next()) {
                pairs.putVarint(Varint.zigzag(rowid)).putVarint(term.length == 0 ? length : frequency);
                count++;
                if (pairs.length() > RowTree.MAX_UNSPILLED_PAYLOAD) {
                    return false;
                }
            }
            cell.clear()
                    .putVarint(current.length)
                    .put(current, 0, current.length)
                    .putVarint(count);
            if (cell.put(pairs.array(), 0, pairs.length()).length() > RowTree.MAX_UNSPILLED_PAYLOAD) {
                return false;
            }
            cells.accept(cell);
            current = term;
        } while (more);
        return true;
    }
}
