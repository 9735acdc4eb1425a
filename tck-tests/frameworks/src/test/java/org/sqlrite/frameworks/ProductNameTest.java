package org.sqlrite.frameworks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import kotlin.Unit;
import net.javacrumbs.shedlock.core.LockConfiguration;
import net.javacrumbs.shedlock.core.LockProvider;
import net.javacrumbs.shedlock.core.SimpleLock;
import net.javacrumbs.shedlock.provider.jdbctemplate.JdbcTemplateLockProvider;
import net.javacrumbs.shedlock.provider.sql.DatabaseProduct;
import org.eclipse.persistence.jpa.PersistenceProvider;
import org.jetbrains.exposed.v1.core.Table;
import org.jetbrains.exposed.v1.jdbc.Database;
import org.jetbrains.exposed.v1.jdbc.ExposedConnectionImpl;
import org.jetbrains.exposed.v1.jdbc.QueriesKt;
import org.jetbrains.exposed.v1.jdbc.SchemaUtils;
import org.jetbrains.exposed.v1.jdbc.transactions.TransactionManager;
import org.jetbrains.exposed.v1.jdbc.transactions.TransactionsKt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.sqlrite.jdbc.SqlriteDataSource;

/** Libraries that choose their SQL from a closed list of product names, under {@code product_name=sqlite}. */
class ProductNameTest extends FileFixture {
    @Entity(name = "Gadget")
    public static class Gadget {
        @Id
        @GeneratedValue
        Long id;

        String name;
    }

    /** ShedLock's list lacks SQLite too, so to use the database's clock it has to be told to write H2's SQL. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void shedLockLocks(boolean byDatabaseClock) throws SQLException {
        run(
                "CREATE TABLE shedlock (name VARCHAR(64) PRIMARY KEY, lock_until TIMESTAMP NOT NULL, locked_at TIMESTAMP NOT NULL, locked_by VARCHAR(255) NOT NULL)");
        var settings = JdbcTemplateLockProvider.Configuration.builder().withJdbcTemplate(new JdbcTemplate(source()));
        LockProvider locks = new JdbcTemplateLockProvider((byDatabaseClock
                        ? settings.withDatabaseProduct(DatabaseProduct.H2).usingDbTime()
                        : settings)
                .build());
        LockConfiguration job = new LockConfiguration(Instant.now(), "job", Duration.ofHours(1), Duration.ZERO);
        SimpleLock held = locks.lock(job).orElseThrow();
        assertEquals(Optional.empty(), locks.lock(job));
        held.unlock();
        assertTrue(locks.lock(job).isPresent());
    }

    @Test
    void exposedCreatesWritesAndReads() throws SQLException {
        Table cities = new Table("cities");
        var name = cities.varchar("name", 20, null);
        Database database = Database.Companion.connect(
                source(),
                connection -> Unit.INSTANCE,
                null,
                new ExposedConnectionImpl(),
                db -> new TransactionManager(db, null));
        long count = TransactionsKt.transaction(database, null, null, transaction -> {
            SchemaUtils.INSTANCE.create(new Table[] {cities}, false);
            QueriesKt.insert(cities, (table, row) -> {
                row.set(name, "York");
                return Unit.INSTANCE;
            });
            return QueriesKt.selectAll(cities).count();
        });
        assertEquals(1, count);
        assertEquals(List.of("York"), query("SELECT name FROM cities"));
    }

    @Test
    void eclipseLinkCreatesWritesAndReads() {
        LocalContainerEntityManagerFactoryBean unit = new LocalContainerEntityManagerFactoryBean();
        unit.setDataSource(source());
        unit.setPersistenceProviderClass(PersistenceProvider.class);
        unit.setManagedTypes(PersistenceManagedTypes.of(Gadget.class.getName()));
        unit.setJpaPropertyMap(Map.of("eclipselink.weaving", "false", "eclipselink.ddl-generation", "create-tables"));
        unit.afterPropertiesSet();
        try (EntityManagerFactory factory = unit.getObject();
                EntityManager entities = factory.createEntityManager()) {
            Gadget gadget = new Gadget();
            gadget.name = "lamp";
            entities.getTransaction().begin();
            entities.persist(gadget);
            entities.getTransaction().commit();
            assertEquals(
                    List.of("LAMP"),
                    entities.createQuery("select upper(g.name) from Gadget g", String.class)
                            .setMaxResults(1)
                            .getResultList());
        }
    }

    private SqlriteDataSource source() {
        SqlriteDataSource source = new SqlriteDataSource();
        source.setUrl(url() + "?product_name=sqlite");
        return source;
    }
}
