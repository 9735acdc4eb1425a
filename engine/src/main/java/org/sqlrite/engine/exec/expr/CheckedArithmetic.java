package org.sqlrite.engine.exec.expr;

import static java.util.Objects.requireNonNull;

import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.value.Arithmetic;
import org.sqlrite.engine.value.Bounds;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Numbers;
import org.sqlrite.engine.value.Temporals;
import org.sqlrite.engine.value.TimeArithmetic;
import org.sqlrite.engine.value.Value;

/** One operator of the standard dialect: where SQLite's gives NULL, a real or 0, this one fails. */
final class CheckedArithmetic extends Eval {
    private final Expr.BinaryOp operator;
    private final int bits;
    private final Eval left;
    private final Eval right;
    private final Value first = new Value();
    private final Value second = new Value();

    CheckedArithmetic(Expr.BinaryOp operator, DataType type, Eval left, Eval right) {
        this.operator = operator;
        this.bits = type.bits();
        this.left = left;
        this.right = right;
    }

    @Override
    public Value compute() {
        Value a = left.get();
        Value b = right.get();
        if (a.isNull() || b.isNull()) {
            return out.setNull();
        }
        a = numberIfSpelt(a, first);
        b = numberIfSpelt(b, second);
        if (!a.isNumber() || !b.isNumber()) {
            return ofDates(a, b);
        } else if ((operator == Expr.BinaryOp.DIVIDE || operator == Expr.BinaryOp.REMAINDER) && !b.isTrue()) {
            throw new EngineException(ErrorKind.DIVISION_BY_ZERO, "division by zero: " + spelt(a, b));
        }
        switch (operator) {
            case ADD -> Arithmetic.add(a, b, out);
            case SUBTRACT -> Arithmetic.subtract(a, b, out);
            case MULTIPLY -> Arithmetic.multiply(a, b, out);
            case DIVIDE -> Arithmetic.divide(a, b, out);
            default -> remainder(a, b);
        }
        boolean overflowed = a.isInteger() && b.isInteger()
                ? !out.isInteger() || !Bounds.fits(out.integer(), bits)
                : out.kind() == Value.REAL
                        && Double.isInfinite(out.real())
                        && Double.isFinite(a.asDouble())
                        && Double.isFinite(b.asDouble());
        if (overflowed) {
            throw new EngineException(ErrorKind.OUT_OF_RANGE, spelt(a, b) + " does not fit in " + bits + " bits");
        }
        return out;
    }

    private void remainder(Value a, Value b) {
        if ((a.kind() == Value.REAL || b.kind() == Value.REAL)
                && a.kind() != Value.DECIMAL
                && b.kind() != Value.DECIMAL) {
            out.setDouble(a.asDouble() % b.asDouble());
        } else {
            Arithmetic.remainder(a, b, out);
        }
    }

    private static Value numberIfSpelt(Value value, Value scratch) {
        return value.kind() == Value.TEXT && Numbers.isNumber(value.asText()) ? Numbers.numeric(value, scratch) : value;
    }

    private Value ofDates(Value a, Value b) {
        Temporals.Parts to = Temporals.parse(a.asText());
        Temporals.Parts from = Temporals.parse(b.asText());
        boolean backwards = operator == Expr.BinaryOp.SUBTRACT;
        if (backwards && to != null && from != null && to.time() == null && from.time() == null) {
            return out.setLong(requireNonNull(to.date()).toEpochDay()
                    - requireNonNull(from.date()).toEpochDay());
        } else if ((backwards || operator == Expr.BinaryOp.ADD) && to != null && b.isNumber()) {
            return TimeArithmetic.moveByDays(a, b, backwards, false, out);
        } else if (operator == Expr.BinaryOp.ADD && from != null && a.isNumber()) {
            return TimeArithmetic.moveByDays(b, a, false, false, out);
        }
        throw new EngineException(
                ErrorKind.TYPE_MISMATCH,
                "cannot compute " + spelt(a, b) + (to != null && from != null ? "; use datediff" : ""));
    }

    private String spelt(Value a, Value b) {
        return a + " " + operator.symbol() + " " + b;
    }
}
