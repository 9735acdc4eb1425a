package org.sqlrite.engine.admin;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Column;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.catalog.Sequence;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.TableDefinition;
import org.sqlrite.engine.catalog.Trigger;
import org.sqlrite.engine.catalog.View;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.write.SequenceBlocks;
import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.parser.Script;
import org.sqlrite.engine.txn.ConnectionView;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.SqlType;

/** The views of INFORMATION_SCHEMA, with the standard's columns and H2's for indexes and remarks. There are no catalogs. */
final class InformationSchema {
    private static final String TABLE = "table_catalog table_schema table_name ";
    private static final String CONSTRAINT = "constraint_catalog constraint_schema constraint_name ";
    private static final String INDEX = "index_catalog index_schema index_name ";
    private static final int DOUBLE_BITS = 53;

    private InformationSchema() {}

    /** Lists the rows about one table or view. */
    private interface Lister {
        void list(StatementRun run, Relation relation, String schema, SystemTable.Sink sink);
    }

    private interface TableLister {
        void list(Catalog catalog, Table table, String schema, SystemTable.Sink sink);
    }

    static void register(FunctionRegistry registry) {
        view(
                registry,
                "schemata",
                "catalog_name schema_name",
                (run, none, sink) -> Stream.of(Catalog.MAIN, Catalog.TEMP, Catalog.INFORMATION_SCHEMA)
                        .forEach(name -> sink.add(null, name)));
        ofRelations(
                registry,
                "tables",
                TABLE + "table_type remarks",
                (run, relation, schema, sink) -> sink.add(
                        null,
                        schema,
                        relation.name(),
                        relation instanceof View ? "VIEW" : relation.temporary() ? "LOCAL TEMPORARY" : "BASE TABLE",
                        relation.remarks()));
        ofRelations(
                registry,
                "columns",
                TABLE + "column_name #ordinal_position column_default is_nullable data_type #character_maximum_length"
                        + " #numeric_precision #numeric_scale #datetime_precision collation_name is_identity is_generated remarks",
                InformationSchema::columns);
        ofRelations(registry, "views", TABLE + "view_definition remarks", (run, relation, schema, sink) -> {
            if (relation instanceof View) {
                sink.add(
                        null,
                        schema,
                        relation.name(),
                        Script.after(relation.entry().sql(), "AS"),
                        relation.remarks());
            }
        });
        ofRelations(
                registry,
                "triggers",
                "trigger_catalog trigger_schema trigger_name event_manipulation event_object_catalog event_object_schema"
                        + " event_object_table action_orientation action_timing action_statement",
                InformationSchema::triggers);
        ofTables(
                registry,
                "table_constraints",
                CONSTRAINT + "constraint_type " + TABLE + "is_deferrable initially_deferred",
                InformationSchema::constraints);
        ofTables(
                registry,
                "key_column_usage",
                CONSTRAINT + TABLE + "column_name #ordinal_position #position_in_unique_constraint",
                InformationSchema::keyColumns);
        ofTables(
                registry,
                "referential_constraints",
                CONSTRAINT + "unique_constraint_catalog unique_constraint_schema unique_constraint_name"
                        + " match_option update_rule delete_rule",
                InformationSchema::references);
        ofTables(
                registry,
                "check_constraints",
                CONSTRAINT + "check_clause",
                (catalog, table, schema, sink) ->
                        table.layout().checkTexts().forEach((name, text) -> sink.add(null, schema, name, text)));
        ofTables(
                registry,
                "indexes",
                INDEX + TABLE + "index_type_name is_generated",
                (catalog, table, schema, sink) -> table.indexes()
                        .forEach(index -> sink.add(
                                null,
                                schema,
                                name(index),
                                null,
                                schema,
                                table.name(),
                                type(index),
                                yesOrNo(index.key() != null))));
        ofTables(
                registry,
                "index_columns",
                INDEX + TABLE + "column_name #ordinal_position ordering_specification",
                InformationSchema::indexColumns);
        view(
                registry,
                "sequences",
                "sequence_catalog sequence_schema sequence_name data_type #numeric_precision #start_value #minimum_value"
                        + " #maximum_value #increment cycle_option #base_value #cache is_identity",
                InformationSchema::sequences);
    }

    private static void view(FunctionRegistry registry, String name, String columns, SystemTable.Producer producer) {
        registry.add(SystemTable.define(Catalog.INFORMATION_SCHEMA + "." + name, columns, producer));
    }

    private static void ofRelations(FunctionRegistry registry, String name, String columns, Lister lister) {
        view(
                registry,
                name,
                columns,
                (run, none, sink) -> run.environment()
                        .catalog()
                        .relations()
                        .filter(relation -> !relation.isHidden())
                        .sorted(Comparator.comparing(Relation::temporary).thenComparing(Relation::name))
                        .forEach(relation -> lister.list(run, relation, schemaOf(relation.temporary()), sink)));
    }

    private static void ofTables(FunctionRegistry registry, String name, String columns, TableLister lister) {
        ofRelations(registry, name, columns, (run, relation, schema, sink) -> {
            if (relation instanceof Table table) {
                lister.list(run.environment().catalog(), table, schema, sink);
            }
        });
    }

    private static void columns(StatementRun run, Relation relation, String schema, SystemTable.Sink sink) {
        List<Field> fields = relation instanceof Table table
                ? table.columns().stream()
                        .map(column -> Field.of(column.name(), column.type()))
                        .toList()
                : SchemaListings.fields((View) relation, run);
        for (int i = 0; i < fields.size(); i++) {
            Column column = relation instanceof Table table ? table.columns().get(i) : null;
            DataType type = fields.get(i).type();
            SqlType kind = type.kind();
            Integer declared = type.precision() < 0 ? null : type.precision();
            sink.add(
                    null,
                    schema,
                    relation.name(),
                    fields.get(i).name(),
                    i + 1,
                    column == null ? null : column.defaultText(),
                    yesOrNo(column == null || column.notNull() == null),
                    standardName(type),
                    kind == SqlType.TEXT || kind == SqlType.BLOB ? declared : null,
                    precision(type),
                    kind == SqlType.INTEGER
                            ? (Integer) 0
                            : kind == SqlType.DECIMAL && type.scale() >= 0 ? (Integer) type.scale() : null,
                    !kind.isTemporal() ? null : (Integer) (kind == SqlType.DATE ? 0 : type.fractionDigits()),
                    column == null || kind != SqlType.TEXT ? null : column.collation(),
                    yesOrNo(relation instanceof Table table && table.isAutomatic(i)),
                    column == null || column.generated() == null ? "NEVER" : "ALWAYS",
                    column == null ? null : column.remarks());
        }
    }

    private static @Nullable Integer precision(DataType type) {
        return switch (type.kind()) {
            case INTEGER -> type.bits();
            case REAL -> DOUBLE_BITS;
            default -> type.kind() == SqlType.DECIMAL && type.precision() >= 0 ? type.precision() : null;
        };
    }

    private static String standardName(DataType type) {
        return switch (type.name()) {
            case "" -> "ANY";
            case "INT" -> "INTEGER";
            case "VARCHAR" -> "CHARACTER VARYING";
            case "CHAR" -> "CHARACTER";
            case "CLOB" -> "CHARACTER LARGE OBJECT";
            case "VARBINARY" -> "BINARY VARYING";
            case "BLOB" -> "BINARY LARGE OBJECT";
            case "DECIMAL" -> "NUMERIC";
            case "DOUBLE" -> "DOUBLE PRECISION";
            default -> type.name();
        };
    }

    private static void triggers(StatementRun run, Relation relation, String schema, SystemTable.Sink sink) {
        for (Trigger trigger : run.environment().catalog().triggers(relation)) {
            Definition.CreateTrigger definition = trigger.definition();
            sink.add(
                    null,
                    schemaOf(trigger.temporary()),
                    trigger.name(),
                    definition.event().name(),
                    null,
                    schema,
                    relation.name(),
                    "ROW",
                    spelt(definition.timing()),
                    "BEGIN " + Script.after(trigger.entry().sql(), "BEGIN"));
        }
    }

    private static void constraints(Catalog catalog, Table table, String schema, SystemTable.Sink sink) {
        TableDefinition layout = table.layout();
        layout.keys()
                .forEach(key -> sink.add(
                        null,
                        schema,
                        key.name(),
                        key.primary() ? "PRIMARY KEY" : "UNIQUE",
                        null,
                        schema,
                        table.name(),
                        "NO",
                        "NO"));
        for (TableDefinition.ForeignKey key : layout.foreignKeys()) {
            String deferred = yesOrNo(key.rule().deferred());
            sink.add(null, schema, key.name(), "FOREIGN KEY", null, schema, table.name(), deferred, deferred);
        }
        layout.checkTexts()
                .keySet()
                .forEach(name -> sink.add(null, schema, name, "CHECK", null, schema, table.name(), "NO", "NO"));
    }

    private static void keyColumns(Catalog catalog, Table table, String schema, SystemTable.Sink sink) {
        for (TableDefinition.Key key : table.layout().keys()) {
            for (int i = 0; i < key.terms().size(); i++) {
                sink.add(
                        null,
                        schema,
                        key.name(),
                        null,
                        schema,
                        table.name(),
                        table.columns().get(key.columns().get(i)).name(),
                        i + 1,
                        null);
            }
        }
        for (TableDefinition.ForeignKey key : table.layout().foreignKeys()) {
            ParentKey parent = parentKey(catalog, table, key);
            for (int i = 0; i < key.columns().size(); i++) {
                sink.add(
                        null,
                        schema,
                        key.name(),
                        null,
                        schema,
                        table.name(),
                        table.columns().get(key.columns().get(i)).name(),
                        i + 1,
                        parent == null ? null : parent.positions().get(i) + 1);
            }
        }
    }

    private static void references(Catalog catalog, Table table, String schema, SystemTable.Sink sink) {
        for (TableDefinition.ForeignKey key : table.layout().foreignKeys()) {
            ParentKey parent = parentKey(catalog, table, key);
            sink.add(
                    null,
                    schema,
                    key.name(),
                    null,
                    schema,
                    parent == null ? null : parent.name(),
                    "NONE",
                    spelt(key.rule().onUpdate()),
                    spelt(key.rule().onDelete()));
        }
    }

    /** The constraint that a foreign key refers to, and the place in it of each of the foreign key's columns. */
    private record ParentKey(String name, List<Integer> positions) {}

    private static @Nullable ParentKey parentKey(Catalog catalog, Table child, TableDefinition.ForeignKey key) {
        if (catalog.schema(child.temporary()).relation(key.parent()) instanceof Table parent) {
            List<Integer> named = key.rule().parentColumns().stream()
                    .map(name -> parent.layout().find(name.text()))
                    .toList();
            for (TableDefinition.Key each : parent.layout().keys()) {
                if (each.terms().size() == key.columns().size()
                        && (named.isEmpty() ? each.primary() : each.columns().containsAll(named))) {
                    return new ParentKey(
                            each.name(),
                            (named.isEmpty() ? each.columns() : named)
                                    .stream().map(each.columns()::indexOf).toList());
                }
            }
        }
        return null;
    }

    private static void indexColumns(Catalog catalog, Table table, String schema, SystemTable.Sink sink) {
        for (Index index : table.indexes()) {
            for (int i = 0; i < index.terms().size(); i++) {
                Index.Term term = index.terms().get(i);
                sink.add(
                        null,
                        schema,
                        name(index),
                        null,
                        schema,
                        table.name(),
                        term.column() < 0
                                ? null
                                : table.columns().get(term.column()).name(),
                        i + 1,
                        term.field().descending() ? "DESC" : "ASC");
            }
        }
    }

    private static void sequences(StatementRun run, String none, SystemTable.Sink sink) {
        SequenceBlocks blocks = ((ConnectionView) run.connection()).database.sequences;
        Sequence.all(run.environment().catalog().main(), run.pages(false)).stream()
                .sorted(Comparator.comparing(Sequence::name))
                .forEach(sequence -> {
                    Sequence.Range range = sequence.range();
                    String type = switch (range.bits()) {
                        case Byte.SIZE -> "TINYINT";
                        case Short.SIZE -> "SMALLINT";
                        case Integer.SIZE -> "INTEGER";
                        default -> "BIGINT";
                    };
                    sink.add(
                            null,
                            Catalog.MAIN,
                            sequence.name(),
                            type,
                            range.bits(),
                            range.start(),
                            range.minimum(),
                            range.maximum(),
                            range.increment(),
                            yesOrNo(range.cycle()),
                            blocks.peek(sequence).next(),
                            range.cache(),
                            yesOrNo(sequence.owned()));
                });
    }

    private static String name(Index index) {
        return index.key() == null ? index.name() : index.key().name();
    }

    private static String type(Index index) {
        if (index.method() != Index.Method.ORDERED) {
            return index.method() + " INDEX";
        }
        return index.key() != null && index.key().primary() ? "PRIMARY KEY" : index.unique() ? "UNIQUE INDEX" : "INDEX";
    }

    private static String schemaOf(boolean temporary) {
        return temporary ? Catalog.TEMP : Catalog.MAIN;
    }

    private static String spelt(Enum<?> words) {
        return words.name().replace('_', ' ');
    }

    private static String yesOrNo(boolean answer) {
        return answer ? "YES" : "NO";
    }
}
