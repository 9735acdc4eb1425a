package org.sqlrite.frameworks;

import static org.jooq.impl.DSL.count;
import static org.jooq.impl.DSL.excluded;
import static org.jooq.impl.DSL.field;
import static org.jooq.impl.DSL.foreignKey;
import static org.jooq.impl.DSL.multiset;
import static org.jooq.impl.DSL.name;
import static org.jooq.impl.DSL.select;
import static org.jooq.impl.DSL.table;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.File;
import java.math.BigDecimal;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import javax.tools.ToolProvider;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.Record;
import org.jooq.Record1;
import org.jooq.SQLDialect;
import org.jooq.Table;
import org.jooq.codegen.GenerationTool;
import org.jooq.exception.IntegrityConstraintViolationException;
import org.jooq.impl.DSL;
import org.jooq.impl.SQLDataType;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class JooqTest extends FileFixture {
    private static final Table<Record> AUTHOR = table(name("author"));
    private static final Field<Long> ID = field(name("author", "id"), SQLDataType.BIGINT.identity(true));
    private static final Field<String> NAME =
            field(name("author", "name"), SQLDataType.VARCHAR(40).notNull());
    private static final Field<LocalDate> BORN = field(name("author", "born"), SQLDataType.LOCALDATE);
    private static final Table<Record> BOOK = table(name("book"));
    private static final Field<Long> WRITER = field(name("book", "writer"), SQLDataType.BIGINT);
    private static final Field<String> TITLE = field(name("book", "title"), SQLDataType.VARCHAR);
    private static final Field<BigDecimal> PRICE = field(name("book", "price"), SQLDataType.DECIMAL(20, 2));
    private static final Field<LocalDateTime> SOLD = field(name("book", "sold"), SQLDataType.LOCALDATETIME);

    private Connection db;
    private DSLContext sql;

    @BeforeEach
    void createTables() throws SQLException {
        db = DriverManager.getConnection(url());
        sql = DSL.using(db, SQLDialect.SQLITE);
        sql.createTable(AUTHOR)
                .columns(ID, NAME, BORN)
                .primaryKey(ID)
                .unique(NAME)
                .execute();
        sql.createTable(BOOK)
                .columns(WRITER, TITLE, PRICE, SOLD)
                .constraint(foreignKey(WRITER).references(AUTHOR, ID))
                .execute();
        sql.createIndex("book_title").on(BOOK, TITLE).execute();
        sql.insertInto(AUTHOR, NAME).values("Ada").values("Grace").execute();
    }

    @AfterEach
    void close() throws SQLException {
        db.close();
    }

    @Test
    void returningGivesTheWrittenRows() {
        assertEquals(
                3L,
                sql.insertInto(AUTHOR, NAME)
                        .values("Edsger")
                        .returningResult(ID)
                        .fetchSingle()
                        .value1());
        assertEquals(
                List.of("Grace!"),
                sql.update(AUTHOR)
                        .set(NAME, NAME.concat("!"))
                        .where(ID.eq(2L))
                        .returningResult(NAME)
                        .fetch(NAME));
        assertEquals(
                List.of(3L),
                sql.deleteFrom(AUTHOR).where(ID.gt(2L)).returningResult(ID).fetch(ID));
    }

    @Test
    void anUpsertUpdatesOrPassesOver() {
        LocalDate born = LocalDate.of(1815, 12, 10);
        sql.insertInto(AUTHOR, NAME, BORN)
                .values("Ada", born)
                .onConflict(NAME)
                .doUpdate()
                .set(BORN, excluded(BORN))
                .execute();
        assertEquals(
                0,
                sql.insertInto(AUTHOR, NAME)
                        .values("Ada")
                        .onDuplicateKeyIgnore()
                        .execute());
        assertEquals(born, sql.select(BORN).from(AUTHOR).where(NAME.eq("Ada")).fetchSingle(BORN));
        assertThrows(
                IntegrityConstraintViolationException.class,
                () -> sql.insertInto(AUTHOR, NAME).values("Ada").execute());
    }

    @Test
    void batchedRowsComeBackExactlyAndNestInAMultiset() {
        BigDecimal price = new BigDecimal("123456789012345678.90");
        LocalDateTime sold = LocalDateTime.parse("2024-02-29T23:59:58.123");
        int[] counts = sql.batch(
                        sql.insertInto(BOOK, WRITER, TITLE, PRICE, SOLD).values((Long) null, null, null, null))
                .bind(1L, "Notes", price, sold)
                .bind(1L, "\"Sketch\"", BigDecimal.ONE, null)
                .execute();
        assertArrayEquals(new int[] {1, 1}, counts);
        assertEquals(
                List.of(price, sold),
                sql.select(PRICE, SOLD)
                        .from(BOOK)
                        .orderBy(PRICE.desc())
                        .limit(1)
                        .fetchSingle()
                        .intoList());
        assertEquals(
                Map.of("Ada", 2, "Grace", 0),
                sql.select(NAME, count(TITLE))
                        .from(AUTHOR)
                        .leftJoin(BOOK)
                        .on(WRITER.eq(ID))
                        .groupBy(NAME)
                        .fetchMap(NAME, count(TITLE)));

        Field<List<String>> titles = multiset(
                        select(TITLE).from(BOOK).where(WRITER.eq(ID)).orderBy(TITLE))
                .convertFrom(rows -> rows.map(Record1::value1));
        assertEquals(
                List.of(List.of("\"Sketch\"", "Notes"), List.of()),
                sql.select(titles).from(AUTHOR).orderBy(ID).fetch(titles));
    }

    @Test
    void aNestedTransactionRollsBackAlone() throws SQLException {
        sql.transaction(outer -> {
            outer.dsl().insertInto(AUTHOR, NAME).values("kept").execute();
            assertThrows(
                    IntegrityConstraintViolationException.class,
                    () -> outer.dsl().transaction(inner -> {
                        inner.dsl().insertInto(AUTHOR, NAME).values("lost").execute();
                        inner.dsl().insertInto(BOOK, WRITER).values(99L).execute();
                    }));
        });
        assertEquals(List.of("kept"), query("SELECT name FROM author WHERE id > 2"));
    }

    @Test
    void codeGeneratedFromALiveFileCompilesAndRuns() throws Exception {
        run("CREATE VIEW names AS SELECT name FROM author");
        GenerationTool.generate("""
                <configuration>
                  <jdbc><driver>org.sqlrite.jdbc.SqlriteDriver</driver><url>%s</url></jdbc>
                  <generator>
                    <database><name>org.jooq.meta.sqlite.SQLiteDatabase</name></database>
                    <target><packageName>library</packageName><directory>%s</directory></target>
                  </generator>
                </configuration>""".formatted(url(), folder));
        Files.writeString(folder.resolve("Use.java"), """
                import static library.Tables.*;

                public class Use {
                    public static Object run(org.jooq.DSLContext sql) {
                        var author = sql.newRecord(AUTHOR);
                        author.setName("Edsger");
                        author.setBorn(java.time.LocalDate.of(1930, 5, 11));
                        author.store();
                        sql.insertInto(BOOK).set(BOOK.WRITER, author.getId().longValue()).execute();
                        return java.util.List.of(
                                author.getId().longValue(),
                                sql.select(BOOK.author().BORN).from(BOOK).fetchSingle().value1().getYear(),
                                sql.fetchCount(NAMES),
                                AUTHOR.getUniqueKeys().size(),
                                BOOK.getIndexes().get(0).getName());
                    }
                }""");
        String classPath = System.getProperty("java.class.path") + File.pathSeparator + folder;
        assertEquals(
                0,
                ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-proc:none",
                                "-cp",
                                classPath,
                                folder.resolve("Use.java").toString()));
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            assertEquals(
                    List.of(3L, 1930, 3, 1, "book_title"),
                    loader.loadClass("Use").getMethod("run", DSLContext.class).invoke(null, sql));
        }
    }
}
