package org.sqlrite.frameworks.slices;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import javax.sql.DataSource;
import org.jooq.DSLContext;
import org.jooq.SQLDialect;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.data.jdbc.core.JdbcAggregateTemplate;
import org.springframework.jdbc.core.ConnectionCallback;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.TestPropertySource;
import org.springframework.transaction.annotation.Transactional;

/** What each of Boot's test slices must be able to do. The application's URL names a file that cannot be opened. */
public final class Slices {
    private Slices() {}

    @Configuration
    @AutoConfigurationPackage
    static class Application {}

    static class WithoutH2 implements ApplicationContextInitializer<ConfigurableApplicationContext> {
        @Override
        public void initialize(ConfigurableApplicationContext context) {
            context.setClassLoader(new FilteredClassLoader("org.h2"));
        }
    }

    @Entity(name = "Widget")
    static class Widget {
        @Id
        @GeneratedValue
        Long id;
    }

    record Note(@org.springframework.data.annotation.Id Long id, String body) {}

    @ContextConfiguration(classes = Application.class)
    @TestPropertySource(
            properties = {
                "spring.datasource.url=jdbc:sqlrite:/missing/app.sqlrite?dialect=standard&mode=rw",
                "spring.flyway.enabled=false",
                "spring.liquibase.enabled=false"
            })
    @Transactional // A slice's own does not reach the methods that it inherits.
    abstract static class Slice {
        JdbcTemplate jdbc;

        @Autowired
        void connect(DataSource source) {
            jdbc = new JdbcTemplate(source);
        }

        String url() {
            return jdbc.execute((ConnectionCallback<String>)
                    connection -> connection.getMetaData().getURL());
        }
    }

    /** What holds in every slice of a project that has no other embedded database. */
    @ContextConfiguration(initializers = WithoutH2.class)
    public abstract static class OnJdbc extends Slice {
        @Test
        void hasADatabaseOfItsOwnInTheApplicationsDialect() {
            assertTrue(url().startsWith("jdbc:sqlrite:mem:"), url());
            assertEquals("standard", jdbc.queryForObject("PRAGMA dialect", String.class));
            assertEquals(0, jdbc.queryForObject("SELECT count(*) FROM note", Integer.class));
        }
    }

    /** A project that has H2 as well. */
    public abstract static class BesideH2 extends Slice {
        @Test
        void anotherEmbeddedDatabaseKeepsItsPlace() {
            assertTrue(url().startsWith("jdbc:h2:mem:"), url());
        }
    }

    /** The slice of Spring Data JPA. */
    public abstract static class OnJpa extends OnJdbc {
        @Autowired
        EntityManager entities;

        @Test
        void entitiesHaveTheirTables() {
            entities.persist(new Widget());
            entities.flush();
            assertEquals(1, jdbc.queryForObject("SELECT id FROM widget", Integer.class));
        }
    }

    /** The slice of Spring Data JDBC. */
    public abstract static class OnDataJdbc extends OnJdbc {
        @Autowired
        JdbcAggregateTemplate aggregates;

        @Test
        void aggregatesAreSaved() {
            Note saved = aggregates.save(new Note(null, "a"));
            assertEquals(saved, aggregates.findById(saved.id(), Note.class));
        }
    }

    /** The slice of jOOQ. */
    public abstract static class OnJooq extends OnJdbc {
        @Autowired
        DSLContext sql;

        @Test
        void jooqHasItsDialect() {
            assertEquals(SQLDialect.SQLITE, sql.dialect());
            assertEquals(1, sql.selectOne().fetchOne().value1());
        }
    }
}
