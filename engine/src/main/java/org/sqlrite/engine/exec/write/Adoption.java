package org.sqlrite.engine.exec.write;

import java.util.function.Predicate;
import org.sqlrite.engine.btree.Trees;
import org.sqlrite.engine.catalog.Entry;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.MasterTable;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.exec.StandInTrees;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.access.IndexTrees;
import org.sqlrite.engine.pager.PageStore;

/** Puts in the file what {@link StandInTrees} built for a table from the Rust engine, so that the table can be written. */
public final class Adoption {
    private Adoption() {}

    /** Adopts the chosen tables, and those whose companions readers have already built. */
    public static void adopt(WritableDatabase database, StatementRun run, Predicate<Table> chosen) {
        Schema schema = database.catalog().main();
        if (!schema.needsAdoption()) {
            return;
        }
        boolean changed = false;
        for (Table table : schema.tables()) {
            if (table.needsAdoption()
                    && (chosen.test(table) || database.standIns().hasCompanion(table))) {
                adopt(database, run, table);
                changed = true;
            }
        }
        if (changed) {
            database.reloadSchema(false);
        }
    }

    private static void adopt(WritableDatabase database, StatementRun run, Table table) {
        PageStore store = database.store(false);
        MasterTable master = database.master(false);
        boolean rekeyed = database.standIns().isRekeyed(table, run);
        for (Index index : table.indexes()) {
            Entry entry = index.entry();
            if (entry != null && (rekeyed || index.needsAdoption())) {
                master.put(IndexTrees.adopt(run, table, index, store, rekeyed));
            }
        }
        if (rekeyed) {
            StandInTrees.Tree rows = database.standIns().rows(table, run);
            Trees.drop(store, table.root());
            master.put(table.entry()
                    .withRoots(
                            Trees.copy(run.ticking(rows.pages()), rows.root(), store),
                            table.entry().lastRowid()));
        }
        if (table.keyIndex() != null) {
            IndexTrees.drop(store, table.keyIndex());
            master.remove(table.keyIndex());
        }
    }
}
