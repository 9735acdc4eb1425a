package org.sqlrite.engine.exec.ddl;

import java.util.List;
import java.util.function.Consumer;
import org.sqlrite.engine.catalog.Layout;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Run;
import org.sqlrite.engine.exec.TableRows;
import org.sqlrite.engine.exec.write.Lookup;
import org.sqlrite.engine.exec.write.ParentKey;
import org.sqlrite.engine.exec.write.Workspace;
import org.sqlrite.engine.plan.Environment;
import org.sqlrite.engine.value.Value;

/** Finds the rows of a table that have no parent. */
final class ForeignKeyCheck {
    /** A row, and the position of the foreign key that it breaks. */
    record Orphan(long rowid, int key) {}

    private ForeignKeyCheck() {}

    static void forEachOrphan(Run run, Environment environment, Table table, Consumer<Orphan> action) {
        List<Layout.ForeignKey> keys = table.layout().foreignKeys();
        List<Lookup> parents = keys.stream()
                .map(key -> new ParentKey(environment.catalog(), table, key).lookup(run, environment))
                .toList();
        for (TableRows rows = new TableRows(run, table); !keys.isEmpty() && rows.next(); ) {
            for (int i = 0; i < keys.size(); i++) {
                Value[] values = Lookup.keyOf(rows.row(), keys.get(i).columns());
                if (values != null && !parents.get(i).finds(values)) {
                    action.accept(new Orphan(rows.row().rowid().integer(), i));
                }
            }
        }
    }

    /** Throws at the first such row, if foreign keys are enforced. */
    static void require(Workspace workspace, Run run, Table table) {
        if (workspace.enforcesForeignKeys()) {
            forEachOrphan(run, workspace.environment(), table, orphan -> {
                Layout.ForeignKey key = table.layout().foreignKeys().get(orphan.key());
                throw new EngineException(
                        ErrorKind.FOREIGN_KEY,
                        "FOREIGN KEY constraint failed: " + key.name() + ": row " + orphan.rowid() + " of "
                                + table.name() + " needs a row in " + key.parent());
            });
        }
    }
}
