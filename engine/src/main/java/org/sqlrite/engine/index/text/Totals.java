package org.sqlrite.engine.index.text;

import org.sqlrite.engine.btree.KeyCursor;
import org.sqlrite.engine.btree.KeyTree;
import org.sqlrite.engine.index.VarintReader;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.value.ByteBuilder;

/** The size of a full-text index. An empty index has no entry for it. */
record Totals(long documents, long tokens) {
    private static final byte[] KEY = {};

    static Totals read(PageSource pages, int root) {
        KeyCursor cursor = new KeyCursor();
        cursor.open(pages, root);
        if (!cursor.first() || cursor.keyLength() > 0) {
            return new Totals(0, 0);
        }
        int start = cursor.valueOffset();
        VarintReader in =
                new VarintReader().open(cursor.valueBuffer(), start, start + cursor.valueLength(), cursor.page());
        return new Totals(in.next(), in.next());
    }

    Totals plus(int moreDocuments, int moreTokens) {
        return new Totals(documents + moreDocuments, tokens + moreTokens);
    }

    void write(KeyTree tree) {
        if (documents == 0) {
            tree.delete(KEY, 0);
        } else {
            ByteBuilder value = new ByteBuilder().putVarint(documents).putVarint(tokens);
            tree.put(KEY, 0, value.array(), value.length());
        }
    }
}
