package org.sqlrite.frameworks.hibernate;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;

import jakarta.persistence.LockModeType;
import jakarta.persistence.LockTimeoutException;
import jakarta.persistence.OptimisticLockException;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;
import org.hibernate.dialect.H2Dialect;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.exception.ConstraintViolationException;
import org.hibernate.tool.schema.spi.SchemaManagementException;
import org.junit.jupiter.api.Test;
import org.sqlrite.frameworks.FileFixture;
import org.sqlrite.frameworks.hibernate.Model.Author;
import org.sqlrite.frameworks.hibernate.Model.Book;
import org.sqlrite.frameworks.hibernate.Model.Kiosk;
import org.sqlrite.frameworks.hibernate.Model.Label;
import org.sqlrite.frameworks.hibernate.Model.Values;

class HibernateTest extends FileFixture {
    @Test
    void aCreatedSchemaHasItsKeysAndValidates() throws SQLException {
        withLibrary().close();
        assertKeysHold();
        List<String> schema = query("SELECT sql FROM sqlite_master");
        open(url(), "validate").close();
        open(url(), "update").close();
        assertEquals(schema, query("SELECT sql FROM sqlite_master"));
        open(url(), "create-drop").close();
        assertEquals(
                List.of(),
                objects().stream().filter(name -> !name.matches("hte?_.*")).toList());
    }

    @Test
    void updateCompletesAHandWrittenSchema() throws SQLException {
        run("""
                CREATE TABLE Author (id INTEGER PRIMARY KEY, version INT);
                CREATE TABLE Book (id UUID PRIMARY KEY, title TEXT);
                CREATE TABLE AllValues (id INTEGER PRIMARY KEY, story TEXT, photo BYTEA, ratio REAL, seen DATETIME)""");
        assertThrows(SchemaManagementException.class, () -> open(url(), "validate"));
        try (SessionFactory factory = open(url(), "update")) {
            addLibrary(factory);
        }
        open(url(), "validate").close();
        assertKeysHold();
    }

    @Test
    void valuesComeBackExactly() {
        Values values = new Values();
        values.story = "é".repeat(50_000);
        values.photo = new byte[] {0, -1, 7};
        values.amount = new BigDecimal("12345678901234567890.0123456789");
        values.flag = true;
        values.ratio = 0.1f;
        values.weekday = DayOfWeek.FRIDAY;
        values.born = LocalDate.of(1815, 12, 10);
        values.alarm = LocalTime.of(6, 30, 15);
        values.seen = LocalDateTime.parse("2024-02-29T23:59:58.123456");
        values.sent = Instant.parse("2024-10-27T00:30:00.5Z");
        values.paid = OffsetDateTime.parse("2024-02-29T10:00+05:45");
        values.span = Duration.ofMillis(1500);
        try (SessionFactory factory = open(url(), "create")) {
            factory.inTransaction(session -> session.persist(values));
            assertEquals(
                    values.all(),
                    factory.fromSession(
                            session -> session.find(Values.class, values.id).all()));
            Map<String, Object> answers = new LinkedHashMap<>();
            answers.put("year(born)", 1815);
            answers.put("extract(day of week from seen)", 5);
            answers.put("extract(day of year from seen)", 60);
            answers.put("extract(day of month from seen)", 29);
            answers.put("born + 1 month", LocalDate.of(1816, 1, 10));
            answers.put("seen + span", LocalDateTime.parse("2024-02-29T23:59:59.623456"));
            answers.put("seen - 2 * span", LocalDateTime.parse("2024-02-29T23:59:55.123456"));
            answers.put("seen + 2 * (3 second)", LocalDateTime.parse("2024-03-01T00:00:04.123456"));
            answers.put("seen - 1 hour", LocalDateTime.parse("2024-02-29T22:59:58.123456"));
            answers.put("seen + (date 1815-12-12 - born)", LocalDateTime.parse("2024-03-02T23:59:58.123456"));
            answers.put("date 1815-12-12 - born", Duration.ofDays(2));
            answers.put("seen + (year(born) - 1814) second", LocalDateTime.parse("2024-02-29T23:59:59.123456"));
            answers.put("sent - 1 day", Instant.parse("2024-10-26T00:30:00.5Z"));
            answers.put("floor(second(seen))", 58f);
            answers.put("(date 1815-12-25 - born) by day", 15L);
            answers.put("cast(seen as LocalDate)", LocalDate.of(2024, 2, 29));
            answers.put("sent < current_instant and seen < local datetime and born < current_date", true);
            answers.put("seen > datetime 2024-02-29 23:59:58", true);
            answers.put("max(amount)", values.amount);
            answers.put("max(sent)", values.sent);
            assertAll(answers.keySet().stream()
                    .map(hql -> () -> assertEquals(
                            List.of(answers.get(hql)), list(factory, "select " + hql + " from AllValues"), hql)));
        }
    }

    @Test
    void queriesJoinPageAndChangeInBulk() throws SQLException {
        try (SessionFactory factory = withLibrary()) {
            Map<String, List<?>> answers = new LinkedHashMap<>();
            answers.put("select title from Book b join b.labels l where l.text = 'first'", List.of("A"));
            answers.put("select size(books) from Author order by name", List.of(3, 0));
            answers.put("select sum(price) from Book", List.of(new BigDecimal("6.60")));
            answers.put("select title from Book order by title offset 2", List.of("C"));
            answers.put("select title from Book where price >= all (select price from Book)", List.of("C"));
            answers.put(
                    "select title from Book where price > any (select price from Book) order by 1", List.of("B", "C"));
            answers.put(
                    "select name from Author a where 2 < all (select price from Book where author = a)",
                    List.of("Grace"));
            answers.put(
                    "select concat(upper(name), '-', mod(id, 2), locate('a', name)) from Author where name ilike 'ADA'",
                    List.of("ADA-13"));
            answers.put("select listagg(title, '') within group (order by title desc) from Book", List.of("CBA"));
            answers.put("select rank() over (order by price desc) from Book order by title", List.of(3L, 2L, 1L));
            answers.put("select t.n from (select name as n from Author) t order by 1", List.of("Ada", "Grace"));
            answers.put(
                    "(select title from Book order by title limit 1) union all (select name from Author order by name limit 1)",
                    List.of("A", "Ada"));
            answers.forEach((hql, answer) -> assertEquals(answer, list(factory, hql), hql));

            factory.inTransaction(session -> {
                assertEquals(
                        List.of("B"),
                        session.createQuery("select title from Book order by title", String.class)
                                .setFirstResult(1)
                                .setMaxResults(1)
                                .list());
                assertEquals(
                        List.of("C"),
                        session.createNativeQuery("select title from Book order by title", String.class)
                                .setFirstResult(2)
                                .list());
                session.persist(new Kiosk());
                assertEquals(1, change(session, "update Kiosk set town = 'York', windows = 2"));
                assertEquals(3, change(session, "update Book b set price = price * 2 where b.author.name = 'Ada'"));
                assertEquals(1, change(session, "delete Book where title = 'A'"));
                assertEquals(2, change(session, "insert Author (name, version) select title, 0 from Book"));
                assertEquals(
                        1,
                        change(
                                session,
                                "insert Author (name, version) values ('Ada', 7) on conflict (name) do update set version = excluded.version"));
            });
        }
        assertEquals(List.of("York|2"), query("SELECT town, windows FROM Shop JOIN Kiosk USING (id)"));
        assertEquals(
                List.of("4.40|7", "6.60|7"),
                query("SELECT price, version FROM Book JOIN Author a ON a.id = author_id ORDER BY 1"));
    }

    @Test
    void conflictsRaiseTheirOwnExceptions() {
        try (SessionFactory factory = withLibrary()) {
            ConstraintViolationException duplicate = assertThrows(
                    ConstraintViolationException.class,
                    () -> factory.inTransaction(session -> session.persist(author("Ada"))));
            assertEquals(ConstraintViolationException.ConstraintKind.UNIQUE, duplicate.getKind());

            assertThrows(
                    OptimisticLockException.class,
                    () -> factory.inTransaction(session -> {
                        Author stale = session.find(Author.class, 1L);
                        factory.inTransaction(other -> other.find(Author.class, 1L).name = "first");
                        stale.name = "second";
                        session.flush();
                    }));

            Consumer<Session> lock = session -> session.find(Author.class, 1L, LockModeType.PESSIMISTIC_WRITE);
            factory.inTransaction(lock.andThen(
                    session -> assertThrows(LockTimeoutException.class, () -> factory.inTransaction(lock))));
            factory.inTransaction(lock);
        }
    }

    @Test
    void tableIdsCanBeDrawnAfterAWriteInEveryMode() throws SQLException {
        Consumer<Session> writeThenDraw = session -> {
            session.persist(author("Ada"));
            session.persist(new Label());
        };
        for (String mode : List.of("writers=serial", "writers=parallel", "journal_mode=mvcc")) {
            try (SessionFactory factory = open(url() + "?" + mode, "create")) {
                factory.inTransaction(writeThenDraw);
            }
            assertEquals(List.of("Ada|1"), query("SELECT name, Label.id FROM Author, Label"));
        }
    }

    @Test
    void lockedRowsCanBeSkippedOrRefusedAtOnce() {
        try (SessionFactory factory = open(url() + "?writers=parallel&busy_timeout=600000", "create")) {
            factory.inTransaction(session -> List.of("Ada", "Bo").forEach(name -> session.persist(author(name))));
            BiFunction<Session, Integer, String> next =
                    (session, timeout) -> session.createQuery("from Author order by name", Author.class)
                            .setLockMode(LockModeType.PESSIMISTIC_WRITE)
                            .setHint("jakarta.persistence.lock.timeout", timeout)
                            .setMaxResults(1)
                            .getSingleResult()
                            .name;
            factory.inTransaction(session -> {
                assertEquals("Ada", next.apply(session, -2));
                assertEquals("Bo", factory.fromTransaction(other -> next.apply(other, -2)));
                assertThrows(LockTimeoutException.class, () -> factory.fromTransaction(other -> next.apply(other, 0)));
            });
        }
    }

    @Test
    void anotherDatabaseKeepsItsDialect() {
        try (SessionFactory factory = new Configuration()
                .setProperty("hibernate.connection.url", "jdbc:h2:mem:")
                .buildSessionFactory()) {
            assertInstanceOf(
                    H2Dialect.class,
                    factory.unwrap(SessionFactoryImplementor.class)
                            .getJdbcServices()
                            .getDialect());
        }
    }

    private void assertKeysHold() {
        assertEquals("23503", failure("DELETE FROM Author"));
        assertEquals("23503", failure("DELETE FROM Label"));
        assertEquals("23505", failure("UPDATE Author SET name = 'same'"));
        assertEquals("23505", failure("UPDATE Book SET title = 'same'"));
    }

    private static SessionFactory open(String url, String schemaAction) {
        Configuration configuration = new Configuration()
                .setProperty("hibernate.connection.url", url)
                .setProperty("hibernate.connection.busy_timeout", "50")
                .setProperty("hibernate.hbm2ddl.auto", schemaAction)
                .setProperty("hibernate.hbm2ddl.halt_on_error", "true")
                .setProperty("hibernate.jdbc.batch_size", "10");
        Model.ENTITIES.forEach(configuration::addAnnotatedClass);
        return configuration.buildSessionFactory();
    }

    private SessionFactory withLibrary() {
        SessionFactory factory = open(url(), "create");
        addLibrary(factory);
        return factory;
    }

    private static void addLibrary(SessionFactory factory) {
        Label label = new Label();
        label.text = "first";
        Author ada = author("Ada");
        for (String title : List.of("A", "B", "C")) {
            Book book = new Book();
            book.title = title;
            book.author = ada;
            ada.books.add(book);
            book.price = BigDecimal.valueOf(110L * ada.books.size(), 2);
        }
        ada.books.get(0).labels.add(label);
        factory.inTransaction(session -> List.of(label, ada, author("Grace")).forEach(session::persist));
    }

    private static Author author(String name) {
        Author author = new Author();
        author.name = name;
        return author;
    }

    private static List<Object> list(SessionFactory factory, String hql) {
        return factory.fromSession(
                session -> session.createQuery(hql, Object.class).list());
    }

    private static int change(Session session, String hql) {
        return session.createMutationQuery(hql).executeUpdate();
    }
}
