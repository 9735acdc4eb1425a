package org.sqlrite.jdbc.adapter;

import java.sql.Connection;
import java.sql.SQLException;
import org.flywaydb.core.api.configuration.Configuration;
import org.flywaydb.core.internal.database.base.Schema;
import org.flywaydb.core.internal.database.sqlite.SQLiteDatabase;
import org.flywaydb.core.internal.database.sqlite.SQLiteDatabaseType;
import org.flywaydb.core.internal.jdbc.JdbcConnectionFactory;
import org.flywaydb.core.internal.jdbc.StatementInterceptor;
import org.sqlrite.engine.sql.Identifiers;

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

    /** SQLite has no sequences, so Flyway's clean would leave them behind. */
    @Override
    public SQLiteDatabase createDatabase(
            Configuration configuration, JdbcConnectionFactory connections, StatementInterceptor interceptor) {
        return new SQLiteDatabase(configuration, connections, interceptor) {
            @Override
            @SuppressWarnings("rawtypes") // As Flyway declares it.
            protected void doCleanPostSchemas(Schema[] schemas) throws SQLException {
                for (String name :
                        jdbcTemplate.queryForStringList("SELECT sequence_name FROM information_schema.sequences")) {
                    jdbcTemplate.execute("DROP SEQUENCE " + Identifiers.quote(name));
                }
            }
        };
    }
}
