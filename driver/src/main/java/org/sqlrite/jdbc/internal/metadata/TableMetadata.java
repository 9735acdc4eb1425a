package org.sqlrite.jdbc.internal.metadata;

import java.sql.DatabaseMetaData;
import java.sql.PseudoColumnUsage;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.Session;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Column;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.catalog.StatisticsTable;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.View;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.jdbc.internal.convert.JdbcType;
import org.sqlrite.jdbc.internal.result.ResultBuilder;
import org.sqlrite.jdbc.internal.result.TableIdentity;

/** The metadata of schemas, tables and columns. */
final class TableMetadata {
    private static final String TABLE = "TABLE";
    private static final String TEMPORARY = "LOCAL TEMPORARY";
    private static final String SYSTEM = "SYSTEM TABLE";
    private static final String VIEW = "VIEW";
    private static final int DECIMAL_RADIX = 10;
    private static final int UTF8_BYTES = 4;

    private TableMetadata() {}

    /** The temporary schema is listed once it holds something. */
    static ResultBuilder schemas(Catalog catalog, TableFilter filter) {
        ResultBuilder result = new ResultBuilder("TABLE_SCHEM TABLE_CATALOG");
        if (filter.includesSchema(Catalog.MAIN)) {
            result.add(Catalog.MAIN, null);
        }
        if (filter.includesSchema(Catalog.TEMP) && !catalog.temp().entries().isEmpty()) {
            result.add(Catalog.TEMP, null);
        }
        return result;
    }

    static ResultBuilder tableTypes() {
        ResultBuilder result = new ResultBuilder("TABLE_TYPE");
        Stream.of(TEMPORARY, SYSTEM, TABLE, VIEW).forEach(type -> result.add(type));
        return result;
    }

    static ResultBuilder tables(Catalog catalog, TableFilter filter, String @Nullable [] types) throws SQLException {
        ResultBuilder result = new ResultBuilder(
                "TABLE_CAT TABLE_SCHEM TABLE_NAME TABLE_TYPE REMARKS TYPE_CAT TYPE_SCHEM TYPE_NAME SELF_REFERENCING_COL_NAME REF_GENERATION");
        for (Relation relation : filter.matching(catalog)) {
            String type = relation.name().equals(StatisticsTable.NAME)
                    ? SYSTEM
                    : relation instanceof View ? VIEW : relation.temporary() ? TEMPORARY : TABLE;
            if (types == null || Arrays.stream(types).anyMatch(type::equalsIgnoreCase)) {
                result.add(
                        null,
                        TableIdentity.schemaOf(relation),
                        relation.name(),
                        type,
                        relation.remarks(),
                        null,
                        null,
                        null,
                        null,
                        null);
            }
        }
        return result.sortedBy("TABLE_TYPE", "TABLE_SCHEM", "TABLE_NAME");
    }

    static ResultBuilder columns(Session session, TableFilter filter, NamePattern names) throws SQLException {
        ResultBuilder result = new ResultBuilder("""
                TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME DATA_TYPE:int TYPE_NAME COLUMN_SIZE:int BUFFER_LENGTH:int
                DECIMAL_DIGITS:int NUM_PREC_RADIX:int NULLABLE:int REMARKS COLUMN_DEF SQL_DATA_TYPE:int
                SQL_DATETIME_SUB:int CHAR_OCTET_LENGTH:int ORDINAL_POSITION:int IS_NULLABLE SCOPE_CATALOG SCOPE_SCHEMA
                SCOPE_TABLE SOURCE_DATA_TYPE:short IS_AUTOINCREMENT IS_GENERATEDCOLUMN""");
        for (Relation relation : filter.matching(session.catalog())) {
            List<Field> fields = fields(session, relation);
            for (int i = 0; i < fields.size(); i++) {
                if (names.matches(fields.get(i).name())) {
                    addColumn(result, relation, fields.get(i), i);
                }
            }
        }
        return result.sortedBy("TABLE_SCHEM", "TABLE_NAME");
    }

    private static List<Field> fields(Session session, Relation relation) {
        if (relation instanceof Table table) {
            return table.columns().stream()
                    .map(column -> new Field(column.name(), column.type(), null, null, null, column.notNull() == null))
                    .toList();
        }
        try {
            return session.columns((View) relation);
        } catch (EngineException e) {
            // A view over something that is gone has no columns, and must not hide those of the other tables.
            return switch (e.kind()) {
                case NO_SUCH_TABLE, NO_SUCH_COLUMN, NO_SUCH_OBJECT, INVALID_STATEMENT, UNSUPPORTED, TOO_BIG ->
                    List.of();
                default -> throw e;
            };
        }
    }

    private static void addColumn(ResultBuilder result, Relation relation, Field field, int position) {
        Column stored = relation instanceof Table table ? table.columns().get(position) : null;
        boolean automatic = relation instanceof Table table && table.isAutomatic(position);
        JdbcType type = JdbcType.of(field.type());
        int size = type.precision(field.type());
        long octets = Math.min((long) size * (type.javaClass == String.class ? UTF8_BYTES : 1), type.maxPrecision);
        result.add(
                null,
                TableIdentity.schemaOf(relation),
                relation.name(),
                field.name(),
                type.code,
                stored == null ? JdbcType.name(field) : JdbcType.name(field.type()),
                size,
                null,
                digits(field.type()),
                type.isNumber() ? DECIMAL_RADIX : null,
                field.nullable() ? DatabaseMetaData.columnNullable : DatabaseMetaData.columnNoNulls,
                stored == null ? null : stored.remarks(),
                stored == null ? null : stored.defaultText(),
                null,
                null,
                type.hasLength() ? octets : null,
                position + 1,
                yesOrNo(field.nullable()),
                null,
                null,
                null,
                null,
                yesOrNo(automatic),
                yesOrNo(stored != null && stored.generated() != null));
    }

    /** The digits after the point, or null where there is no fixed number of them. */
    static @Nullable Integer digits(DataType declared) {
        JdbcType type = JdbcType.of(declared);
        boolean fixed = declared.kind() == SqlType.INTEGER
                || type.hasFraction()
                || (type == JdbcType.DECIMAL && declared.scale() >= 0);
        return fixed ? type.scale(declared) : null;
    }

    static ResultBuilder pseudoColumns(Catalog catalog, TableFilter filter, NamePattern names) throws SQLException {
        ResultBuilder result = new ResultBuilder("""
                TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME DATA_TYPE:int COLUMN_SIZE:int DECIMAL_DIGITS:int
                NUM_PREC_RADIX:int COLUMN_USAGE REMARKS CHAR_OCTET_LENGTH:int IS_NULLABLE""");
        for (Relation relation : filter.matching(catalog)) {
            if (relation instanceof Table table && names.matches(TableIdentity.rowidName(table))) {
                result.add(
                        null,
                        TableIdentity.schemaOf(table),
                        table.name(),
                        TableIdentity.rowidName(table),
                        Types.BIGINT,
                        JdbcType.BIGINT.maxPrecision,
                        0,
                        DECIMAL_RADIX,
                        PseudoColumnUsage.NO_USAGE_RESTRICTIONS.name(),
                        null,
                        null,
                        "NO");
            }
        }
        return result.sortedBy("TABLE_SCHEM", "TABLE_NAME");
    }

    private static String yesOrNo(boolean answer) {
        return answer ? "YES" : "NO";
    }
}
