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

    /** Reads the schema again after its catalog rows were changed. */
    void reloadSchema(boolean temporary);

    /** Raises the file's format version, or refuses if the connection may not. See {@link Promotion}. */
    void raiseVersion(int version, String reason);

    Rowids rowids();

    /** The foreign keys that are to be checked again at commit. */
    PendingForeignKeyChecks deferred();

    /** Keeps every other transaction from writing the table until this one ends. */
    void lockTable(Table table);

    boolean enforcesForeignKeys();

    boolean defersForeignKeys();

    boolean allowsRecursiveTriggers();

    default Catalog catalog() {
        return environment().catalog();
    }

    default MasterTable master(boolean temporary) {
        PageStore store = store(temporary);
        return new MasterTable(store, store.header().schemaRoot());
    }

    default boolean isExtended(boolean temporary) {
        return store(temporary).header().isExtended();
    }
}
