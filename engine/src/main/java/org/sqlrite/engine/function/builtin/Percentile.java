package org.sqlrite.engine.function.builtin;

import java.util.Arrays;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.function.AggregateFunction;
import org.sqlrite.engine.function.Family;
import org.sqlrite.engine.value.Value;

/** {@code median} and the percentile functions. They hold their group's numbers, up to the size of one value. */
final class Percentile implements AggregateFunction.Accumulator {
    private final String name;
    private final Value scratch = new Value();
    private double[] numbers = new double[8];
    private int count;
    private double fraction = Double.NaN;

    Percentile(String name) {
        this.name = name;
    }

    @Override
    public void add(Value[] arguments) {
        double wanted = 0.5;
        if (arguments.length > 1) {
            int scale = name.equals("percentile") ? 100 : 1;
            Value given = MathFunctions.number(arguments[1], scratch);
            wanted = given.asDouble() / scale;
            if (given.isNull() || wanted < 0 || wanted > 1) {
                throw Family.badArgument("the fraction argument to " + name + "() is not between 0 and " + scale);
            }
        }
        if (Double.isNaN(fraction)) {
            fraction = wanted;
        } else if (fraction != wanted) {
            throw Family.badArgument("the fraction argument to " + name + "() is not the same for all input rows");
        }
        Value value = arguments[0];
        if (value.isNull()) {
            return;
        }
        if (!value.isNumber() || Double.isInfinite(value.asDouble())) {
            throw Family.badArgument("the input to " + name + "() is not a finite number: " + value);
        }
        if (count == numbers.length) {
            Limits.check(
                    "the size in bytes of the input to " + name + "()", 2L * count * Double.BYTES, Limits.VALUE_BYTES);
            numbers = Arrays.copyOf(numbers, 2 * count);
        }
        numbers[count++] = value.asDouble();
    }

    @Override
    public int bytes() {
        return numbers.length * Double.BYTES;
    }

    @Override
    public void result(Value result) {
        if (count > 0) {
            Arrays.sort(numbers, 0, count);
            double rank = fraction * (count - 1);
            int below = (int) rank;
            double share = name.equals("percentile_disc") ? 0 : rank - below;
            result.setDouble(
                    share == 0 ? numbers[below] : numbers[below] + (numbers[below + 1] - numbers[below]) * share);
        }
    }
}
