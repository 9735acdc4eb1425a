package org.sqlrite.frameworks.hibernate;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;
import jakarta.persistence.UniqueConstraint;
import jakarta.persistence.Version;
import java.sql.SQLException;
import java.time.LocalDateTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hibernate.SessionFactory;
import org.hibernate.annotations.CurrentTimestamp;
import org.hibernate.cfg.Configuration;
import org.hibernate.exception.ConstraintViolationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.frameworks.FileFixture;

/** The functions, clauses and ids that Hibernate asks its dialect about, in both of the database's dialects. */
class DialectTest extends FileFixture {
    private static final LocalDateTime MADE = LocalDateTime.parse("2024-02-29T23:59:58.5");

    @Entity(name = "Part")
    @Table(uniqueConstraints = @UniqueConstraint(name = "one_name", columnNames = "name"))
    static class Part {
        @Id
        @GeneratedValue
        Long id;

        @Column(length = 8)
        String name;

        int size = 6;
        LocalDateTime made = MADE;

        @ManyToOne
        Part parent;

        @Version
        @CurrentTimestamp
        LocalDateTime changed;
    }

    @ParameterizedTest
    @ValueSource(strings = {"sqlite", "standard"})
    void functionsAndClausesGiveTheirAnswers(String dialect) {
        try (SessionFactory factory = open("?dialect=" + dialect, "create")) {
            factory.inTransaction(session -> {
                Part root = part("car", null);
                Part wheel = part("wheel", root);
                List.of(root, wheel, part("axle\\", root), part("bolt", wheel)).forEach(session::persist);
                root.parent = wheel;
            });
            Map<String, Object> ofRoot = new LinkedHashMap<>();
            ofRoot.put("trunc(made, month)", LocalDateTime.parse("2024-02-01T00:00"));
            ofRoot.put("trunc(1.789d, 2)", 1.78);
            ofRoot.put("format(made as 'dd/MM/yyyy HH:mm')", "29/02/2024 23:59");
            ofRoot.put("chr(65)", 'A');
            ofRoot.put("cast(size % 4 as String)", "2");
            ofRoot.put("bitand(size, 3) + bitor(size, 1) + bitxor(size, 2)", 13);
            ofRoot.put("extract(second from made)", 58.5f);
            ofRoot.put("cast(size as String) || cast(true as String)", "6true");
            ofRoot.put("cast('true' as Boolean)", true);
            ofRoot.put("cast(name as String(2))", "ca");
            Map<String, List<?>> answers = new LinkedHashMap<>();
            ofRoot.forEach((value, answer) ->
                    answers.put("select " + value + " from Part where name = 'car'", List.of(answer)));
            answers.put("select count(distinct (size, made)) from Part", List.of(1L));
            answers.put(
                    "select name from Part where (name, size) = any (select 'bolt', size from Part)", List.of("bolt"));
            answers.put("select name from Part where name like '%\\'", List.of("axle\\"));
            answers.put("select count(*) from Part where name like 'CAR'", List.of(dialect.equals("sqlite") ? 1L : 0L));
            answers.put("""
                    with tree as (select p.id as id, p.name as name from Part p where p.name = 'car'
                        union all select p.id as id, p.name as name from tree t join Part p on p.parent.id = t.id)
                    search depth first by name set place cycle id set looped
                    select t.name from tree t order by t.place""", List.of("car", "axle\\", "wheel", "bolt", "car"));
            assertAll(answers.keySet().stream()
                    .map(hql -> () -> assertEquals(
                            answers.get(hql),
                            factory.fromSession(session ->
                                    session.createQuery(hql, Object.class).list()),
                            hql)));
            factory.inTransaction(session -> {
                assertEquals(
                        1,
                        session.createMutationQuery(
                                        "update Part p join p.parent above set p.size = length(above.name) where p.name = 'bolt'")
                                .executeUpdate());
                assertEquals(
                        1,
                        session.createMutationQuery("delete Part p where p.size = 5")
                                .executeUpdate());
            });
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"sqlite", "standard", "standard&product_name=sqlite"})
    void idsComeFromASequenceAndVersionsFromTheClock(String dialect) throws SQLException {
        try (SessionFactory factory = open("?dialect=" + dialect, "create")) {
            // More than one allocation, so that ids are drawn after the transaction has written.
            factory.inTransaction(session -> IntStream.range(0, 120).forEach(i -> {
                session.persist(part("p" + i, null));
                session.flush();
            }));
            LocalDateTime first = factory.fromSession(session -> session.find(Part.class, 1L).changed);
            factory.inTransaction(session -> session.find(Part.class, 1L).size++);
            assertTrue(factory.fromSession(session -> session.find(Part.class, 1L).changed)
                    .isAfter(first));
            ConstraintViolationException duplicate = assertThrows(
                    ConstraintViolationException.class,
                    () -> factory.inTransaction(session -> session.persist(part("p0", null))));
            assertEquals("one_name", duplicate.getConstraintName());
        }
        open("", "validate").close();
        open("", "update").close();
        assertEquals(
                List.of("Part_SEQ|50"), query("SELECT sequence_name, increment FROM information_schema.sequences"));
        assertEquals(List.of("120|1"), query("SELECT max(id), max(length(changed)) > 19 FROM Part"));
        assertEquals(List.of("timestamp(6)"), query("SELECT type FROM pragma_table_info('Part') WHERE name = 'made'"));
    }

    @Test
    void aDatabaseThatHasIdTablesKeepsThem() throws SQLException {
        run("CREATE TABLE Part_SEQ (next_val BIGINT); INSERT INTO Part_SEQ VALUES (1051)");
        try (SessionFactory factory = open("", "update")) {
            factory.inTransaction(session -> session.persist(part("car", null)));
        }
        assertEquals(List.of("1002|1101"), query("SELECT id, next_val FROM Part, Part_SEQ"));
        assertEquals(List.of(), query("SELECT * FROM information_schema.sequences"));
    }

    private SessionFactory open(String options, String schemaAction) {
        return new Configuration()
                .setProperty("hibernate.connection.url", url() + options)
                .setProperty("hibernate.hbm2ddl.auto", schemaAction)
                .setProperty("hibernate.hbm2ddl.halt_on_error", "true")
                .addAnnotatedClass(Part.class)
                .buildSessionFactory();
    }

    private static Part part(String name, Part parent) {
        Part part = new Part();
        part.name = name;
        part.parent = parent;
        return part;
    }
}
