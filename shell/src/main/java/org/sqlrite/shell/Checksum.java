package org.sqlrite.shell;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** A count and a 64-bit hash of rows, which does not depend on their order. The values are a {@link ValueReader}'s. */
final class Checksum {
    private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

    private long rows;
    private long sum;
    private long row;

    void add(@Nullable Object value) {
        if (value instanceof Long whole) {
            mix(1);
            mix(whole);
        } else if (value instanceof Double real) {
            mix(2);
            mix(Double.doubleToLongBits(real + 0.0));
        } else if (value instanceof byte[] bytes) {
            mix(3);
            for (byte each : bytes) {
                mix(each);
            }
            mix(bytes.length);
        } else if (value != null) {
            mix(value instanceof String ? 4 : 5);
            String text = value instanceof BigDecimal number
                    ? number.stripTrailingZeros().toString()
                    : value.toString();
            for (int i = 0; i < text.length(); i++) {
                mix(text.charAt(i));
            }
            mix(text.length());
        } else {
            mix(6);
        }
    }

    private void mix(long bits) {
        row = (row ^ bits) * MULTIPLIER;
        row ^= row >>> Integer.SIZE;
    }

    void endRow() {
        rows++;
        sum += row;
        row = 0;
    }

    long rows() {
        return rows;
    }

    boolean matches(Checksum other) {
        return rows == other.rows && sum == other.sum;
    }
}
