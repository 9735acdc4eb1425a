package org.sqlrite.shell;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A short result from a source's catalog, read whole so that other queries can run meanwhile. */
final class CatalogRows {
    private CatalogRows() {}

    /** One row. A column that is NULL, or that this database does not have, is empty. */
    record Row(Map<String, String> values) {
        String get(String column) {
            return values.getOrDefault(column, "");
        }

        int number(String column) {
            return get(column).isEmpty() ? 0 : Integer.parseInt(get(column));
        }
    }

    static List<Row> query(Connection source, String sql, String... parameters) throws SQLException {
        try (PreparedStatement query = source.prepareStatement(sql)) {
            for (int i = 0; i < parameters.length; i++) {
                query.setString(i + 1, parameters[i]);
            }
            return of(query.executeQuery());
        }
    }

    static List<Row> of(ResultSet result) throws SQLException {
        try (result) {
            List<Row> rows = new ArrayList<>();
            while (result.next()) {
                Map<String, String> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
                for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                    String value = result.getString(i);
                    if (value != null) {
                        values.put(result.getMetaData().getColumnLabel(i), value);
                    }
                }
                rows.add(new Row(values));
            }
            return rows;
        }
    }
}
