package org.sqlrite.jdbc.internal.result;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Value;
import org.sqlrite.jdbc.internal.convert.JdbcType;

/** A result that the driver fills itself. Its heading is a list of {@code NAME} for text and {@code NAME:type}. */
public final class ResultBuilder {
    private final ResultColumns columns;
    private final List<@Nullable Object[]> rows = new ArrayList<>();

    public ResultBuilder(String heading) {
        String[] entries = heading.strip().split("\\s+");
        List<Field> fields = new ArrayList<>();
        JdbcType[] types = new JdbcType[entries.length];
        for (int i = 0; i < entries.length; i++) {
            String[] parts = entries[i].split(":");
            types[i] = switch (parts.length == 1 ? "" : parts[1]) {
                case "short" -> JdbcType.SMALLINT;
                case "int" -> JdbcType.INTEGER;
                case "long" -> JdbcType.BIGINT;
                case "real" -> JdbcType.DOUBLE;
                case "boolean" -> JdbcType.BOOLEAN;
                default -> JdbcType.VARCHAR;
            };
            fields.add(Field.of(parts[0], DataType.declared(types[i].name(), List.of())));
        }
        columns = new ResultColumns(fields, types);
    }

    public void add(@Nullable Object... row) {
        if (row.length != columns.getColumnCount()) {
            throw new IllegalArgumentException(
                    "a row of " + row.length + " under " + columns.getColumnCount() + " headings");
        }
        rows.add(row);
    }

    /** A stable sort by the labelled columns. */
    public ResultBuilder sortedBy(String... labels) throws SQLException {
        Value left = new Value();
        Value right = new Value();
        for (int i = labels.length - 1; i >= 0; i--) {
            int column = columns.find(labels[i]) - 1;
            rows.sort((a, b) -> Collation.BINARY.compare(left.setObject(a[column]), right.setObject(b[column])));
        }
        return this;
    }

    public ResultSet open(ResultOwner connection) throws SQLException {
        connection.checkOpen();
        return JdbcResultSet.listing(connection, columns, rows);
    }
}
