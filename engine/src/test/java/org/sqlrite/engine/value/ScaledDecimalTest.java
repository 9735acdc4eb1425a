package org.sqlrite.engine.value;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** A DECIMAL that fits a long takes short cuts, which must end where {@code BigDecimal} does. */
class ScaledDecimalTest {
    private final Random random = new Random(1);

    private Value any() {
        long unscaled = random.nextInt(20) == 0 ? Long.MIN_VALUE : random.nextLong() >> random.nextInt(Long.SIZE);
        return new Value().setScaled(unscaled, random.nextInt(random.nextBoolean() ? 4 : ScaledLongs.MOST_SCALE + 1));
    }

    @Test
    void arithmeticComparisonAndConversionAreThoseOfBigDecimal() {
        for (int i = 0; i < 50_000; i++) {
            Value a = any();
            Value b = i % 4 == 0 ? new Value().setLong(any().integer()) : any();
            BigDecimal x = a.asDecimal();
            BigDecimal y = b.asDecimal();
            assertEquals(x.add(y), Arithmetic.add(a, b, new Value()).toObject());
            assertEquals(y.subtract(x), Arithmetic.subtract(b, a, new Value()).toObject());
            assertEquals(x.subtract(y), Arithmetic.subtract(a, b, new Value()).toObject());
            assertEquals(x.multiply(y), Arithmetic.multiply(a, b, new Value()).toObject());
            BigDecimal divisor = i % 2 == 0 && y.signum() != 0 ? y : BigDecimal.valueOf(1 + i % 130, i % 3);
            assertEquals(x.divide(divisor, MathContext.DECIMAL128), Arithmetic.quotient(x, divisor));
            assertEquals(x.compareTo(y), Integer.signum(Collation.BINARY.compare(a, b)));
            assertEquals(Double.parseDouble(x.toString()), a.asDouble());
            assertEquals(x.longValue(), a.asLong());
        }
    }

    @Test
    void keysAndRecordsHaveTheBytesOfTheLongWay() {
        for (int i = 0; i < 20_000; i++) {
            Value value = any();
            BigDecimal exact = value.asDecimal();
            // Zeros after the point change no key, and this many put the number out of a long's reach.
            assertArrayEquals(key(new Value().setDecimal(exact.setScale(30))), key(value), exact.toString());

            byte[] digits = exact.unscaledValue().toByteArray();
            ByteBuilder expected =
                    new ByteBuilder().put(Records.DECIMAL).put(exact.scale()).put(digits.length);
            ByteBuilder written = new ByteBuilder();
            Records.writeValue(value, written);
            assertArrayEquals(expected.put(digits, 0, digits.length).toArray(), written.toArray());
        }
    }

    private static byte[] key(Value value) {
        ByteBuilder key = new ByteBuilder();
        Keys.write(value, KeyField.PLAIN, key);
        return key.toArray();
    }
}
