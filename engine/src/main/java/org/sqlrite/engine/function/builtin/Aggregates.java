package org.sqlrite.engine.function.builtin;

import org.sqlrite.engine.function.AggregateFunction;
import org.sqlrite.engine.function.AggregateFunction.Accumulator;
import org.sqlrite.engine.function.CallContext;
import org.sqlrite.engine.function.Family;
import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.function.ResultType;
import org.sqlrite.engine.function.SqlFunction;
import org.sqlrite.engine.function.TextBuilder;
import org.sqlrite.engine.function.json.Json;
import org.sqlrite.engine.function.json.JsonNode;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.Value;
import org.sqlrite.engine.value.ValueBatch;

/** The aggregate functions. All but {@code count(*)} and the JSON ones pass over NULL. */
public final class Aggregates {
    /** {@code count} of a row value, which is not NULL even if its fields are. */
    public static final AggregateFunction COUNT_ROWS =
            new AggregateFunction("count", 2, SqlFunction.MANY, Family.INTEGER, context -> new Accumulator() {
                private long count;

                @Override
                public void add(Value[] arguments) {
                    count++;
                }

                @Override
                public void result(Value result) {
                    result.setLong(count);
                }
            });

    private Aggregates() {}

    static void register(FunctionRegistry registry) {
        add(registry, "count", 0, 1, Family.INTEGER);
        add(registry, "sum", 1, 1, Family.NUMBER);
        add(registry, "avg", 1, 1, Family.DECIMAL_OR_REAL);
        add(registry, "min max", 1, 1, ResultType.FIRST);
        add(registry, "group_concat listagg", 1, 2, Family.TEXT);
        add(registry, "string_agg json_group_object", 2, 2, Family.TEXT);
        add(registry, "json_group_array", 1, 1, Family.TEXT);
        add(registry, "total median stddev stdev stddev_samp stddev_pop variance var_samp var_pop", 1, 1, Family.REAL);
        add(registry, "percentile percentile_cont percentile_disc", 2, 2, Family.REAL);
        add(registry, "bool_and bool_or every", 1, 1, Family.BOOLEAN);
    }

    private static void add(FunctionRegistry registry, String names, int min, int max, ResultType type) {
        for (String name : names.split(" ")) {
            registry.add(new AggregateFunction(name, min, max, type, context -> start(name, context), grows(name)));
        }
    }

    private static boolean grows(String name) {
        return switch (name) {
            case "group_concat", "listagg", "string_agg", "json_group_array", "json_group_object" -> true;
            case "median", "percentile", "percentile_cont", "percentile_disc" -> true;
            default -> false;
        };
    }

    private static Accumulator start(String name, CallContext context) {
        return switch (name) {
            case "count" -> new Count();
            case "sum" -> new Sum(Sum.Result.SUM);
            case "total" -> new Sum(Sum.Result.TOTAL);
            case "avg" -> new Sum(Sum.Result.AVERAGE);
            case "min" -> new Extreme(context.collation(), -1);
            case "max" -> new Extreme(context.collation(), 1);
            case "group_concat", "listagg", "string_agg" -> new Concatenation();
            case "json_group_array" -> new JsonGroup('[', ']');
            case "json_group_object" -> new JsonGroup('{', '}');
            case "stddev", "stdev", "stddev_samp" -> new Spread(1, true);
            case "stddev_pop" -> new Spread(0, true);
            case "variance", "var_samp" -> new Spread(1, false);
            case "var_pop" -> new Spread(0, false);
            case "median", "percentile", "percentile_cont", "percentile_disc" -> new Percentile(name);
            case "bool_and", "every" -> new Truth(true);
            case "bool_or" -> new Truth(false);
            default -> throw Family.noBody(name);
        };
    }

    private static final class Count implements Accumulator {
        private long count;

        @Override
        public void add(Value[] arguments) {
            count += Family.anyNull(arguments) ? 0 : 1;
        }

        @Override
        public boolean addAll(Accumulator[] states, int[] groups, ValueBatch[] arguments, int[] rows, int size) {
            boolean nullable = arguments.length > 0 && arguments[0].nullable;
            for (int i = 0; i < size; i++) {
                ((Count) states[groups[i]]).count += nullable && arguments[0].nulls[rows[i]] ? 0 : 1;
            }
            return true;
        }

        @Override
        public boolean remove(Value[] arguments) {
            count -= Family.anyNull(arguments) ? 0 : 1;
            return true;
        }

        @Override
        public void result(Value result) {
            result.setLong(count);
        }
    }

    private static final class Extreme implements Accumulator {
        private final Collation collation;
        private final int direction;
        private final Value best = new Value();
        private boolean chosen;

        Extreme(Collation collation, int direction) {
            this.collation = collation;
            this.direction = direction;
        }

        @Override
        public void add(Value[] arguments) {
            Value value = arguments[0];
            chosen = best.isNull() || (!value.isNull() && Integer.signum(collation.compare(value, best)) == direction);
            if (chosen) {
                best.copyFrom(value);
            }
        }

        /** A row that is not the answer can leave without changing it. */
        @Override
        public boolean remove(Value[] arguments) {
            return arguments[0].isNull() || collation.compare(arguments[0], best) != 0;
        }

        @Override
        public int bytes() {
            return best.isNull() || best.isNumber() ? 0 : best.length();
        }

        @Override
        public boolean choseLastRow() {
            return chosen;
        }

        @Override
        public void result(Value result) {
            result.set(best);
        }
    }

    private static final class Concatenation implements Accumulator {
        private final TextBuilder text = new TextBuilder();
        private boolean started;

        @Override
        public void add(Value[] arguments) {
            if (arguments[0].isNull()) {
                return;
            }
            if (started && arguments.length > 1) {
                text.append(arguments[1]);
            } else if (started) {
                text.appendByte(',');
            }
            text.append(arguments[0]);
            started = true;
        }

        @Override
        public int bytes() {
            return text.length();
        }

        @Override
        public void result(Value result) {
            if (started) {
                text.into(result);
            }
        }
    }

    private static final class JsonGroup implements Accumulator {
        private final TextBuilder text = new TextBuilder();
        private final char close;

        JsonGroup(char open, char close) {
            text.appendByte(open);
            this.close = close;
        }

        @Override
        public void add(Value[] arguments) {
            boolean labelled = arguments.length > 1;
            if (labelled && arguments[0].isNull()) {
                return;
            }
            if (text.length() > 1) {
                text.appendByte(',');
            }
            if (labelled) {
                text.append(JsonNode.string(arguments[0].asText()).json()).appendByte(':');
            }
            Json.append(arguments[arguments.length - 1], text);
        }

        @Override
        public int bytes() {
            return text.length();
        }

        @Override
        public void result(Value result) {
            result.setText(text.toString() + close).markJson();
        }
    }

    /** Variance by Welford's running update, which does not lose its digits when the mean is large. */
    private static final class Spread implements Accumulator {
        private final int lostDegrees;
        private final boolean root;
        private long count;
        private double mean;
        private double squares;

        Spread(int lostDegrees, boolean root) {
            this.lostDegrees = lostDegrees;
            this.root = root;
        }

        @Override
        public void add(Value[] arguments) {
            if (!arguments[0].isNull()) {
                double x = arguments[0].asDouble();
                double step = x - mean;
                mean += step / ++count;
                squares += step * (x - mean);
            }
        }

        @Override
        public void result(Value result) {
            if (count > lostDegrees) {
                double variance = squares / (count - lostDegrees);
                result.setDouble(root ? Math.sqrt(variance) : variance);
            }
        }
    }

    private static final class Truth implements Accumulator {
        private final boolean all;
        private long count;
        private long trues;

        Truth(boolean all) {
            this.all = all;
        }

        @Override
        public void add(Value[] arguments) {
            tally(arguments[0], 1);
        }

        @Override
        public boolean remove(Value[] arguments) {
            tally(arguments[0], -1);
            return true;
        }

        private void tally(Value value, int change) {
            count += value.isNull() ? 0 : change;
            trues += value.isTrue() ? change : 0;
        }

        @Override
        public void result(Value result) {
            if (count > 0) {
                result.setBoolean(all ? trues == count : trues > 0);
            }
        }
    }
}
