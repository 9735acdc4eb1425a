package org.sqlrite.engine.value;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** An order of text, and with it the order of all values: NULL, numbers, text, blobs, vectors. */
public final class Collation {
    public static final Collation BINARY = new Collation("BINARY", null);
    /** Ignores the case of ASCII letters. */
    public static final Collation NOCASE = new Collation("NOCASE", null);
    /** Ignores the case of all letters. */
    public static final Collation UNICODE_NOCASE = new Collation("UNICODE_NOCASE", null);

    /** Ignores trailing spaces. */
    public static final Collation RTRIM = new Collation("RTRIM", null);

    private final String name;
    private final @Nullable Comparator<String> custom;

    private Collation(String name, @Nullable Comparator<String> custom) {
        this.name = name;
        this.custom = custom;
    }

    /** A user's collation. */
    public static Collation custom(String name, Comparator<String> order) {
        return new Collation(name, order);
    }

    public static @Nullable Collation builtIn(String name) {
        return switch (name.toUpperCase(Locale.ROOT)) {
            case "BINARY" -> BINARY;
            case "NOCASE" -> NOCASE;
            case "RTRIM" -> RTRIM;
            case "UNICODE_NOCASE" -> UNICODE_NOCASE;
            default -> null;
        };
    }

    public String name() {
        return name;
    }

    /** The comparator of a user's collation; null for the built-in ones, whose order a key's bytes can carry. */
    public @Nullable Comparator<String> comparator() {
        return custom;
    }

    public int compare(Value a, Value b) {
        if (a.kind() == Value.INTEGER && b.kind() == Value.INTEGER) {
            return Long.compare(a.integer(), b.integer());
        }
        if (a.isNumber() && b.isNumber()) {
            return compareNumbers(a, b);
        }
        if (a.kind() != b.kind() || a.isNull()) {
            return Integer.compare(a.kind(), b.kind());
        }
        if (a.kind() == Value.TEXT && custom != null) {
            return custom.compare(a.asText(), b.asText());
        }
        if (a.kind() == Value.TEXT && this == UNICODE_NOCASE) {
            return NOCASE.compare(foldBeyondAscii(a), foldBeyondAscii(b));
        }
        byte[] left = a.bytes();
        byte[] right = b.bytes();
        if (a.kind() == Value.TEXT && this == NOCASE) {
            return compareFolded(left, a.offset(), a.length(), right, b.offset(), b.length());
        }
        return Arrays.compareUnsigned(left, a.offset(), end(a), right, b.offset(), end(b));
    }

    /** The end of the value's bytes that take part in comparison. */
    int end(Value value) {
        byte[] bytes = value.bytes();
        int end = value.offset() + value.length();
        while (this == RTRIM && value.kind() == Value.TEXT && end > value.offset() && bytes[end - 1] == ' ') {
            end--;
        }
        return end;
    }

    /** Text that NOCASE orders as UNICODE_NOCASE orders the given text: itself, if it is ASCII. */
    static Value foldBeyondAscii(Value text) {
        if (text.isAscii()) {
            return text;
        }
        StringBuilder folded = new StringBuilder();
        text.asText()
                .codePoints()
                .forEach(code -> folded.appendCodePoint(Character.toLowerCase(Character.toUpperCase(code))));
        return Value.of(folded.toString());
    }

    static int fold(int oneByte) {
        return oneByte >= 'A' && oneByte <= 'Z' ? oneByte + ('a' - 'A') : oneByte;
    }

    private static int compareFolded(byte[] a, int aStart, int aLength, byte[] b, int bStart, int bLength) {
        for (int i = 0, shared = Math.min(aLength, bLength); i < shared; i++) {
            int difference = fold(a[aStart + i] & 0xFF) - fold(b[bStart + i] & 0xFF);
            if (difference != 0) {
                return difference;
            }
        }
        return aLength - bLength;
    }

    private static int compareNumbers(Value a, Value b) {
        if (a.isScaled() && b.isScaled()) {
            int scale = Math.max(a.scale(), b.scale());
            long left = ScaledLongs.raise(a.integer(), scale - a.scale());
            long right = ScaledLongs.raise(b.integer(), scale - b.scale());
            if (left != ScaledLongs.OVERFLOW && right != ScaledLongs.OVERFLOW) {
                return Long.compare(left, right);
            }
        }
        if (a.kind() == Value.DECIMAL || b.kind() == Value.DECIMAL) {
            int infinite = infinity(a) - infinity(b);
            return infinite != 0 ? infinite : a.asDecimal().compareTo(b.asDecimal());
        }
        if (a.kind() != Value.REAL) {
            return b.kind() == Value.REAL
                    ? compareMixed(a.integer(), b.real())
                    : Long.compare(a.integer(), b.integer());
        }
        if (b.kind() != Value.REAL) {
            return -compareMixed(b.integer(), a.real());
        }
        return a.real() < b.real() ? -1 : a.real() > b.real() ? 1 : 0;
    }

    private static int infinity(Value value) {
        return value.kind() == Value.REAL && Double.isInfinite(value.real()) ? (int) Math.signum(value.real()) : 0;
    }

    /** Exact, where a cast of either side would round. */
    private static int compareMixed(long integer, double real) {
        double rounded = (double) integer;
        if (rounded != real) {
            return rounded < real ? -1 : 1;
        }
        return Numbers.isLong(real) ? Long.compare(integer, (long) real) : -1;
    }

    @Override
    public String toString() {
        return name;
    }
}
