package outside;

import java.sql.Connection;
import java.util.Map;
import liquibase.database.Database;
import liquibase.database.DatabaseFactory;
import liquibase.database.jvm.JdbcConnection;
import org.flywaydb.core.Flyway;
import org.hibernate.boot.registry.StandardServiceRegistry;
import org.hibernate.boot.registry.StandardServiceRegistryBuilder;
import org.hibernate.engine.jdbc.env.spi.JdbcEnvironment;
import org.springframework.data.jdbc.core.dialect.DialectResolver;
import org.springframework.jdbc.core.JdbcTemplate;
import org.sqlrite.jdbc.SqlriteDataSource;

/** Shows each framework a database, and prints the adapter that it chose and that adapter's module. */
public final class Frameworks {
    private Frameworks() {}

    public static void main(String[] args) throws Exception {
        SqlriteDataSource source = new SqlriteDataSource("jdbc:sqlrite::memory:");
        print(Flyway.configure().dataSource(source).getDatabaseType());
        try (StandardServiceRegistry hibernate = new StandardServiceRegistryBuilder()
                .applySettings(Map.of("hibernate.connection.datasource", source))
                .build()) {
            print(hibernate.requireService(JdbcEnvironment.class).getDialect());
        }
        try (Connection connection = source.getConnection()) {
            Database liquibase =
                    DatabaseFactory.getInstance().findCorrectDatabaseImplementation(new JdbcConnection(connection));
            if (!liquibase.isReservedWord("vacuum")) {
                throw new AssertionError("the adapter lacks the engine's keywords");
            }
            print(liquibase);
        }
        print(DialectResolver.getDialect(new JdbcTemplate(source)));
    }

    private static void print(Object adapter) {
        Class<?> type = adapter.getClass();
        System.out.println(type.getSimpleName() + " in " + type.getModule().getName());
    }
}
