package org.sqlrite.engine.value;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** What a declaration demands beyond its kind: an ENUM's labels, and in the standard dialect a range, a length or a precision. */
public final class Bounds {
    private Bounds() {}

    /** Whether some values of the type's kind are not values of the type. */
    public static boolean restricts(DataType type) {
        return type.labels() != null
                || type.bits() < Long.SIZE
                || hasLength(type)
                || (type.strict() && hasFraction(type));
    }

    public static boolean fits(long integer, int bits) {
        return integer << (Long.SIZE - bits) >> (Long.SIZE - bits) == integer;
    }

    static boolean hasLength(DataType type) {
        return type.strict()
                && type.precision() >= 0
                && (type.kind() == SqlType.TEXT || type.kind() == SqlType.BLOB)
                && !type.name().startsWith("TIME");
    }

    private static boolean hasFraction(DataType type) {
        return type.kind().isTemporal() && type.kind() != SqlType.DATE;
    }

    /**
     * A value of the type's kind as the type holds it, or null if it cannot.
     *
     * @param cut whether text or bytes may lose their end, as in a CAST
     */
    static @Nullable Value fit(Value value, DataType type, boolean cut, Value out) {
        if (type.labels() != null) {
            return type.labels().contains(value) ? value : null;
        } else if (type.kind() == SqlType.INTEGER) {
            return fits(value.integer(), type.bits()) ? value : null;
        } else if (hasLength(type)) {
            byte[] bytes = value.bytes();
            int kept = keptBytes(value, type);
            return kept == value.length()
                    ? value
                    : cut ? out.setBytes(value.kind(), bytes, value.offset(), kept) : null;
        }
        return hasFraction(type) ? rounded(value, type, out) : value;
    }

    private static int keptBytes(Value value, DataType type) {
        if (value.length() <= type.precision() || type.kind() == SqlType.BLOB) {
            return Math.min(value.length(), type.precision());
        }
        byte[] bytes = value.bytes();
        int characters = 0;
        for (int i = 0; i < value.length(); i++) {
            if ((bytes[value.offset() + i] & 0xC0) != 0x80 && characters++ == type.precision()) {
                return i;
            }
        }
        return value.length();
    }

    /** Half up, except where that would pass the end of the day for a TIME, or the last year. */
    private static Value rounded(Value value, DataType type, Value out) {
        String text = value.asText();
        Temporals.Parts parts = text.indexOf('.') < 0 ? null : Temporals.parse(text);
        if (parts == null) {
            return value;
        }
        LocalDateTime exact = parts.local(ZoneOffset.UTC);
        long unit = (long) Math.pow(10, Temporals.NANO_DIGITS - type.fractionDigits());
        LocalDateTime down = exact.minusNanos(exact.getNano() % unit);
        LocalDateTime up = down.plusNanos(unit);
        boolean overflows = up.getYear() > Temporals.LAST_YEAR
                || (type.kind() == SqlType.TIME && up.getDayOfYear() != down.getDayOfYear());
        return out.setText(parts.spell(2 * (exact.getNano() % unit) >= unit && !overflows ? up : down, ZoneOffset.UTC));
    }
}
