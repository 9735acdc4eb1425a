package org.sqlrite.engine.plan;

import java.util.List;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Column;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.TableDefinition;
import org.sqlrite.engine.sql.ast.Change;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.Query;

/** Asks a write for its keys by giving it a RETURNING clause. */
public final class GeneratedKeys {
    private GeneratedKeys() {}

    /** The statement returning the named columns, or with none named its table's key. Its own RETURNING is left alone. */
    public static Change returning(Change change, List<String> names, Catalog catalog) {
        if (!change.returning().isEmpty() || !(catalog.find(change.table().name()) instanceof Table table)) {
            return change;
        }
        TableDefinition.Key key = table.layout().primaryKey();
        List<String> numbered = table.columns().stream()
                .filter(Column::drawsFromSequence)
                .map(Column::name)
                .limit(1)
                .toList();
        boolean keyIsGenerated = key != null && key.columns().stream().anyMatch(table::isAutomatic);
        List<String> columns = !names.isEmpty()
                ? names
                : !numbered.isEmpty() && !keyIsGenerated
                        ? numbered
                        : key == null
                                ? List.of(table.layout().find("rowid") < 0 ? "rowid" : "_rowid_")
                                : key.columns().stream()
                                        .map(column ->
                                                table.columns().get(column).name())
                                        .toList();
        List<Query.Item> items = columns.stream()
                .<Query.Item>map(name -> new Query.Output(new Expr.Column(null, null, Name.of(name)), null, name))
                .toList();
        if (change instanceof Change.Insert insert) {
            return new Change.Insert(
                    insert.with(),
                    insert.onConflict(),
                    insert.table(),
                    insert.columns(),
                    insert.source(),
                    insert.upserts(),
                    items);
        }
        if (change instanceof Change.Merge merge) {
            return new Change.Merge(merge.with(), merge.table(), merge.source(), merge.on(), merge.branches(), items);
        } else if (change instanceof Change.MergeByKey merge) {
            return new Change.MergeByKey(
                    merge.with(), merge.table(), merge.columns(), merge.key(), merge.source(), items);
        }
        Change.Update update = (Change.Update) change;
        // An UPDATE generates no key, and tools ask for one on every statement.
        return names.isEmpty()
                ? update
                : new Change.Update(
                        update.with(),
                        update.onConflict(),
                        update.table(),
                        update.set(),
                        update.from(),
                        update.where(),
                        items,
                        update.orderBy(),
                        update.limit(),
                        update.offset());
    }
}
