package org.sqlrite.engine.exec.ddl;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Consumer;
import org.sqlrite.engine.catalog.Entry;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.MasterTable;
import org.sqlrite.engine.catalog.PlainSql;
import org.sqlrite.engine.catalog.RustRefusals;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.catalog.Spelling;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.write.Promotion;
import org.sqlrite.engine.exec.write.WritableDatabase;

/**
 * Brackets an ALTER in formats 4 to 6. The ALTER works on text in this engine's spelling; afterwards the table's
 * catalog rows are written afresh in the Rust engine's, or the file is promoted if that engine could not open it.
 */
final class Respelling {
    private Respelling() {}

    static void around(WritableDatabase database, StatementRun run, Table table, Consumer<Table> alteration) {
        Schema schema = database.catalog().main();
        if (!table.temporary() && schema.isAmbiguous(table)) {
            Promotion.require(
                    database, run, "altering " + table.name() + ", whose name differs from another's only by quotes");
        }
        if (database.isExtended(table.temporary())) {
            alteration.accept(database.catalog().current(table));
            return;
        }
        Spelling spelling = schema.spelling(table);
        List<String> tolerated = RustRefusals.of(table, spelling);
        MasterTable master = database.master(false);
        master.put(schema.translated(master.refresh(table.entry())));
        for (Index index : table.indexes()) {
            if (index.entry() != null) {
                master.put(schema.translated(index.entry()));
            }
        }
        database.reloadSchema(false);
        alteration.accept(database.catalog().current(table));
        if (!database.isExtended(false)) {
            restore(database, run, table.entry().rowid(), spelling, tolerated);
        }
    }

    private static void restore(
            WritableDatabase database, StatementRun run, long rowid, Spelling spelling, List<String> tolerated) {
        Table table = (Table) requireNonNull(database.catalog().main().relationAt(rowid));
        for (String refusal : RustRefusals.of(table, spelling)) {
            if (!tolerated.remove(refusal)) {
                Promotion.require(database, run, refusal);
                return;
            }
        }
        MasterTable master = database.master(false);
        master.put(master.refresh(table.entry())
                .withText(spelling.table(table.layout()), PlainSql.of(table.layout(), spelling)));
        for (Index index : table.indexes()) {
            Entry entry = index.entry();
            if (entry != null) {
                master.put(entry.withText(
                        spelling.index(table.layout(), index), PlainSql.of(table.layout(), index, spelling)));
            }
        }
        database.reloadSchema(false);
    }
}
