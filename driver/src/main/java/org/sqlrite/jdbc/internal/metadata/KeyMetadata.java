package org.sqlrite.jdbc.internal.metadata;

import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.TableDefinition;
import org.sqlrite.engine.sql.ast.Constraint;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.parser.Script;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.jdbc.internal.convert.JdbcType;
import org.sqlrite.jdbc.internal.result.ResultBuilder;
import org.sqlrite.jdbc.internal.result.TableIdentity;

/** The metadata of keys and indexes. */
final class KeyMetadata {
    private KeyMetadata() {}

    static ResultBuilder primaryKeys(Catalog catalog, TableFilter filter) throws SQLException {
        ResultBuilder result = new ResultBuilder("TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME KEY_SEQ:short PK_NAME");
        for (Table table : filter.tables(catalog)) {
            TableDefinition.Key key = table.layout().primaryKey();
            for (int i = 0; key != null && i < key.terms().size(); i++) {
                result.add(
                        null,
                        TableIdentity.schemaOf(table),
                        table.name(),
                        name(table, key.columns().get(i)),
                        i + 1,
                        key.name());
            }
        }
        return result.sortedBy("TABLE_SCHEM", "TABLE_NAME", "COLUMN_NAME");
    }

    static ResultBuilder bestRowIdentifier(Catalog catalog, TableFilter filter) {
        ResultBuilder result = new ResultBuilder(
                "SCOPE:short COLUMN_NAME DATA_TYPE:int TYPE_NAME COLUMN_SIZE:int BUFFER_LENGTH:int DECIMAL_DIGITS:short PSEUDO_COLUMN:short");
        for (Table table : filter.tables(catalog)) {
            List<TableDefinition.Key> keys = TableIdentity.identifyingKeys(table);
            if (keys.isEmpty()) {
                addIdentifier(result, TableIdentity.rowidName(table), DataType.INTEGER, DatabaseMetaData.bestRowPseudo);
                continue;
            }
            for (int column : keys.get(0).columns()) {
                addIdentifier(
                        result,
                        name(table, column),
                        table.columns().get(column).type(),
                        DatabaseMetaData.bestRowNotPseudo);
            }
        }
        return result;
    }

    private static void addIdentifier(ResultBuilder result, String name, DataType declared, int pseudo) {
        JdbcType type = JdbcType.of(declared);
        result.add(
                DatabaseMetaData.bestRowSession,
                name,
                type.code,
                JdbcType.name(declared),
                type.precision(declared),
                null,
                TableMetadata.digits(declared),
                pseudo);
    }

    /** The foreign keys from the children to the parents; null parents are any, even ones that do not exist. */
    static ResultBuilder references(Catalog catalog, @Nullable TableFilter parents, TableFilter children) {
        ResultBuilder result = new ResultBuilder("""
                PKTABLE_CAT PKTABLE_SCHEM PKTABLE_NAME PKCOLUMN_NAME FKTABLE_CAT FKTABLE_SCHEM FKTABLE_NAME FKCOLUMN_NAME
                KEY_SEQ:short UPDATE_RULE:short DELETE_RULE:short FK_NAME PK_NAME DEFERRABILITY:short""");
        List<Table> wanted = parents == null ? null : parents.tables(catalog);
        for (Table child : children.tables(catalog)) {
            for (TableDefinition.ForeignKey key : child.layout().foreignKeys()) {
                Table parent =
                        catalog.schema(child.temporary()).relation(key.parent()) instanceof Table table ? table : null;
                if (wanted == null || wanted.stream().anyMatch(each -> Catalog.isSame(parent, each))) {
                    addReference(result, child, key, parent);
                }
            }
        }
        return result;
    }

    private static void addReference(
            ResultBuilder result, Table child, TableDefinition.ForeignKey key, @Nullable Table parent) {
        List<String> targets =
                key.rule().parentColumns().stream().map(Name::text).toList();
        TableDefinition.Key parentKey = null;
        if (parent != null) {
            TableDefinition layout = parent.layout();
            List<Integer> columns = targets.stream().map(layout::find).toList();
            parentKey = targets.isEmpty()
                    ? layout.primaryKey()
                    : layout.keys().stream()
                            .filter(each -> Set.copyOf(each.columns()).equals(Set.copyOf(columns)))
                            .findFirst()
                            .orElse(null);
            if (!columns.contains(-1)) {
                targets = (targets.isEmpty() && parentKey != null ? parentKey.columns() : columns)
                        .stream().map(column -> name(parent, column)).toList();
            }
        }
        String schema = TableIdentity.schemaOf(child);
        for (int i = 0; i < key.columns().size(); i++) {
            result.add(
                    null,
                    schema,
                    parent == null ? key.parent() : parent.name(),
                    i < targets.size() ? targets.get(i) : null,
                    null,
                    schema,
                    child.name(),
                    name(child, key.columns().get(i)),
                    i + 1,
                    rule(key.rule().onUpdate()),
                    rule(key.rule().onDelete()),
                    key.name(),
                    parentKey == null ? null : parentKey.name(),
                    key.rule().deferred()
                            ? DatabaseMetaData.importedKeyInitiallyDeferred
                            : DatabaseMetaData.importedKeyNotDeferrable);
        }
    }

    private static int rule(Constraint.Action action) {
        return switch (action) {
            case NO_ACTION -> DatabaseMetaData.importedKeyNoAction;
            case RESTRICT -> DatabaseMetaData.importedKeyRestrict;
            case SET_NULL -> DatabaseMetaData.importedKeySetNull;
            case SET_DEFAULT -> DatabaseMetaData.importedKeySetDefault;
            case CASCADE -> DatabaseMetaData.importedKeyCascade;
        };
    }

    /** An INTEGER PRIMARY KEY is the order of the table itself, so it is listed as a clustered index. */
    static ResultBuilder indexes(Catalog catalog, TableFilter filter, boolean onlyUnique) throws SQLException {
        ResultBuilder result = new ResultBuilder("""
                TABLE_CAT TABLE_SCHEM TABLE_NAME NON_UNIQUE:boolean INDEX_QUALIFIER INDEX_NAME TYPE:short
                ORDINAL_POSITION:short COLUMN_NAME ASC_OR_DESC CARDINALITY:long PAGES:long FILTER_CONDITION""");
        for (Table table : filter.tables(catalog)) {
            String schema = TableIdentity.schemaOf(table);
            TableDefinition.Key primary = table.layout().primaryKey();
            if (primary != null && table.layout().rowidColumn() >= 0) {
                result.add(
                        null,
                        schema,
                        table.name(),
                        false,
                        null,
                        primary.name(),
                        (int) DatabaseMetaData.tableIndexClustered,
                        1,
                        name(table, table.layout().rowidColumn()),
                        "A",
                        null,
                        null,
                        null);
            }
            for (Index index : table.indexes()) {
                for (int i = 0;
                        (index.unique() || !onlyUnique) && i < index.terms().size();
                        i++) {
                    Index.Term term = index.terms().get(i);
                    String order = index.method() != Index.Method.ORDERED
                            ? null
                            : term.field().descending() ? "D" : "A";
                    result.add(
                            null,
                            schema,
                            table.name(),
                            !index.unique(),
                            null,
                            index.key() == null ? index.name() : index.key().name(),
                            (int) DatabaseMetaData.tableIndexOther,
                            i + 1,
                            term.column() < 0 ? null : name(table, term.column()),
                            order,
                            null,
                            null,
                            filter(index));
                }
            }
        }
        return result.sortedBy("NON_UNIQUE", "TYPE", "INDEX_NAME");
    }

    private static @Nullable String filter(Index index) {
        return index.where() == null || index.entry() == null
                ? null
                : Script.after(index.entry().sql(), "WHERE");
    }

    private static String name(Table table, int column) {
        return table.columns().get(column).name();
    }
}
