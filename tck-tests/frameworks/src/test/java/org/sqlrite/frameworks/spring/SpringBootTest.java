package org.sqlrite.frameworks.spring;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.zaxxer.hikari.HikariDataSource;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jooq.DSLContext;
import org.jooq.SQLDialect;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.dao.PessimisticLockingFailureException;
import org.springframework.dao.QueryTimeoutException;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Sort;
import org.springframework.jdbc.BadSqlGrammarException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.core.simple.SimpleJdbcInsert;
import org.springframework.jdbc.support.GeneratedKeyHolder;
import org.springframework.jdbc.support.KeyHolder;
import org.sqlrite.frameworks.FileFixture;
import org.sqlrite.frameworks.spring.Shop.Customer;
import org.sqlrite.frameworks.spring.Shop.Customers;
import org.sqlrite.frameworks.spring.Shop.Line;
import org.sqlrite.frameworks.spring.Shop.Purchase;
import org.sqlrite.frameworks.spring.Shop.Purchases;
import org.sqlrite.frameworks.spring.Shop.Transactions;

/** H2 is on the class path throughout, and Boot would choose its driver if left alone. */
class SpringBootTest extends FileFixture {
    /** The class path has every starter at once, so each application turns off those that it does not use. */
    private static final List<String> UNUSED = List.of(
            "spring.flyway.enabled=false",
            "spring.liquibase.enabled=false",
            "spring.data.jdbc.repositories.enabled=false",
            "spring.data.jpa.repositories.enabled=false",
            "spring.batch.jdbc.initialize-schema=never",
            "spring.integration.jdbc.initialize-schema=never",
            "spring.main.web-application-type=none",
            "spring.main.banner-mode=off");

    static final String NO_JPA = "--spring.autoconfigure.exclude="
            + "org.springframework.boot.autoconfigure.orm.jpa.HibernateJpaAutoConfiguration,"
            + "org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration";

    private static ConfigurableApplicationContext shop;
    private static JdbcTemplate jdbc;
    private static Transactions in;

    @BeforeAll
    static void startShop() {
        shop = start(
                Shop.OnJdbc.class,
                "jdbc:sqlrite:mem:shop?busy_timeout=50",
                NO_JPA,
                "--spring.data.jdbc.repositories.enabled=true");
        jdbc = shop.getBean(JdbcTemplate.class);
        in = shop.getBean(Transactions.class);
    }

    @AfterAll
    static void stopShop() {
        shop.close();
    }

    @BeforeEach
    void empty() {
        jdbc.execute("DELETE FROM line; DELETE FROM purchase; DELETE FROM note");
    }

    @Test
    void templatesGiveKeysAndRows() {
        record Note(long id, String body) {}
        long first = new SimpleJdbcInsert(jdbc)
                .withTableName("note")
                .usingGeneratedKeyColumns("id")
                .executeAndReturnKey(Map.of("body", "a"))
                .longValue();
        JdbcClient client = shop.getBean(JdbcClient.class);
        KeyHolder key = new GeneratedKeyHolder();
        client.sql("INSERT INTO note (body) VALUES (:body)").param("body", "b").update(key);
        assertEquals(first + 1, key.getKeyAs(Long.class));
        assertArrayEquals(
                new int[] {1, 1},
                jdbc.batchUpdate(
                        "INSERT INTO note (body) VALUES (?)", List.of(new Object[] {"c"}, new Object[] {"d"})));
        assertEquals(
                List.of(new Note(first, "a"), new Note(first + 3, "d")),
                client.sql("SELECT * FROM note WHERE body IN (:bodies) ORDER BY id")
                        .param("bodies", List.of("a", "d"))
                        .query(Note.class)
                        .list());
    }

    @Test
    void errorsAreTranslated() {
        add("a");
        assertThrows(DuplicateKeyException.class, () -> add("a"));
        assertThrows(
                DuplicateKeyException.class,
                () -> jdbc.batchUpdate(
                        "INSERT INTO note (body) VALUES (?)", List.of(new Object[] {"b"}, new Object[] {"a"})));
        for (String sql : List.of(
                "INSERT INTO note (body) VALUES (NULL)",
                "INSERT INTO line (purchase) VALUES (-1)",
                "INSERT INTO note VALUES ('x', 'y')")) {
            assertEquals(
                    DataIntegrityViolationException.class,
                    assertThrows(DataAccessException.class, () -> jdbc.update(sql))
                            .getClass());
        }
        assertThrows(BadSqlGrammarException.class, () -> jdbc.execute("SELECT * FROM missing"));
        JdbcTemplate hurried = new JdbcTemplate(jdbc.getDataSource());
        hurried.setQueryTimeout(1);
        assertThrows(
                QueryTimeoutException.class,
                () -> hurried.queryForList("SELECT count(*) FROM generate_series(1, 1e15) WHERE value < random()"));
    }

    @Test
    void aReadOnlyTransactionRefusesWrites() {
        add("a");
        in.readOnly(() -> assertEquals(List.of("a"), notes()));
        DataAccessException refusal = assertThrows(DataAccessException.class, () -> in.readOnly(() -> add("b")));
        assertEquals("25006", ((SQLException) refusal.getCause()).getSQLState());
        in.required(() -> add("c"));
        assertEquals(List.of("a", "c"), notes());
    }

    @Test
    void aNestedTransactionRollsBackAlone() {
        in.required(() -> {
            add("a");
            assertThrows(DuplicateKeyException.class, () -> in.nested(() -> add("lost", "a")));
            in.nested(() -> add("b"));
        });
        assertEquals(List.of("a", "b"), notes());
    }

    @Test
    void aNewTransactionCommitsAloneUnlessItNeedsWhatTheOuterOneHasWritten() {
        assertThrows(
                PessimisticLockingFailureException.class,
                () -> in.required(() -> {
                    assertEquals(List.of(), notes());
                    in.requiresNew(() -> add("kept"));
                    add("lost");
                    in.requiresNew(() -> add("kept too"));
                    in.requiresNew(() -> add("lost"));
                }));
        assertEquals(List.of("kept", "kept too"), notes());
    }

    @Test
    void underMvccANewTransactionCommitsInsideOneThatHasWritten() throws SQLException {
        try (ConfigurableApplicationContext app = start(
                Shop.OnJdbc.class,
                url() + "?journal_mode=mvcc",
                NO_JPA,
                "--spring.data.jdbc.repositories.enabled=true",
                "--spring.sql.init.mode=always")) {
            Transactions transactions = app.getBean(Transactions.class);
            JdbcTemplate template = app.getBean(JdbcTemplate.class);
            transactions.required(() -> {
                template.update("INSERT INTO note (body) VALUES ('outer')");
                transactions.requiresNew(() -> template.update("INSERT INTO note (body) VALUES ('inner')"));
            });
        }
        assertEquals(List.of("inner", "outer"), query("SELECT body FROM note ORDER BY body"));
    }

    @Test
    void springDataJdbcSavesAggregatesAndPages() {
        Purchases purchases = shop.getBean(Purchases.class);
        List<Line> lines = List.of(new Line("ink", new BigDecimal("1.10")), new Line("pen", new BigDecimal("20.00")));
        List<Purchase> saved = purchases.saveAll(Stream.of("a_1", "a_2", "a_3", "ab")
                .map(buyer -> new Purchase(
                        null,
                        null,
                        buyer,
                        true,
                        UUID.randomUUID(),
                        LocalDate.of(2024, 2, 29),
                        LocalDateTime.parse("2024-02-29T23:59:58.123"),
                        Instant.parse("2024-06-01T12:00:00Z"),
                        lines))
                .toList());
        assertEquals(saved, purchases.findAll());

        Page<Purchase> page = purchases.findByBuyerStartingWithAndPaidTrue(
                "a_", PageRequest.of(1, 2, Sort.by("buyer").descending()));
        assertEquals(List.of(saved.get(0)), page.getContent());
        assertEquals(3, page.getTotalElements());

        in.required(() -> purchases.save(purchases.findFirstByBuyer("ab")));
        assertThrows(OptimisticLockingFailureException.class, () -> purchases.save(saved.get(3)));
        purchases.deleteById(saved.get(0).id());
        assertFalse(purchases.existsById(saved.get(0).id()));
        assertEquals(6, jdbc.queryForObject("SELECT count(*) FROM line", Integer.class));
    }

    @Test
    void springDataJpaPagesOverASchemaFromFlyway() throws SQLException {
        try (ConfigurableApplicationContext app = start(
                Shop.OnJpa.class,
                url(),
                "--spring.flyway.enabled=true",
                "--spring.flyway.url=" + url(),
                "--spring.jpa.hibernate.ddl-auto=validate")) {
            Customers customers = app.getBean(Customers.class);
            Consumer<String> add = name -> {
                Customer customer = new Customer();
                customer.name = name;
                customers.save(customer);
            };
            List.of("Ada", "Barbara", "Edsger", "Grace").forEach(add);
            Page<Customer> page = customers.findByNameContainingIgnoreCase("A", PageRequest.of(1, 1, Sort.by("name")));
            assertEquals(List.of("Barbara"), page.map(customer -> customer.name).getContent());
            assertEquals(3, page.getTotalElements());
            assertThrows(DataIntegrityViolationException.class, () -> add.accept("Ada"));
        }
        assertEquals(
                List.of("customer", "flyway_schema_history"), objects(), "schema.sql is not run on a file unasked");
    }

    @Test
    void liquibaseRunsAtStartUp() throws SQLException {
        start(
                        Shop.Bare.class,
                        url(),
                        NO_JPA,
                        "--spring.liquibase.enabled=true",
                        "--spring.liquibase.url=" + url(),
                        "--spring.liquibase.change-log=classpath:liquibase/library.yaml")
                .close();
        assertEquals(List.of("Notes"), query("SELECT name FROM titles"));
    }

    @Test
    void jooqGetsTheSqliteDialect() {
        DSLContext sql = shop.getBean(DSLContext.class);
        assertEquals(SQLDialect.SQLITE, sql.dialect());
        add("a");
        assertThrows(DuplicateKeyException.class, () -> sql.execute("INSERT INTO note (body) VALUES ('a')"));
    }

    @Test
    void whatTheApplicationSetsWins() {
        try (ConfigurableApplicationContext app = new SpringApplicationBuilder(Shop.Bare.class)
                .properties(UNUSED.toArray(String[]::new))
                .properties("spring.datasource.url=jdbc:sqlrite:mem:bare", "spring.sql.init.mode=never")
                .run(NO_JPA)) {
            assertEquals(List.of(), app.getBean(JdbcTemplate.class).queryForList("SELECT name FROM sqlite_master"));
        }
    }

    @Test
    void anotherDatabaseIsLeftAlone() {
        try (ConfigurableApplicationContext app =
                start(Shop.Bare.class, "jdbc:h2:mem:", NO_JPA, "--spring.sql.init.mode=never")) {
            assertEquals("org.h2.Driver", app.getBean(HikariDataSource.class).getDriverClassName());
            assertEquals(SQLDialect.H2, app.getBean(DSLContext.class).dialect());
        }
    }

    private static ConfigurableApplicationContext start(Class<?> application, String url, String... arguments) {
        return new SpringApplicationBuilder(application)
                .properties(UNUSED.toArray(String[]::new))
                .properties("spring.datasource.url=" + url)
                .run(arguments);
    }

    private static void add(String... bodies) {
        for (String body : bodies) {
            jdbc.update("INSERT INTO note (body) VALUES (?)", body);
        }
    }

    private static List<String> notes() {
        return jdbc.queryForList("SELECT body FROM note ORDER BY body", String.class);
    }
}
