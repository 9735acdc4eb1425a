package org.sqlrite.engine.value;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

/**
 * The three ways a value changes type. Each returns the value itself when it needs no change, and otherwise the
 * register {@code out}.
 *
 * <ul>
 *   <li>{@link #store}: into a column. Nothing may be lost.
 *   <li>{@link #cast}: {@code CAST}. Loses what SQLite loses.
 *   <li>{@link #forComparison}: SQLite's affinity. What does not convert stays as it is.
 * </ul>
 */
public final class Conversions {
    private static final Pattern UUID_TEXT = Pattern.compile(
            "(\\p{XDigit}{8})-?(\\p{XDigit}{4})-?(\\p{XDigit}{4})-?(\\p{XDigit}{4})-?(\\p{XDigit}{12})");
    private static final int UUID_BYTES = 16;

    private Conversions() {}

    /** The value as a column of the type holds it, or null if that would lose something. */
    public static @Nullable Value store(Value value, DataType type, ZoneId zone, Value out) {
        Value stored = toKind(value, type, zone, out);
        return stored == null || stored.isNull() || !Bounds.restricts(type)
                ? stored
                : Bounds.fit(stored, type, false, out);
    }

    private static @Nullable Value toKind(Value value, DataType type, ZoneId zone, Value out) {
        if (value.isNull()) {
            return value;
        }
        return switch (type.kind()) {
            case INTEGER -> value.kind() == Value.INTEGER ? value : exactInteger(value, out);
            case TEXT, JSON -> value.kind() == Value.TEXT ? value : exactText(value, out);
            case REAL -> value.kind() == Value.REAL ? value : real(value, out);
            case ANY -> value;
            case UNRECOGNISED -> wholeIfPossible(numberIfPossible(value, out), out);
            case BOOLEAN -> truth(value, out);
            case DECIMAL -> isNumeric(value) ? decimal(value, type, out) : null;
            case UUID -> uuid(value, out);
            case DATE, TIME, TIMESTAMP, TIMESTAMP_WITH_TIME_ZONE -> temporal(value, type.kind(), zone, false, out);
            case BLOB -> value.isNumber() ? null : blob(value, out);
            case VECTOR -> vector(value, type, out);
        };
    }

    /** {@code CAST(value AS type)}. */
    public static Value cast(Value value, DataType type, ZoneId zone, Value out) {
        if (value.isNull()) {
            return value;
        } else if (value.isMoment() && type.kind().countsMillis()) {
            return cast(out.setLong(value.integer()), type, zone, out);
        }
        Value result = type.strict() ? standardCast(value, type, zone, out) : sqliteCast(value, type, zone, out);
        result = result == null || !Bounds.restricts(type) ? result : Bounds.fit(result, type, true, out);
        if (result == null) {
            throw new EngineException(failure(value, type), "cannot cast " + value + " to " + type);
        }
        return result;
    }

    /** Rounds where SQLite cuts a fraction off, and fails where SQLite makes 0 of text. */
    private static @Nullable Value standardCast(Value value, DataType type, ZoneId zone, Value out) {
        SqlType kind = type.kind();
        if (kind == SqlType.TEXT && value.kind() == Value.BOOLEAN) {
            return out.setText(value.toSql());
        } else if (kind.isNumber() && !isNumeric(value)) {
            return switch (kind == SqlType.BOOLEAN ? value.asText().strip().toLowerCase(Locale.ROOT) : "") {
                case "true", "t", "yes", "y" -> out.setBoolean(true);
                case "false", "f", "no", "n" -> out.setBoolean(false);
                default -> null;
            };
        } else if (kind == SqlType.INTEGER && !value.isInteger()) {
            boolean rounds = value.isNumber() && Double.isFinite(value.asDouble());
            return exactInteger(
                    rounds ? out.setDecimal(value.asDecimal().setScale(0, RoundingMode.HALF_UP)) : value, out);
        }
        return sqliteCast(value, type, zone, out);
    }

    private static @Nullable Value sqliteCast(Value value, DataType type, ZoneId zone, Value out) {
        return switch (type.kind()) {
            case INTEGER -> out.setLong(value.asLong());
            case REAL -> out.setDouble(value.asDouble());
            case TEXT, JSON -> value.kind() == Value.TEXT ? value : out.setText(value.asText());
            case BLOB -> blob(value, out);
            case UNRECOGNISED -> value.isNumber() ? value : wholeIfPossible(Numbers.numeric(value, out), out);
            case BOOLEAN -> truth(value, out) != null ? out : out.setBoolean(value.isTrue());
            case DECIMAL -> decimal(value, type, out);
            case DATE, TIME -> temporal(value, type.kind(), zone, true, out);
            default -> toKind(value, type, zone, out);
        };
    }

    /** The kind of error for a value that {@link #store} refused. */
    public static ErrorKind failure(Value value, DataType type) {
        if (type.kind().isTemporal()) {
            return ErrorKind.INVALID_DATETIME;
        }
        if (Bounds.hasLength(type) && (type.kind() == SqlType.TEXT || !value.isNumber())) {
            return ErrorKind.TOO_LONG;
        }
        boolean tooLarge = type.kind() == SqlType.DECIMAL
                || (type.kind() == SqlType.INTEGER
                        && Math.abs(value.asDouble()) >= Math.scalb(1.0, type.bits() - 1) - 0.5);
        return tooLarge && isNumeric(value) ? ErrorKind.OUT_OF_RANGE : ErrorKind.TYPE_MISMATCH;
    }

    /** The value as it is compared with a column of the type. */
    public static Value forComparison(Value value, SqlType type, ZoneId zone, Value out) {
        if (type == SqlType.TEXT || type == SqlType.JSON) {
            return value.isNumber() ? out.setText(value.asText()) : value;
        }
        if (value.isNumber() && type.isTemporal()) {
            return TimeArithmetic.fromMillis(value, type, zone, out);
        } else if (value.isMoment() && type.countsMillis()) {
            return out.setLong(value.integer());
        } else if (value.kind() < Value.TEXT) {
            return type == SqlType.DECIMAL && value.kind() == Value.REAL && Double.isFinite(value.real())
                    ? out.setDecimal(value.asDecimal())
                    : value;
        }
        Value result = switch (type) {
            case INTEGER, REAL, UNRECOGNISED -> numberIfPossible(value, out);
            case BOOLEAN -> truth(value, out) != null ? out : numberIfPossible(value, out);
            case DECIMAL -> isNumeric(value) ? out.setDecimal(value.asDecimal()) : value;
            case UUID -> uuid(value, out);
            case DATE -> amongDates(value, zone, out);
            case TIME, TIMESTAMP, TIMESTAMP_WITH_TIME_ZONE ->
                value.kind() == Value.TEXT && Temporals.looksStored(value, type)
                        ? value
                        : temporal(value, type, zone, false, out);
            case BLOB -> value.kind() == Value.TEXT ? blob(value, out) : value;
            case VECTOR -> {
                float[] vector = Vectors.tryFrom(value);
                yield vector == null ? value : out.setVector(vector);
            }
            default -> value;
        };
        return result == null ? value : result;
    }

    private static boolean isNumeric(Value value) {
        return value.isNumber() || (value.kind() == Value.TEXT && Numbers.isNumber(value.asText()));
    }

    private static Value numberIfPossible(Value value, Value out) {
        return isNumeric(value) ? Numbers.numeric(value, out) : value;
    }

    private static Value wholeIfPossible(Value value, Value out) {
        return value.kind() == Value.REAL && Numbers.isLong(value.real()) && value.real() != -0x1p63
                ? out.setLong((long) value.real())
                : value;
    }

    private static @Nullable Value exactInteger(Value value, Value out) {
        if (value.isInteger()) {
            return out.setLong(value.integer());
        }
        if (!isNumeric(value) || Double.isInfinite(value.asDouble())) {
            return null;
        }
        BigDecimal exact = value.asDecimal();
        return Numbers.isLong(exact) ? out.setLong(exact.longValue()) : null;
    }

    private static @Nullable Value real(Value value, Value out) {
        if (!isNumeric(value)) {
            return null;
        }
        double real = value.asDouble();
        boolean rounded = value.isInteger() && (!Numbers.isLong(real) || (long) real != value.integer());
        return rounded || Double.isInfinite(real) ? null : out.setDouble(real);
    }

    private static @Nullable Value exactText(Value value, Value out) {
        String text = value.asText();
        boolean validUtf8 =
                value.kind() != Value.BLOB || Arrays.equals(text.getBytes(StandardCharsets.UTF_8), value.asBlob());
        return validUtf8 ? out.setText(text) : null;
    }

    private static @Nullable Value truth(Value value, Value out) {
        if (value.kind() == Value.TEXT) {
            String text = value.asText().strip();
            if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
                return out.setBoolean(text.length() == "true".length());
            }
        }
        boolean zeroOrOne = isNumeric(value) && (value.asDouble() == 0 || value.asDouble() == 1);
        return zeroOrOne ? out.setBoolean(value.isTrue()) : null;
    }

    private static @Nullable Value decimal(Value value, DataType type, Value out) {
        if (value.kind() == Value.DECIMAL && value.isScaled() && value.scale() == type.scale()) {
            long unscaled = value.integer();
            long bound = ScaledLongs.powerOfTen(Math.min(type.precision(), ScaledLongs.MOST_SCALE));
            if (-bound < unscaled && unscaled < bound) {
                return out.setScaled(unscaled, type.scale());
            }
        }
        BigDecimal exact = value.asDecimal();
        if (type.scale() < 0) {
            return out.setDecimal(exact);
        }
        BigDecimal rounded = exact.setScale(type.scale(), RoundingMode.HALF_UP);
        return rounded.precision() > type.precision() ? null : out.setDecimal(rounded);
    }

    private static Value blob(Value value, Value out) {
        if (value.kind() == Value.BLOB) {
            return value;
        }
        byte[] bytes = value.bytes();
        return out.setBytes(Value.BLOB, bytes, value.offset(), value.length());
    }

    private static @Nullable Value uuid(Value value, Value out) {
        boolean binary = value.kind() == Value.BLOB && value.length() == UUID_BYTES;
        Matcher match = UUID_TEXT.matcher(binary ? HexFormat.of().formatHex(value.asBlob()) : value.asText());
        return match.matches()
                ? out.setText(match.replaceFirst("$1-$2-$3-$4-$5").toLowerCase(Locale.ROOT))
                : null;
    }

    private static Value amongDates(Value value, ZoneId zone, Value out) {
        boolean parsed = value.kind() == Value.TEXT && !Temporals.looksStored(value, SqlType.DATE);
        Temporals.Parts parts = parsed ? Temporals.parse(value.asText()) : null;
        return parts == null || parts.date() == null ? value : out.setText(TimeArithmetic.shortest(parts.local(zone)));
    }

    private static @Nullable Value temporal(Value value, SqlType type, ZoneId zone, boolean cut, Value out) {
        String text = value.kind() == Value.TEXT ? Temporals.normalise(value.asText(), type, zone, cut) : null;
        return text == null ? null : out.setText(text);
    }

    private static @Nullable Value vector(Value value, DataType type, Value out) {
        float[] vector = Vectors.tryFrom(value);
        return vector == null || vector.length != type.precision() ? null : out.setVector(vector);
    }
}
