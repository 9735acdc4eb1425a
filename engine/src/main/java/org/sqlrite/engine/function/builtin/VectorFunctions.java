package org.sqlrite.engine.function.builtin;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.function.CallContext;
import org.sqlrite.engine.function.Family;
import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.function.ScalarFunction;
import org.sqlrite.engine.index.vector.Metric;
import org.sqlrite.engine.value.Value;
import org.sqlrite.engine.value.Vectors;

/** The distances between vectors, as functions and as the operators that stand for them. */
final class VectorFunctions {
    private VectorFunctions() {}

    static void register(FunctionRegistry registry) {
        for (Metric metric : Metric.values()) {
            new Family(registry, name -> new Distance(metric)).strict(metric.names(), 2, 2, Family.REAL);
        }
    }

    private static final class Distance implements ScalarFunction.Body {
        private final Metric metric;
        private final Operand left = new Operand();
        private final Operand right = new Operand();

        Distance(Metric metric) {
            this.metric = metric;
        }

        @Override
        public void call(CallContext context, Value[] arguments, Value result) {
            result.setDouble(metric.distance(left.read(arguments[0]), right.read(arguments[1])));
        }
    }

    /** Decodes one argument without allocating for each row, and parses text only when it changes. */
    private static final class Operand {
        private float[] decoded = {};
        private float[] parsed = {};
        private @Nullable String text;

        float[] read(Value value) {
            if (value.kind() == Value.VECTOR) {
                byte[] bytes = value.bytes();
                int dimension = value.length() / Float.BYTES;
                decoded = decoded.length == dimension ? decoded : new float[dimension];
                Vectors.decode(bytes, value.offset(), decoded);
                return decoded;
            } else if (value.kind() != Value.TEXT) {
                return value.asVector();
            }
            String given = value.asText();
            if (!given.equals(text)) {
                parsed = value.asVector();
                text = given;
            }
            return parsed;
        }
    }
}
