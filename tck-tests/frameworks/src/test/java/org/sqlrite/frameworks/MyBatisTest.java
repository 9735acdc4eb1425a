package org.sqlrite.frameworks;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringReader;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.ibatis.annotations.Insert;
import org.apache.ibatis.annotations.Options;
import org.apache.ibatis.annotations.Select;
import org.apache.ibatis.cursor.Cursor;
import org.apache.ibatis.datasource.pooled.PooledDataSource;
import org.apache.ibatis.jdbc.ScriptRunner;
import org.apache.ibatis.mapping.Environment;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.ExecutorType;
import org.apache.ibatis.session.RowBounds;
import org.apache.ibatis.session.SqlSession;
import org.apache.ibatis.session.SqlSessionFactory;
import org.apache.ibatis.session.SqlSessionFactoryBuilder;
import org.apache.ibatis.transaction.jdbc.JdbcTransactionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MyBatisTest extends FileFixture {
    static final class Item {
        Long id;
        String name;
        BigDecimal price;
        Boolean sold;
        DayOfWeek day;
        LocalDate made;
        LocalDateTime seen;
        OffsetDateTime paid;
        Instant sent;
        byte[] photo;
        String story;
    }

    interface Items {
        @Insert("""
                INSERT INTO item (name, price, sold, day, made, seen, paid, sent, photo, story) VALUES (#{name}, #{price},
                #{sold}, #{day}, #{made}, #{seen}, #{paid}, #{sent}, #{photo,jdbcType=BLOB}, #{story,jdbcType=CLOB})""")
        @Options(useGeneratedKeys = true, keyProperty = "id")
        void add(Item item);

        @Insert("""
                <script>INSERT INTO item (name) VALUES
                <foreach collection="list" item="item" separator=",">(#{item.name})</foreach></script>""")
        @Options(useGeneratedKeys = true, keyProperty = "id,story", keyColumn = "id,story")
        int addAll(List<Item> items);

        @Select("SELECT * FROM item WHERE id = #{id}")
        Item find(long id);

        @Select("SELECT * FROM item ORDER BY id")
        @Options(fetchSize = 2)
        Cursor<Item> scan(RowBounds bounds);
    }

    private PooledDataSource pool;
    private SqlSessionFactory sessions;

    @BeforeEach
    void configure() throws SQLException {
        run("""
                CREATE TABLE item (id INTEGER PRIMARY KEY, name TEXT, price DECIMAL(20, 2), sold BOOLEAN, day TEXT, made DATE,
                    seen TIMESTAMP, paid TIMESTAMP WITH TIME ZONE, sent TIMESTAMP, photo BLOB, story CLOB DEFAULT 'new')""");
        pool = new PooledDataSource("org.sqlrite.jdbc.SqlriteDriver", url(), null, null);
        Configuration configuration = new Configuration(new Environment("test", new JdbcTransactionFactory(), pool));
        configuration.addMapper(Items.class);
        sessions = new SqlSessionFactoryBuilder().build(configuration);
    }

    @AfterEach
    void closePool() {
        pool.forceCloseAll();
    }

    @Test
    void typeHandlersKeepEveryValue() {
        Item item = new Item();
        item.price = new BigDecimal("123456789012345678.90");
        item.sold = true;
        item.day = DayOfWeek.FRIDAY;
        item.made = LocalDate.of(2024, 2, 29);
        item.seen = LocalDateTime.parse("2024-02-29T23:59:58.123456789");
        item.paid = OffsetDateTime.parse("2024-02-29T10:00Z");
        item.sent = Instant.parse("2024-06-01T12:00:00.5Z");
        item.photo = new byte[] {0, -1};
        item.story = "é".repeat(10_000);
        try (SqlSession session = sessions.openSession()) {
            session.getMapper(Items.class).add(item);
            Item read = session.getMapper(Items.class).find(item.id);
            assertEquals(
                    List.of(
                            1L,
                            item.price,
                            item.sold,
                            item.day,
                            item.made,
                            item.seen,
                            item.paid,
                            item.sent,
                            item.story),
                    List.of(
                            read.id,
                            read.price,
                            read.sold,
                            read.day,
                            read.made,
                            read.seen,
                            read.paid,
                            read.sent,
                            read.story));
            assertArrayEquals(item.photo, read.photo);
            assertNull(read.name);
        }
    }

    @Test
    void multiRowAndBatchInsertsGetEveryKey() throws SQLException {
        List<Item> items = Stream.generate(Item::new).limit(6).toList();
        try (SqlSession session = sessions.openSession(true)) {
            assertEquals(3, session.getMapper(Items.class).addAll(items.subList(0, 3)));
        }
        try (SqlSession session = sessions.openSession(ExecutorType.BATCH)) {
            items.subList(3, 6).forEach(session.getMapper(Items.class)::add);
            session.commit();
        }
        assertEquals(
                List.of(1L, 2L, 3L, 4L, 5L, 6L),
                items.stream().map(item -> item.id).toList());
        assertEquals("new", items.get(2).story);
        assertEquals(List.of("6"), query("SELECT count(*) FROM item"));
    }

    @Test
    void aCursorKeepsItsRowsWhileTheSessionWrites() throws Exception {
        run("INSERT INTO item (id) SELECT value FROM generate_series(1, 5)");
        List<Long> seen = new ArrayList<>();
        try (SqlSession session = sessions.openSession();
                Cursor<Item> cursor = session.getMapper(Items.class).scan(new RowBounds(2, 100))) {
            for (Item item : cursor) {
                seen.add(item.id);
                session.getMapper(Items.class).add(new Item());
            }
        }
        assertEquals(List.of(3L, 4L, 5L), seen);
        assertEquals(List.of("5"), query("SELECT count(*) FROM item"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void scriptRunnerRunsEveryStatement(boolean whole) throws SQLException {
        try (Connection db = pool.getConnection()) {
            ScriptRunner runner = new ScriptRunner(db);
            runner.setLogWriter(new PrintWriter(OutputStream.nullOutputStream()));
            runner.setStopOnError(true);
            runner.setSendFullScript(whole);
            runner.runScript(new StringReader("""
                    -- Two on a line, a query, and a statement over two lines.
                    CREATE TABLE t (a INTEGER); INSERT INTO t VALUES (1);
                    SELECT * FROM t;
                    INSERT INTO t
                    VALUES (2);
                    """));
        }
        assertEquals(List.of("1", "2"), query("SELECT a FROM t"));
    }
}
