package org.sqlrite.engine.function.builtin;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.function.Family;
import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.function.ScalarFunction;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Numbers;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.Value;

/** Functions of numbers. Outside its domain, or for text that is no number, a function is NULL. */
final class MathFunctions {
    private static final double LN_2 = Math.log(2);
    /** From here on a double has no fraction. */
    private static final double WHOLE = 0x1p52;

    private static final int ROUND_PLACES = 30;

    private final Value first = new Value();
    private final Value second = new Value();

    private MathFunctions() {}

    static void register(FunctionRegistry registry) {
        new Family(registry, name -> new MathFunctions().body(name))
                .strict("abs ceil ceiling floor trunc", 1, 1, Family.NUMBER)
                .strict("truncate", 1, 2, Family.NUMBER)
                .strict("trunc", 2, 2, Family.NUMBER)
                .strict("jdbc_mod", 2, 2, MathFunctions::remainderType)
                .strict("round jdbc_round", 1, 2, Family.DECIMAL_OR_REAL)
                .strict("sign", 1, 1, Family.INTEGER)
                .strict("pi", 0, 0, Family.REAL)
                .strict("log", 1, 2, Family.REAL)
                .strict("ln log10 log2 exp sqrt degrees radians", 1, 1, Family.REAL)
                .strict("sin cos tan cot asin acos atan sinh cosh tanh asinh acosh atanh", 1, 1, Family.REAL)
                .strict("pow power atan2 mod", 2, 2, Family.REAL);
    }

    /** The value if it is a number, the number that text spells in full, or else NULL. */
    static Value number(Value value, Value scratch) {
        if (value.kind() < Value.TEXT) {
            return value;
        }
        boolean numeric = value.kind() == Value.TEXT && Numbers.isNumber(value.asText());
        return numeric ? Numbers.numeric(value, scratch) : scratch.setNull();
    }

    private ScalarFunction.Body body(String name) {
        return switch (name) {
            case "abs" -> (context, in, out) -> abs(in[0], out);
            case "ceil", "ceiling" -> whole(RoundingMode.CEILING, Math::ceil);
            case "floor" -> whole(RoundingMode.FLOOR, Math::floor);
            case "trunc" -> {
                ScalarFunction.Body toWhole = whole(RoundingMode.DOWN, x -> x < 0 ? Math.ceil(x) : Math.floor(x));
                ScalarFunction.Body toPlaces = body("truncate");
                yield (context, in, out) -> (in.length == 1 ? toWhole : toPlaces).call(context, in, out);
            }
            case "truncate" ->
                (context, in, out) -> truncate(number(in[0], first), in.length > 1 ? in[1].asLong() : 0, out);
            case "round" -> (context, in, out) -> round(in[0], in.length > 1 ? in[1].asLong() : 0, out);
            case "jdbc_round" -> (context, in, out) -> roundEitherSide(in[0], in.length > 1 ? in[1].asLong() : 0, out);
            case "jdbc_mod" -> (context, in, out) -> remainder(number(in[0], first), number(in[1], second), out);
            case "sign" ->
                (context, in, out) -> {
                    Value x = number(in[0], first);
                    if (!x.isNull()) {
                        out.setLong(
                                x.kind() == Value.DECIMAL ? x.asDecimal().signum() : (long) Math.signum(x.asDouble()));
                    }
                };
            case "pi" -> (context, in, out) -> out.setDouble(Math.PI);
            case "log" ->
                (context, in, out) -> out.setDouble(in.length == 1 ? Math.log10(positive(real(in[0]))) : log(in));
            case "pow", "power" -> binary((x, y) -> Math.abs(x) == 1 && Double.isInfinite(y) ? 1 : Math.pow(x, y));
            case "atan2" -> binary(Math::atan2);
            case "mod" -> binary((x, y) -> x % y);
            default -> {
                DoubleUnaryOperator function = unary(name);
                yield (context, in, out) -> out.setDouble(function.applyAsDouble(real(in[0])));
            }
        };
    }

    private static DoubleUnaryOperator unary(String name) {
        return switch (name) {
            case "ln" -> x -> Math.log(positive(x));
            case "log10" -> x -> Math.log10(positive(x));
            case "log2" ->
                x -> x == Math.scalb(1.0, Math.getExponent(x)) && Double.isFinite(x) && x > 0
                        ? Math.getExponent(x)
                        : Math.log(positive(x)) / LN_2;
            case "exp" -> Math::exp;
            case "sqrt" -> Math::sqrt;
            case "degrees" -> x -> x * (180 / Math.PI);
            case "radians" -> x -> x * (Math.PI / 180);
            case "sin" -> Math::sin;
            case "cos" -> Math::cos;
            case "tan" -> Math::tan;
            case "cot" -> x -> 1 / Math.tan(x);
            case "asin" -> Math::asin;
            case "acos" -> Math::acos;
            case "atan" -> Math::atan;
            case "sinh" -> Math::sinh;
            case "cosh" -> Math::cosh;
            case "tanh" -> Math::tanh;
            case "asinh" -> x -> Math.copySign(asinh(Math.abs(x)), x);
            case "acosh" ->
                x -> x > WHOLE ? Math.log(x) + LN_2 : Math.log1p(x - 1 + Math.sqrt(x - 1) * Math.sqrt(x + 1));
            case "atanh" -> x -> (Math.log1p(x) - Math.log1p(-x)) / 2;
            default -> throw Family.noBody(name);
        };
    }

    private static double asinh(double x) {
        return x > WHOLE ? Math.log(x) + LN_2 : Math.log1p(x + x * x / (1 + Math.sqrt(1 + x * x)));
    }

    /** NaN stands for NULL throughout. */
    private double real(Value value) {
        Value number = number(value, second);
        return number.isNull() ? Double.NaN : number.asDouble();
    }

    private static double positive(double x) {
        return x > 0 ? x : Double.NaN;
    }

    private double log(Value[] in) {
        return Math.log(positive(in[1].asDouble())) / positive(Math.log(real(in[0])));
    }

    private ScalarFunction.Body binary(DoubleBinaryOperator function) {
        return (context, in, out) -> {
            double x = real(in[0]);
            double y = real(in[1]);
            if (!Double.isNaN(x) && !Double.isNaN(y)) {
                out.setDouble(function.applyAsDouble(x, y));
            }
        };
    }

    private ScalarFunction.Body whole(RoundingMode mode, DoubleUnaryOperator function) {
        return (context, in, out) -> {
            Value x = number(in[0], first);
            if (x.isInteger()) {
                out.setLong(x.integer());
            } else if (x.kind() == Value.DECIMAL) {
                out.setDecimal(x.asDecimal().setScale(0, mode));
            } else if (!x.isNull()) {
                out.setDouble(function.applyAsDouble(x.real()));
            }
        };
    }

    private static void abs(Value x, Value out) {
        if (x.kind() == Value.DECIMAL) {
            out.setDecimal(x.asDecimal().abs());
        } else if (!x.isInteger()) {
            out.setDouble(Math.abs(x.asDouble()));
        } else if (x.integer() == Long.MIN_VALUE) {
            throw new EngineException(ErrorKind.OUT_OF_RANGE, "integer overflow");
        } else {
            out.setLong(Math.abs(x.integer()));
        }
    }

    private static void round(Value value, long wanted, Value out) {
        if (value.kind() == Value.DECIMAL) {
            BigDecimal exact = value.asDecimal();
            out.setDecimal(exact.setScale((int) Math.max(0, Math.min(wanted, exact.scale())), RoundingMode.HALF_UP));
            return;
        }
        double x = value.asDouble();
        if (Math.abs(x) > WHOLE) {
            out.setDouble(x);
        } else if (wanted <= 0) {
            out.setDouble((double) (long) (x + Math.copySign(0.5, x)));
        } else {
            int places = (int) Math.min(wanted, ROUND_PLACES);
            out.setDouble(
                    new BigDecimal(x).setScale(places, RoundingMode.HALF_UP).doubleValue());
        }
    }

    /** JDBC's ROUND, where negative places are left of the point. SQLite's takes them as 0. */
    private static void roundEitherSide(Value value, long places, Value out) {
        if (places >= 0 || Double.isInfinite(value.asDouble())) {
            round(value, places, out);
            return;
        }
        BigDecimal exact = value.isNumber() ? value.asDecimal() : BigDecimal.valueOf(value.asDouble());
        BigDecimal rounded = exact.setScale((int) Math.max(places, -Limits.DECIMAL_DIGITS), RoundingMode.HALF_UP)
                .setScale(0, RoundingMode.UNNECESSARY);
        if (value.kind() == Value.DECIMAL) {
            out.setDecimal(rounded);
        } else {
            out.setDouble(rounded.doubleValue());
        }
    }

    private static DataType remainderType(List<DataType> arguments) {
        return arguments.stream().allMatch(type -> type.kind() == SqlType.INTEGER) ? DataType.INTEGER : DataType.ANY;
    }

    /** JDBC's MOD, which is exact. SQLite's goes through reals, and so is wrong past 2^53. */
    private static void remainder(Value x, Value y, Value out) {
        if (x.isNull() || y.isNull() || y.asDouble() == 0) {
            return;
        } else if (x.isInteger() && y.isInteger()) {
            out.setLong(x.integer() % y.integer());
        } else if (x.kind() == Value.REAL || y.kind() == Value.REAL) {
            out.setDouble(x.asDouble() % y.asDouble());
        } else {
            out.setDecimal(x.asDecimal().remainder(y.asDecimal()));
        }
    }

    private static void truncate(Value x, long wanted, Value out) {
        if (x.isNull() || (x.kind() == Value.REAL && Double.isInfinite(x.real()))) {
            out.set(x);
            return;
        }
        BigDecimal exact = x.asDecimal();
        BigDecimal cut = exact.setScale(
                (int) Math.max(-Limits.DECIMAL_DIGITS, Math.min(wanted, exact.scale())), RoundingMode.DOWN);
        if (x.isInteger()) {
            out.setLong(cut.longValue());
        } else if (x.kind() == Value.REAL) {
            out.setDouble(cut.doubleValue());
        } else {
            out.setDecimal(cut);
        }
    }
}
