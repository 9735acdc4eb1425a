package org.sqlrite.engine.exec.write;

import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.MasterTable;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.exec.ConnectionContext;
import org.sqlrite.engine.pager.PageStore;

/** The open transaction, as a statement that writes sees it. */
public interface WritableDatabase extends ConnectionContext {
    /** The pages of the main or of the temporary database. */
    PageStore store(boolean temporary);

    /** Reads again the catalog rows that were changed through {@link #master}, and brings the schema up to date. */
    void reloadSchema(boolean temporary);

    /** Raises the file's format version, or refuses if the connection may not. See {@link Promotion}. */
    void raiseVersion(int version, String reason);

    Rowids rowids();

    /** The foreign keys that are to be checked again at commit. */
    PendingForeignKeyChecks deferred();

    /**
     * Says that only the files or the heap can still make the statement fail, which ends the transaction anyway. The
     * pages that it changes from here on need no copies to go back to.
     */
    void forgoUndo();

    /** Keeps every other transaction from writing the table until this one ends. */
    void lockTable(Table table);

    boolean enforcesForeignKeys();

    boolean defersForeignKeys();

    boolean allowsRecursiveTriggers();

    default Catalog catalog() {
        return environment().catalog();
    }

    MasterTable master(boolean temporary);

    default boolean isExtended(boolean temporary) {
        return store(temporary).isExtended();
    }
}
