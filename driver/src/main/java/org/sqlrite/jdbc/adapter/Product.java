package org.sqlrite.jdbc.adapter;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** How an adapter tells this database from others. */
final class Product {
    static final String NAME = "SQLRite";
    static final String DRIVER = "org.sqlrite.jdbc.SqlriteDriver";

    private static final String PREFIX = "jdbc:sqlrite:";

    private Product() {}

    static boolean hasUrl(@Nullable String url) {
        return url != null && url.regionMatches(true, 0, PREFIX, 0, PREFIX.length());
    }

    /** By its URL too, since the option {@code product_name} changes the name. */
    static boolean isBehind(DatabaseMetaData database) throws SQLException {
        return NAME.equals(database.getDatabaseProductName()) || hasUrl(database.getURL());
    }

    static boolean isStandard(Connection connection) throws SQLException {
        return answers(connection, "SELECT 1 FROM pragma_dialect WHERE dialect = 'standard'");
    }

    /** Whether the query has a row. */
    static boolean answers(Connection connection, String query) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(query)) {
            return rows.next();
        }
    }

    static boolean isInMemory(@Nullable String url) {
        return url != null
                && hasUrl(url)
                && url.substring(PREFIX.length())
                        .matches("(?s)(\\?.*)?|(mem:|(file:)?:memory:).*|.*[?&]mode=memory(&.*)?");
    }
}
