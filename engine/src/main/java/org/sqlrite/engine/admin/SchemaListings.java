package org.sqlrite.engine.admin;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Column;
import org.sqlrite.engine.catalog.Entry;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.catalog.SequenceView;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.TableDefinition;
import org.sqlrite.engine.catalog.View;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.plan.Planner;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.value.Collation;

/** The schema in the shapes of SQLite's {@code sqlite_master} and of its PRAGMAs, on which tools rely. */
final class SchemaListings {
    private static final String COLUMNS = "#cid name type #notnull dflt_value #pk";
    private static final int VIRTUAL_COLUMN = 2;
    private static final int STORED_COLUMN = 3;
    private static final int EXPRESSION = -2;

    private SchemaListings() {}

    static void register(FunctionRegistry registry) {
        SystemFunctions.pragma(registry, "table_list", "schema name type #ncol #wr #strict", SchemaListings::tables);
        SystemFunctions.pragma(registry, "table_info", COLUMNS, (run, name, sink) -> columns(run, name, false, sink));
        SystemFunctions.pragma(
                registry, "table_xinfo", COLUMNS + " #hidden", (run, name, sink) -> columns(run, name, true, sink));
        SystemFunctions.pragma(registry, "index_list", "#seq name #unique origin #partial", SchemaListings::indexes);
        SystemFunctions.pragma(
                registry, "index_info", "#seqno #cid name", (run, name, sink) -> terms(run, name, false, sink));
        SystemFunctions.pragma(
                registry,
                "index_xinfo",
                "#seqno #cid name #desc coll #key",
                (run, name, sink) -> terms(run, name, true, sink));
        SystemFunctions.pragma(
                registry,
                "foreign_key_list",
                "#id #seq table from to on_update on_delete match",
                SchemaListings::foreignKeys);
    }

    static void master(Schema schema, SystemTable.Sink sink) {
        boolean sequenceListed = false;
        for (Entry entry : schema.entries()) {
            Definition definition = schema.definition(entry);
            String text = schema.text(entry);
            String sql = text.endsWith(";") ? text.substring(0, text.length() - 1) : text;
            if (definition instanceof Definition.CreateTable created
                    && schema.relation(created.name().name().text()) instanceof Table table
                    && !table.isHidden()) {
                sink.add("table", table.name(), table.name(), table.root(), sql);
                table.indexes().stream()
                        .filter(index -> index.key() != null)
                        .forEach(index ->
                                sink.add("index", table.sqliteName(index), table.name(), index.companion(), null));
                if (table.layout().autoIncrement() && !sequenceListed && !table.temporary()) {
                    sequenceListed = true;
                    sink.add(
                            "table", SequenceView.NAME, SequenceView.NAME, 0, "CREATE TABLE sqlite_sequence(name,seq)");
                }
            } else if (definition instanceof Definition.CreateIndex index
                    && !entry.name().startsWith(Index.AUTOMATIC)) {
                String table =
                        requireNonNull(schema.relation(index.table().text())).name();
                sink.add(
                        "index",
                        index.name().name().text(),
                        table,
                        Math.max(entry.root(), (int) entry.lastRowid()),
                        sql);
            } else if (definition instanceof Definition.CreateView) {
                sink.add("view", entry.name(), entry.name(), 0, sql);
            } else if (definition instanceof Definition.CreateTrigger trigger) {
                sink.add("trigger", entry.name(), trigger.table().name().text(), 0, sql);
            }
        }
    }

    private static void tables(StatementRun run, String only, SystemTable.Sink sink) {
        SystemTable.Sink chosen = row -> {
            if (only.isEmpty() || Identifiers.same(only, String.valueOf(row[1]))) {
                sink.add(row);
            }
        };
        run.environment()
                .catalog()
                .relations()
                .filter(relation -> !relation.isHidden())
                .forEach(relation -> {
                    String schema = relation.temporary() ? Catalog.TEMP : Catalog.MAIN;
                    if (relation instanceof Table table) {
                        Definition.CreateTable definition = table.layout().definition();
                        chosen.add(
                                schema,
                                table.name(),
                                "table",
                                table.columns().size(),
                                definition.withoutRowid(),
                                definition.strict());
                    } else {
                        chosen.add(
                                schema,
                                relation.name(),
                                "view",
                                fields((View) relation, run).size(),
                                0,
                                0);
                    }
                });
        chosen.add(Catalog.MAIN, "sqlite_schema", "table", 5, 0, 0);
        chosen.add(Catalog.TEMP, "sqlite_temp_schema", "table", 5, 0, 0);
    }

    /** A view that does not resolve has no columns, and must not hide the other tables. */
    static List<Field> fields(View view, StatementRun run) {
        try {
            return Planner.columns(view, run.environment());
        } catch (EngineException broken) {
            return List.of();
        }
    }

    private static void columns(StatementRun run, String name, boolean hiddenToo, SystemTable.Sink sink) {
        Relation relation = run.environment().catalog().find(name);
        List<@Nullable Object[]> rows = new ArrayList<>();
        if (relation instanceof View view) {
            for (Field field : Planner.columns(view, run.environment())) {
                Field.Origin origin = field.origin();
                String type = origin != null
                                && origin.column() < origin.table().columns().size()
                        ? origin.table().columns().get(origin.column()).declared()
                        : field.type().toString();
                rows.add(new @Nullable Object[] {rows.size(), field.name(), shown(type), 0, null, 0, 0});
            }
        } else if (relation instanceof Table table) {
            TableDefinition.Key key = table.layout().primaryKey();
            for (int i = 0; i < table.columns().size(); i++) {
                Column column = table.columns().get(i);
                int hidden =
                        column.generated() == null ? 0 : column.generated().stored() ? STORED_COLUMN : VIRTUAL_COLUMN;
                int inKey = key == null ? 0 : key.columns().indexOf(i) + 1;
                boolean notNull = column.declaredNotNull()
                        || (inKey > 0 && table.layout().definition().withoutRowid());
                if (hiddenToo || hidden == 0) {
                    rows.add(new @Nullable Object[] {
                        rows.size(),
                        column.name(),
                        shown(column.declared()),
                        notNull,
                        column.defaultText(),
                        inKey,
                        hidden
                    });
                }
            }
        }
        rows.forEach(row -> sink.add(hiddenToo ? row : Arrays.copyOf(row, row.length - 1)));
    }

    /** SQLite shows its own five type names in capitals, and all others as they were written. */
    private static String shown(String declared) {
        String upper = declared.toUpperCase(Locale.ROOT);
        return Set.of("INT", "INTEGER", "REAL", "TEXT", "BLOB").contains(upper) ? upper : declared;
    }

    private static void indexes(StatementRun run, String name, SystemTable.Sink sink) {
        if (run.environment().catalog().find(name) instanceof Table table) {
            List<Index> all = table.indexes();
            for (int seq = 0; seq < all.size(); seq++) {
                Index index = all.get(all.size() - 1 - seq);
                String origin = index.key() == null ? "c" : index.key().primary() ? "pk" : "u";
                sink.add(seq, table.sqliteName(index), index.unique(), origin, index.where() != null);
            }
        }
    }

    private static void terms(StatementRun run, String name, boolean extended, SystemTable.Sink sink) {
        for (Relation relation : run.environment().catalog().relations().toList()) {
            if (relation instanceof Table table) {
                table.indexes().stream()
                        .filter(index ->
                                Identifiers.same(index.name(), name) || Identifiers.same(table.sqliteName(index), name))
                        .forEach(index -> terms(table, index, extended, sink));
            }
        }
    }

    private static void terms(Table table, Index index, boolean extended, SystemTable.Sink sink) {
        for (int i = 0; i < index.terms().size(); i++) {
            Index.Term term = index.terms().get(i);
            int column = term.column() < 0 ? EXPRESSION : term.column();
            String name = column < 0 ? null : table.columns().get(column).name();
            if (extended) {
                sink.add(
                        i,
                        column,
                        name,
                        term.field().descending(),
                        term.field().collation().name(),
                        1);
            } else {
                sink.add(i, column, name);
            }
        }
        if (extended) {
            sink.add(index.terms().size(), -1, null, 0, Collation.BINARY.name(), 0);
        }
    }

    private static void foreignKeys(StatementRun run, String name, SystemTable.Sink sink) {
        if (run.environment().catalog().find(name) instanceof Table table) {
            List<TableDefinition.ForeignKey> keys = table.layout().foreignKeys();
            for (int id = 0; id < keys.size(); id++) {
                TableDefinition.ForeignKey key = keys.get(keys.size() - 1 - id);
                List<Name> to = key.rule().parentColumns();
                for (int seq = 0; seq < key.columns().size(); seq++) {
                    sink.add(
                            id,
                            seq,
                            key.parent(),
                            table.columns().get(key.columns().get(seq)).name(),
                            to.isEmpty() ? null : to.get(seq).text(),
                            key.rule().onUpdate().name().replace('_', ' '),
                            key.rule().onDelete().name().replace('_', ' '),
                            "NONE");
                }
            }
        }
    }
}
