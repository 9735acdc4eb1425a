package org.sqlrite.engine.index;

import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.value.Value;

/** Keeps one index in step with its table, within one statement. */
public interface IndexEditor {
    /** Starts a statement on the store that holds the index. */
    void open(PageStore store);

    void insert(long rowid, Value[] key);

    /** Removes a row, given the key that it was inserted with. */
    void delete(long rowid, Value[] key);
}
