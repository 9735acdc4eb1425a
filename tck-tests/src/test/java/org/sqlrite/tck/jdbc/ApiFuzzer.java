package org.sqlrite.tck.jdbc;

import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URL;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.Date;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.JDBCType;
import java.sql.NClob;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Savepoint;
import java.sql.Statement;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Calendar;
import java.util.Collections;
import java.util.Comparator;
import java.util.GregorianCalendar;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import java.util.Set;
import java.util.TimeZone;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import javax.xml.transform.dom.DOMResult;
import javax.xml.transform.dom.DOMSource;
import org.jspecify.annotations.Nullable;
import org.sqlrite.tck.TestDatabase;

/**
 * Calls random methods of the JDBC interfaces with random arguments, on one connection and the objects that come of it.
 * Anything but an SQLException is a failure, and so is one that reports an internal error or corruption.
 */
final class ApiFuzzer {
    private static final List<Class<?>> INTERFACES = List.of(
            Connection.class,
            Statement.class,
            PreparedStatement.class,
            ResultSet.class,
            ResultSetMetaData.class,
            ParameterMetaData.class,
            DatabaseMetaData.class,
            Savepoint.class,
            Blob.class,
            NClob.class,
            Array.class,
            SQLXML.class,
            Driver.class);
    private static final String SCHEMA = """
            CREATE TABLE IF NOT EXISTS t (
                id INTEGER PRIMARY KEY, name TEXT UNIQUE, b BLOB, d DECIMAL(9, 2), at TIMESTAMP, v VECTOR(2), x);
            INSERT OR IGNORE INTO t VALUES
                (1, 'a', x'0102', 1.5, '2024-01-01 01:02:03', '[1, 2]', 1e300), (2, '12', x'', 0, NULL, NULL, 'x')""";
    private static final List<String> QUERIES = List.of(
            "SELECT * FROM t",
            "SELECT v, b, name, id FROM t ORDER BY name",
            "SELECT at, d, x, id FROM t WHERE id > 0",
            "SELECT count(*), max(x) FROM t; SELECT 1");
    private static final List<String> PARAMETERISED = List.of(
            "INSERT INTO t (x) VALUES (?)",
            "REPLACE INTO t (id, name) VALUES (?, ?)",
            "SELECT * FROM t WHERE name <> ?",
            "UPDATE t SET at = ? WHERE id = 1 RETURNING *",
            "UPDATE t SET v = ?1, b = ?1",
            "SELECT ?; DELETE FROM t WHERE id = ?");
    private static final List<String> OTHER_SQL = List.of(
            "BEGIN",
            "COMMIT",
            "ROLLBACK",
            "SAVEPOINT s",
            "RELEASE s",
            "VACUUM",
            "DROP TABLE t",
            SCHEMA,
            "DELETE FROM t WHERE id > 1",
            "CREATE INDEX i ON t (x)",
            "ALTER TABLE t RENAME COLUMN d TO e",
            "PRAGMA table_info(t)",
            "SELECT (",
            "{fn",
            ";");
    private static final List<String> WORDS = List.of(
            "id",
            "name",
            "b",
            "v",
            "at",
            "x",
            "t",
            "%",
            "main",
            "",
            "\\",
            "\"'",
            "\ud800",
            "REAL",
            "2024-01-01",
            "1e999999999",
            "jdbc:sqlrite:?x");
    private static final int[] INTS = {
        1,
        1,
        1,
        1,
        2,
        2,
        2,
        3,
        4,
        5,
        6,
        7,
        0,
        -1,
        8,
        12,
        91,
        93,
        1003,
        1004,
        1005,
        1007,
        1008,
        2003,
        Integer.MAX_VALUE,
        Integer.MIN_VALUE
    };
    private static final List<Class<?>> CLASSES = List.of(
            String.class,
            int.class,
            void.class,
            Long.class,
            Float.class,
            BigInteger.class,
            UUID.class,
            Instant.class,
            OffsetTime.class,
            LocalDate.class,
            Calendar.class,
            float[].class,
            Blob.class,
            URL.class,
            Number.class,
            Object.class,
            Connection.class,
            Map.class,
            DOMSource.class,
            DOMResult.class);

    private final String url;
    private final Map<Class<?>, List<Method>> methods = new HashMap<>();
    private final Map<Class<?>, Object> live = new ConcurrentHashMap<>();
    private final Set<Method> called = ConcurrentHashMap.newKeySet();

    ApiFuzzer(String url) throws SQLException {
        this.url = url;
        for (Class<?> type : INTERFACES) {
            methods.put(
                    type,
                    Arrays.stream(type.getMethods())
                            .sorted(Comparator.comparing(Method::toString))
                            .toList());
        }
        live.put(Driver.class, DriverManager.getDriver(url));
        Connection connection = connection();
        TestDatabase.execute(connection, SCHEMA);
    }

    private synchronized Connection connection() throws SQLException {
        Connection connection = (Connection) live.get(Connection.class);
        if (connection == null || connection.isClosed()) {
            connection = DriverManager.getConnection(url);
            live.put(Connection.class, connection);
        }
        return connection;
    }

    void close() throws SQLException {
        connection().close();
    }

    List<Method> methodsNeverCalled() {
        return methods.values().stream()
                .flatMap(List::stream)
                .filter(method -> !called.contains(method))
                .toList();
    }

    Void run(Random random, int calls) throws IllegalAccessException {
        List<Class<?>> weighted = new ArrayList<>();
        INTERFACES.forEach(
                type -> weighted.addAll(Collections.nCopies(methods.get(type).size(), type)));
        for (int i = 0; i < calls; i++) {
            if (i % 40 == 0) {
                renew(random);
            }
            Class<?> type = pick(random, weighted);
            Object target = live.get(type);
            if (target != null) {
                call(target, pick(random, methods.get(type)), random);
            }
        }
        return null;
    }

    /** Random calls seldom get far, so this puts open, well-placed objects within their reach. */
    private void renew(Random random) {
        try {
            Connection connection = connection();
            keep(connection.getMetaData());
            if (random.nextInt(4) == 0) {
                connection.setReadOnly(false);
                TestDatabase.execute(connection, SCHEMA);
            }
            Statement statement = connection.createStatement(
                    ResultSet.TYPE_FORWARD_ONLY + random.nextInt(2), ResultSet.CONCUR_READ_ONLY + random.nextInt(2));
            keep(statement);
            ResultSet result = statement.executeQuery(pick(random, QUERIES));
            keep(result);
            result.next();
            PreparedStatement prepared =
                    connection.prepareStatement(pick(random, PARAMETERISED), 1 + random.nextInt(2));
            keep(prepared);
            for (int i = prepared.getParameterMetaData().getParameterCount(); i > 0; i--) {
                prepared.setObject(i, value(random));
            }
            keep(connection.createArrayOf("REAL", new Float[] {1f, 2f}));
        } catch (SQLException e) {
            check(e, "renewing");
        }
    }

    private void call(Object target, Method method, Random random) throws IllegalAccessException {
        Object[] arguments = Arrays.stream(method.getParameterTypes())
                .map(type -> argument(type, method, random))
                .toArray();
        called.add(method);
        try {
            keep(method.invoke(target, arguments));
        } catch (InvocationTargetException e) {
            check(e.getCause(), method + " with " + Arrays.deepToString(arguments));
        }
    }

    private static void check(Throwable thrown, String call) {
        if (!(thrown instanceof SQLException failure) || failure.getSQLState().startsWith("XX")) {
            throw new AssertionError(call, thrown);
        }
    }

    private void keep(@Nullable Object result) {
        for (Class<?> type : INTERFACES) {
            if (type != Connection.class
                    && type.isInstance(result)
                    && (type != Statement.class || !(result instanceof PreparedStatement))) {
                live.put(type, result);
            }
        }
    }

    private @Nullable Object argument(Class<?> type, Method method, Random random) {
        int number = INTS[random.nextInt(INTS.length)];
        if (type.isPrimitive()) {
            return Map.<Class<?>, Object>of(
                            int.class,
                            number,
                            long.class,
                            random.nextInt(9) == 0 ? number * (1L << 32) : number,
                            short.class,
                            (short) number,
                            byte.class,
                            (byte) number,
                            boolean.class,
                            random.nextBoolean(),
                            float.class,
                            1f / number,
                            double.class,
                            0d / number + number)
                    .get(type);
        } else if (random.nextInt(12) == 0) {
            return null;
        } else if (type == String.class) {
            return pick(
                    random,
                    method.getName().matches("execute.*|prepare.*|addBatch")
                            ? pick(random, List.of(QUERIES, PARAMETERISED, OTHER_SQL))
                            : WORDS);
        } else if (type == Object.class) {
            return value(random);
        }
        List<Object> candidates = new ArrayList<>(values(random));
        candidates.addAll(List.of(
                pick(random, CLASSES),
                new int[] {number},
                new String[] {random.nextInt(5) == 0 ? null : pick(random, WORDS)},
                new Properties(),
                Map.of("a", String.class),
                pick(random, List.of(JDBCType.values())),
                (Executor) Runnable::run));
        INTERFACES.stream().map(live::get).forEach(candidates::add);
        candidates.removeIf(candidate -> !type.isInstance(candidate));
        return candidates.isEmpty() ? null : pick(random, candidates);
    }

    private static Object value(Random random) {
        return pick(random, values(random));
    }

    private static List<Object> values(Random random) {
        long millis = random.nextBoolean() ? random.nextLong() : random.nextInt() * 1000L;
        return List.of(
                pick(random, WORDS),
                random.nextInt(5),
                random.nextLong(),
                random.nextDouble(),
                true,
                new BigDecimal("1.005"),
                new BigDecimal("1e999999999"),
                new BigDecimal("1e-999999999"),
                new Date(millis),
                new Time(millis),
                new Timestamp(millis),
                LocalDateTime.MIN,
                Instant.MAX,
                LocalTime.NOON,
                new UUID(1, 2),
                new byte[random.nextInt(9)],
                new float[] {1, 2},
                new float[] {Float.NaN},
                new Double[] {1.0, null},
                new ByteArrayInputStream(new byte[2]),
                new StringReader("ab"),
                new GregorianCalendar(TimeZone.getTimeZone("Pacific/Chatham")),
                new Object());
    }

    private static <T> T pick(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
