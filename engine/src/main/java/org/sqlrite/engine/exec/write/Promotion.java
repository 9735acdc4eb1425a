package org.sqlrite.engine.exec.write;

import org.sqlrite.engine.btree.Trees;
import org.sqlrite.engine.catalog.Entry;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.MasterTable;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.pager.Header;

/** Moves a file to the extended format, within the open transaction. */
public final class Promotion {
    private Promotion() {}

    /** Promotes the file, unless it is extended already, and gives up the spelling and the index trees that are for the Rust engine. */
    public static void require(WritableDatabase database, StatementRun run, String reason) {
        if (database.isExtended(false)) {
            return;
        }
        database.raiseVersion(Header.EXTENDED, reason);
        MasterTable master = database.master(false);
        Schema schema = database.catalog().main();
        schema.entries().forEach(entry -> master.put(schema.translated(master.refresh(entry))));
        database.reloadSchema(false);
        Adoption.adopt(database, run, table -> true);
        for (Table table : database.catalog().main().tables()) {
            for (Index index : table.indexes()) {
                Entry entry = index.entry();
                if (entry != null && entry.root() != 0 && index.method() != Index.Method.HNSW) {
                    Trees.drop(database.store(false), entry.root());
                    master.put(entry.withRoots(0, entry.lastRowid()));
                }
            }
        }
        database.reloadSchema(false);
    }
}
