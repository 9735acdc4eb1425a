package org.sqlrite.engine.exec.ddl;

import java.util.List;
import java.util.function.Consumer;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.TableDefinition;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.access.TableRows;
import org.sqlrite.engine.exec.write.KeyLookup;
import org.sqlrite.engine.exec.write.ParentKey;
import org.sqlrite.engine.exec.write.WritableDatabase;
import org.sqlrite.engine.plan.tree.Environment;
import org.sqlrite.engine.value.Value;

/** Finds the rows of a table that have no parent. */
public final class ForeignKeyCheck {
    /** A row, and the position of the foreign key that it breaks. */
    public record Orphan(long rowid, int key) {}

    private ForeignKeyCheck() {}

    public static void forEachOrphan(StatementRun run, Environment environment, Table table, Consumer<Orphan> action) {
        List<TableDefinition.ForeignKey> keys = table.layout().foreignKeys();
        List<KeyLookup> parents = keys.stream()
                .map(key -> new ParentKey(environment.catalog(), table, key).lookup(run, environment))
                .toList();
        for (TableRows rows = new TableRows(run, table); !keys.isEmpty() && rows.next(); ) {
            for (int i = 0; i < keys.size(); i++) {
                Value[] values = KeyLookup.keyOf(rows.row(), keys.get(i).columns());
                if (values != null && !parents.get(i).finds(values)) {
                    action.accept(new Orphan(rows.row().rowid().integer(), i));
                }
            }
        }
    }

    /** Throws at the first such row, if foreign keys are enforced. */
    static void require(WritableDatabase database, StatementRun run, Table table) {
        if (database.enforcesForeignKeys()) {
            forEachOrphan(run, database.environment(), table, orphan -> {
                TableDefinition.ForeignKey key = table.layout().foreignKeys().get(orphan.key());
                throw new EngineException(
                        ErrorKind.FOREIGN_KEY,
                        "FOREIGN KEY constraint failed: " + key.name() + ": row " + orphan.rowid() + " of "
                                + table.name() + " needs a row in " + key.parent());
            });
        }
    }
}
