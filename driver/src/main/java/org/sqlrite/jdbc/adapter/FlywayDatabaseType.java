package org.sqlrite.jdbc.adapter;

import java.sql.Connection;
import org.flywaydb.core.internal.database.sqlite.SQLiteDatabaseType;

/** Has Flyway treat SQLRite as it does SQLite. */
public final class FlywayDatabaseType extends SQLiteDatabaseType {
    @Override
    public String getName() {
        return Product.NAME;
    }

    @Override
    public boolean handlesJDBCUrl(String url) {
        return Product.hasUrl(url);
    }

    @Override
    public String getDriverClass(String url, ClassLoader loader) {
        return Product.DRIVER;
    }

    @Override
    public boolean handlesDatabaseProductNameAndVersion(String name, String version, Connection connection) {
        return name.startsWith(Product.NAME);
    }
}
