package org.sqlrite.jdbc.internal.result;

import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Column;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.jdbc.internal.Errors;
import org.sqlrite.jdbc.internal.SelfWrapper;
import org.sqlrite.jdbc.internal.convert.JdbcType;

/** The columns of a result: their description, which never depends on a row, and the index of their labels. */
public final class ResultColumns extends SelfWrapper implements ResultSetMetaData {
    /** Bounds the spellings that are remembered beyond the labels themselves. */
    private static final int EXTRA_SPELLINGS = 64;

    private final List<Field> fields;
    private final JdbcType[] types;
    private final Map<String, Integer> spellings = new ConcurrentHashMap<>();

    ResultColumns(List<Field> fields) {
        this(fields, fields.stream().map(field -> JdbcType.of(field.type())).toArray(JdbcType[]::new));
    }

    ResultColumns(List<Field> fields, JdbcType[] types) {
        this.fields = fields;
        this.types = types;
    }

    boolean describes(List<Field> other) {
        return fields == other;
    }

    List<Field> fields() {
        return fields;
    }

    /** The first column with that label in any case, or else the first that is that {@code table.column}. */
    int find(String label) throws SQLException {
        Integer known = spellings.get(Errors.required(label, "a column's label"));
        if (known != null) {
            return known;
        }
        int found = search(label);
        if (spellings.size() < types.length + EXTRA_SPELLINGS) {
            spellings.put(label, found);
        }
        return found;
    }

    private int search(String label) throws SQLException {
        for (int column = 1; column <= types.length; column++) {
            if (label.equalsIgnoreCase(getColumnLabel(column))) {
                return column;
            }
        }
        for (int column = 1; column <= types.length; column++) {
            if (label.equalsIgnoreCase(getColumnName(column))
                    || label.equalsIgnoreCase(getTableName(column) + "." + getColumnName(column))) {
                return column;
            }
        }
        throw Errors.of(
                ErrorKind.NO_SUCH_COLUMN,
                "the result has no column " + label + "; it has "
                        + fields.stream().map(Field::name).collect(Collectors.joining(", ")));
    }

    Field field(int column) throws SQLException {
        type(column);
        return fields.get(column - 1);
    }

    JdbcType type(int column) throws SQLException {
        if (column < 1 || column > types.length) {
            throw Errors.noSuchIndex("column", column, types.length);
        }
        return types[column - 1];
    }

    /** The stored column, or null for the bare rowid. */
    static @Nullable Column stored(Field.Origin origin) {
        List<Column> columns = origin.table().columns();
        return origin.column() < columns.size() ? columns.get(origin.column()) : null;
    }

    @Override
    public int getColumnCount() {
        return types.length;
    }

    @Override
    public boolean isAutoIncrement(int column) throws SQLException {
        Field.Origin origin = field(column).origin();
        return origin != null && (stored(origin) == null || origin.table().isAutomatic(origin.column()));
    }

    @Override
    public boolean isCaseSensitive(int column) throws SQLException {
        return (type(column).javaClass == String.class || type(column) == JdbcType.ANY)
                && field(column).collation() != Collation.NOCASE
                && field(column).collation() != Collation.UNICODE_NOCASE;
    }

    @Override
    public boolean isSearchable(int column) throws SQLException {
        type(column);
        return true;
    }

    @Override
    public boolean isCurrency(int column) throws SQLException {
        type(column);
        return false;
    }

    @Override
    public int isNullable(int column) throws SQLException {
        Field field = field(column);
        if (!field.nullable()) {
            return columnNoNulls;
        }
        return field.origin() == null ? columnNullableUnknown : columnNullable;
    }

    @Override
    public boolean isSigned(int column) throws SQLException {
        return type(column).isNumber();
    }

    @Override
    public int getColumnDisplaySize(int column) throws SQLException {
        return type(column).displaySize(field(column).type());
    }

    @Override
    public String getColumnLabel(int column) throws SQLException {
        return field(column).name();
    }

    @Override
    public String getColumnName(int column) throws SQLException {
        Field.Origin origin = field(column).origin();
        Column stored = origin == null ? null : stored(origin);
        return stored == null ? getColumnLabel(column) : stored.name();
    }

    @Override
    public String getSchemaName(int column) throws SQLException {
        Field.Origin origin = field(column).origin();
        return origin == null ? "" : TableIdentity.schemaOf(origin.table());
    }

    @Override
    public int getPrecision(int column) throws SQLException {
        return type(column).precision(field(column).type());
    }

    @Override
    public int getScale(int column) throws SQLException {
        return type(column).scale(field(column).type());
    }

    @Override
    public String getTableName(int column) throws SQLException {
        Field.Origin origin = field(column).origin();
        return origin == null ? "" : origin.table().name();
    }

    @Override
    public String getCatalogName(int column) throws SQLException {
        type(column);
        return "";
    }

    @Override
    public int getColumnType(int column) throws SQLException {
        return type(column).code;
    }

    @Override
    public String getColumnTypeName(int column) throws SQLException {
        return JdbcType.name(field(column));
    }

    @Override
    public boolean isReadOnly(int column) throws SQLException {
        Field.Origin origin = field(column).origin();
        if (origin == null || origin.table().isCatalog()) {
            return true;
        }
        Column stored = stored(origin);
        return stored != null && stored.generated() != null;
    }

    @Override
    public boolean isWritable(int column) throws SQLException {
        return !isReadOnly(column);
    }

    @Override
    public boolean isDefinitelyWritable(int column) throws SQLException {
        type(column);
        return false;
    }

    @Override
    public String getColumnClassName(int column) throws SQLException {
        return type(column).javaClass.getName();
    }
}
