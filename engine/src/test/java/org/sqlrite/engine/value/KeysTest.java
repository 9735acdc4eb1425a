package org.sqlrite.engine.value;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The bytes of keys are stored in indexes, so their order must be the values' order for good. */
class KeysTest {
    private final Random random = new Random(1);

    @Test
    void keysSortAsTheirValuesDoAndCanBeSteppedOver() {
        List<Value> values = Stream.generate(this::any).limit(500).toList();
        for (Collation collation : List.of(Collation.BINARY, Collation.NOCASE, Collation.RTRIM)) {
            for (boolean descending : List.of(false, true)) {
                KeyField field = new KeyField(collation, descending, !descending);
                List<byte[]> keys =
                        values.stream().map(value -> key(value, field)).toList();
                for (int i = 0; i < keys.size(); i++) {
                    assertEquals(keys.get(i).length, KeyReader.skip(keys.get(i), 0, field));
                    for (int j = 0; j < i; j++) {
                        int expected =
                                Integer.signum(collation.compare(values.get(i), values.get(j))) * (descending ? -1 : 1);
                        if (expected != Integer.signum(Arrays.compareUnsigned(keys.get(i), keys.get(j)))) {
                            fail(values.get(i) + " against " + values.get(j) + " under " + field);
                        }
                    }
                }
            }
        }
    }

    @Test
    void integersRealsTextAndRowidsReadBack() {
        for (Value value : Stream.generate(this::any).limit(5000).toList()) {
            SqlType type = DataType.holding(value).kind();
            boolean descending = random.nextBoolean();
            KeyField field = new KeyField(Collation.BINARY, descending, random.nextBoolean());
            if (KeyReader.canRead(type, Collation.BINARY)) {
                Value back = new Value();
                KeyReader.read(key(value, field), 0, field, type, back);
                assertEquals(value.toSql(), back.toSql());
            }
            ByteBuilder bytes = new ByteBuilder();
            Keys.writeRowid(value.asLong(), bytes);
            assertEquals(value.asLong(), Keys.rowid(bytes.array(), bytes.length()));
        }
    }

    @Test
    void recordsReadBack() {
        Value[] values = Stream.generate(this::any).limit(1000).toArray(Value[]::new);
        ByteBuilder record = new ByteBuilder();
        Records.write(values, values.length, record);
        Row row = new Row(values.length + 1);
        row.load(record.array(), 0, record.length(), 0);
        for (int i = 0; i < values.length; i++) {
            assertEquals(
                    values[i].kind() + values[i].toSql(),
                    row.get(i).kind() + row.get(i).toSql());
        }
        assertTrue(row.get(values.length).isNull());
    }

    private static byte[] key(Value value, KeyField field) {
        ByteBuilder bytes = new ByteBuilder();
        Keys.write(value, field, bytes);
        return bytes.toArray();
    }

    private Value any() {
        long[] edges = {
            0, 1, 255, 256, 1L << 53, Long.MAX_VALUE, Long.MIN_VALUE, random.nextLong() >> random.nextInt(64)
        };
        long whole = edges[random.nextInt(edges.length)] * (random.nextBoolean() ? 1 : -1) + random.nextInt(3) - 1;
        double[] fractions = {0, 0, 0.1, 0.5, 1e-300, 1e300, Double.POSITIVE_INFINITY};
        double real = whole + fractions[random.nextInt(fractions.length)] * (random.nextBoolean() ? 1 : -1);
        String text = random.ints(random.nextInt(4), 0, 7)
                .mapToObj(i -> "\0\1aA bé".substring(i, i + 1))
                .collect(Collectors.joining());
        BigDecimal tiny = BigDecimal.valueOf(random.nextInt(5) - 2, 25 + random.nextInt(2));
        return Value.of(
                switch (random.nextInt(9)) {
                    case 0 -> random.nextBoolean() ? null : (Object) random.nextBoolean();
                    case 1, 2 -> whole;
                    case 3, 4 -> real;
                    case 5 ->
                        Double.isFinite(real)
                                ? Numbers.decimal(real).add(tiny)
                                : new BigDecimal(real > 0 ? "1e400" : "-1e400");
                    case 6 -> BigDecimal.valueOf(whole).add(tiny);
                    case 7 -> text;
                    default -> text.getBytes(StandardCharsets.UTF_8);
                });
    }
}
