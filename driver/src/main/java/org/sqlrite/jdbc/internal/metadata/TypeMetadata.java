package org.sqlrite.jdbc.internal.metadata;

import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.function.SqlFunction;
import org.sqlrite.engine.function.TableFunction;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.jdbc.internal.convert.JdbcType;
import org.sqlrite.jdbc.internal.result.ResultBuilder;

/** The metadata of types and functions. */
final class TypeMetadata {
    private static final List<String> TYPES = List.of(
            "BIGINT",
            "INTEGER",
            "INT",
            "SMALLINT",
            "TINYINT",
            "BOOLEAN",
            "DOUBLE",
            "REAL",
            "FLOAT",
            "DECIMAL",
            "NUMERIC",
            "VARCHAR",
            "TEXT",
            "CHAR",
            "CLOB",
            "JSON",
            "BLOB",
            "VARBINARY",
            "DATE",
            "TIME",
            "TIMESTAMP",
            "DATETIME",
            "TIMESTAMP WITH TIME ZONE",
            "VECTOR",
            "ANY",
            "UUID");
    private static final int DECIMAL_RADIX = 10;

    private TypeMetadata() {}

    static ResultBuilder types() throws SQLException {
        ResultBuilder result = new ResultBuilder("""
                TYPE_NAME DATA_TYPE:int PRECISION:int LITERAL_PREFIX LITERAL_SUFFIX CREATE_PARAMS NULLABLE:short
                CASE_SENSITIVE:boolean SEARCHABLE:short UNSIGNED_ATTRIBUTE:boolean FIXED_PREC_SCALE:boolean
                AUTO_INCREMENT:boolean LOCAL_TYPE_NAME MINIMUM_SCALE:short MAXIMUM_SCALE:short SQL_DATA_TYPE:int
                SQL_DATETIME_SUB:int NUM_PREC_RADIX:int""");
        for (String name : TYPES) {
            DataType declared = DataType.declared(name, List.of(1));
            JdbcType type = JdbcType.of(declared);
            String prefix = type == JdbcType.VARBINARY
                    ? "X'"
                    : declared.kind().isText() || type == JdbcType.VECTOR ? "'" : null;
            String parameters = switch (name) {
                case "VARCHAR", "CHAR", "VARBINARY" -> "length";
                case "DECIMAL", "NUMERIC" -> "precision,scale";
                case "VECTOR" -> "dimension";
                default -> null;
            };
            result.add(
                    name,
                    type.code,
                    type.maxPrecision,
                    prefix,
                    prefix == null ? null : "'",
                    parameters,
                    DatabaseMetaData.typeNullable,
                    type == JdbcType.VARCHAR,
                    DatabaseMetaData.typeSearchable,
                    false,
                    type == JdbcType.DECIMAL,
                    type == JdbcType.BIGINT,
                    null,
                    0,
                    type == JdbcType.DECIMAL ? Limits.DECIMAL_DIGITS : type.scale(declared),
                    null,
                    null,
                    type.isNumber() ? DECIMAL_RADIX : null);
        }
        return result.sortedBy("DATA_TYPE");
    }

    static ResultBuilder functions(FunctionRegistry registry, TableFilter filter) throws SQLException {
        ResultBuilder result = new ResultBuilder(
                "FUNCTION_CAT FUNCTION_SCHEM FUNCTION_NAME REMARKS FUNCTION_TYPE:short SPECIFIC_NAME");
        for (Signature function : signatures(registry, filter)) {
            result.add(
                    null,
                    Catalog.MAIN,
                    function.name(),
                    null,
                    function.outputs().isEmpty()
                            ? DatabaseMetaData.functionNoTable
                            : DatabaseMetaData.functionReturnsTable,
                    function.specificName());
        }
        return result;
    }

    static ResultBuilder functionColumns(FunctionRegistry registry, TableFilter filter, NamePattern names) {
        ResultBuilder result = new ResultBuilder("""
                FUNCTION_CAT FUNCTION_SCHEM FUNCTION_NAME COLUMN_NAME COLUMN_TYPE:short DATA_TYPE:int TYPE_NAME
                PRECISION:int LENGTH:int SCALE:short RADIX:short NULLABLE:short REMARKS CHAR_OCTET_LENGTH:int
                ORDINAL_POSITION:int IS_NULLABLE SPECIFIC_NAME""");
        for (Signature function : signatures(registry, filter)) {
            if (function.outputs().isEmpty() && names.matches("result")) {
                addColumn(result, function, "result", DatabaseMetaData.functionReturn, function.result(), 0);
            }
            for (int i = 0; i < function.parameters().size(); i++) {
                if (names.matches(function.parameters().get(i))) {
                    addColumn(
                            result,
                            function,
                            function.parameters().get(i),
                            DatabaseMetaData.functionColumnIn,
                            DataType.ANY,
                            i + 1);
                }
            }
            for (int i = 0; i < function.outputs().size(); i++) {
                TableFunction.Output output = function.outputs().get(i);
                if (names.matches(output.name())) {
                    addColumn(
                            result,
                            function,
                            output.name(),
                            DatabaseMetaData.functionColumnResult,
                            output.type(),
                            i + 1);
                }
            }
        }
        return result;
    }

    private static void addColumn(
            ResultBuilder result, Signature function, String name, int role, DataType declared, int position) {
        JdbcType type = JdbcType.of(declared);
        result.add(
                null,
                Catalog.MAIN,
                function.name(),
                name,
                role,
                type.code,
                JdbcType.name(declared),
                type.precision(declared),
                null,
                TableMetadata.digits(declared),
                type.isNumber() ? DECIMAL_RADIX : null,
                DatabaseMetaData.functionNullableUnknown,
                null,
                null,
                position,
                "",
                function.specificName());
    }

    /** A function with the arguments that it needs; optional ones are left out. */
    private record Signature(
            String name,
            String specificName,
            List<String> parameters,
            DataType result,
            List<TableFunction.Output> outputs) {}

    private static List<Signature> signatures(FunctionRegistry registry, TableFilter filter) {
        Map<String, Signature> found = new HashMap<>();
        for (SqlFunction function : registry.functions()) {
            int count = function.minArguments();
            if (registry.find(function.name(), count) == function) {
                String specific = function.name() + "_" + count;
                List<String> parameters = IntStream.rangeClosed(1, count)
                        .mapToObj(i -> "argument" + i)
                        .toList();
                found.put(
                        specific,
                        new Signature(
                                function.name(),
                                specific,
                                parameters,
                                function.type().resolve(Collections.nCopies(count, DataType.ANY)),
                                List.of()));
            }
        }
        for (TableFunction function : registry.tableFunctions()) {
            found.put(
                    function.name(),
                    new Signature(
                            function.name(),
                            function.name(),
                            function.parameters().subList(0, function.minArguments()),
                            DataType.ANY,
                            function.columns()));
        }
        NamePattern pattern = new NamePattern(filter.name());
        return !filter.includesSchema(Catalog.MAIN)
                ? List.of()
                : found.values().stream()
                        .filter(each -> pattern.matches(each.name()))
                        .sorted(Comparator.comparing(Signature::name).thenComparing(Signature::specificName))
                        .toList();
    }
}
