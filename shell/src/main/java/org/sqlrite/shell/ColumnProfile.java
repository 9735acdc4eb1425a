package org.sqlrite.shell;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a first pass shows about one column of a file: its type, and how it spells numbers and dates. */
final class ColumnProfile {
    /** A double holds any number with this many digits. */
    private static final int SURE_DIGITS = 15;

    /** The most digits with which a double is printed. */
    private static final int DOUBLE_DIGITS = 17;

    /** What no list of whole numbers looks like: 1.234,5 or 0,5 or 3,05 or -3,5. */
    private static final Pattern DECIMAL_COMMA =
            Pattern.compile("\\s*([-+\\u2212].*,.*|0?,.*|.*,0\\d.*|.*\\d\\D\\d{3},.*)");

    final Readings<NumberSpelling> numbers = new Readings<>(NumberSpelling.values(), NumberSpelling::parse);
    final Readings<DateSpelling> dates = new Readings<>(DateSpelling.values(), DateSpelling::parse);

    /** The type of the table's column, if there is one already. */
    private final @Nullable Type declared;

    private boolean empty = true;
    private boolean numeric = true;
    private boolean temporal = true;
    private boolean truths = true;
    private boolean nested = true;
    private final boolean[] fractional = new boolean[NumberSpelling.values().length];
    private boolean tooLongForAnInteger;
    private boolean tooLongForADouble;
    private boolean hasTime;
    private boolean hasOffset;
    private boolean showsDecimalComma;
    /** The first number that has a comma. */
    private @Nullable String withComma;

    /** The types that an import tells apart. */
    enum Type {
        INTEGER,
        REAL,
        DECIMAL,
        BOOLEAN,
        DATE,
        TIMESTAMP,
        TIMESTAMPTZ,
        JSON,
        BLOB,
        TEXT;

        boolean isNumber() {
            return compareTo(DECIMAL) <= 0;
        }

        boolean isTemporal() {
            return this == DATE || this == TIMESTAMP || this == TIMESTAMPTZ;
        }
    }

    ColumnProfile(@Nullable Type declared) {
        this.declared = declared;
    }

    void add(RecordSource.Field field, long line) {
        String text = field.text();
        boolean untyped = field.kind() == RecordSource.Kind.UNTYPED;
        empty = false;
        truths &= untyped
                && (text.strip().equalsIgnoreCase("true") || text.strip().equalsIgnoreCase("false"));
        nested &= field.kind() == RecordSource.Kind.JSON;
        // A column that is to be a number or a date is read to its end, so that one bad value does not hide its
        // spelling.
        if (declared == null ? numeric : declared.isNumber()) {
            Object number = numbers.offer(text, line);
            numeric = untyped && numbers.readsAll();
            if (number instanceof BigDecimal value) {
                if (text.indexOf(',') >= 0) {
                    withComma = withComma == null ? text.strip() : withComma;
                    showsDecimalComma =
                            showsDecimalComma || DECIMAL_COMMA.matcher(text).matches();
                }
                fractional[NumberSpelling.POINT.ordinal()] |= text.indexOf('.') >= 0 || hasExponent(text);
                fractional[NumberSpelling.COMMA.ordinal()] |= text.indexOf(',') >= 0 || hasExponent(text);
                tooLongForAnInteger |= value.precision() > DOUBLE_DIGITS
                        && value.toBigInteger().bitLength() >= Long.SIZE;
                tooLongForADouble = tooLongForADouble || !fitsADouble(value);
            }
        }
        if (declared == null ? temporal : declared.isTemporal()) {
            Object date = dates.offer(text, line);
            temporal = dates.readsAll();
            hasTime |=
                    date instanceof LocalDateTime local && !local.toLocalTime().equals(LocalTime.MIDNIGHT);
            hasOffset |= date instanceof OffsetDateTime;
        }
    }

    /** Whether the nearest double gives back every digit that was written. */
    private static boolean fitsADouble(BigDecimal value) {
        double real = value.doubleValue();
        if (value.precision() > DOUBLE_DIGITS || Double.isInfinite(real)) {
            return false;
        }
        return (value.precision() <= SURE_DIGITS && Math.abs(real) >= Double.MIN_NORMAL)
                || BigDecimal.valueOf(real).compareTo(value) == 0
                || new BigDecimal(real)
                                .round(new MathContext(value.precision()))
                                .compareTo(value)
                        == 0;
    }

    private static boolean hasExponent(String text) {
        return text.indexOf('e') >= 0 || text.indexOf('E') >= 0;
    }

    @Nullable
    String numberWithComma() {
        return withComma;
    }

    /** Whether anything but their shape says that values such as 3,12 are numbers. */
    boolean showsDecimalComma() {
        return showsDecimalComma || declared != null;
    }

    /** Whether its commas could as well divide the items of lists, and so say nothing about other columns. */
    boolean couldBeLists() {
        return numbers.evident() == NumberSpelling.COMMA && withComma != null && !showsDecimalComma();
    }

    boolean isEmpty() {
        return empty;
    }

    boolean holdsNumbers() {
        return declared == null ? numeric && !empty : declared.isNumber();
    }

    boolean holdsDates() {
        return declared == null ? temporal && !empty : declared.isTemporal();
    }

    /** The declared type, or else the narrowest that loses nothing when numbers are read in that spelling. */
    Type type(NumberSpelling spelling) {
        if (declared != null || empty) {
            return declared != null ? declared : Type.TEXT;
        } else if (numeric && !numbers.readsAll(spelling)) {
            return Type.TEXT;
        } else if (numeric && fractional[spelling.ordinal()]) {
            return tooLongForADouble ? Type.DECIMAL : Type.REAL;
        } else if (numeric) {
            return tooLongForAnInteger ? Type.TEXT : Type.INTEGER;
        } else if (temporal) {
            return hasOffset ? Type.TIMESTAMPTZ : hasTime ? Type.TIMESTAMP : Type.DATE;
        }
        return truths ? Type.BOOLEAN : nested ? Type.JSON : Type.TEXT;
    }
}
