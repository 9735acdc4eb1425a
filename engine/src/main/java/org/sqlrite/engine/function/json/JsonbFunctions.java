package org.sqlrite.engine.function.json;

import static java.util.Objects.requireNonNull;

import org.sqlrite.engine.function.AggregateFunction;
import org.sqlrite.engine.function.Family;
import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.function.ScalarFunction;
import org.sqlrite.engine.function.SqlFunction;
import org.sqlrite.engine.value.Value;

/** The jsonb functions. Each is the json function of its name, with a document as a result made {@link Jsonb}. */
final class JsonbFunctions {
    private JsonbFunctions() {}

    static void register(FunctionRegistry registry) {
        new Family(registry, JsonbFunctions::body)
                .strict("jsonb", 1, 1, Family.BLOB)
                .strict("jsonb_extract", 1, SqlFunction.MANY, Family.ANY)
                .strict("jsonb_patch", 2, 2, Family.BLOB)
                .strict("jsonb_remove", 1, SqlFunction.MANY, Family.BLOB)
                .lenient("jsonb_set jsonb_insert jsonb_replace jsonb_array_insert", 1, SqlFunction.MANY, Family.BLOB)
                .lenient("jsonb_array jsonb_object", 0, SqlFunction.MANY, Family.BLOB);
        addAggregate(registry, "jsonb_group_array", 1);
        addAggregate(registry, "jsonb_group_object", 2);
    }

    private static String textual(String name) {
        return name.replace("jsonb", "json");
    }

    private static ScalarFunction.Body body(String name) {
        ScalarFunction.Body text = JsonFunctions.newBody(textual(name));
        return (context, in, out) -> {
            text.call(context, in, out);
            Jsonb.convert(out);
        };
    }

    private static void addAggregate(FunctionRegistry registry, String name, int arguments) {
        registry.add(new AggregateFunction(
                name,
                arguments,
                arguments,
                Family.BLOB,
                context -> new Group(((AggregateFunction) requireNonNull(registry.find(textual(name), arguments)))
                        .start()
                        .apply(context)),
                true));
    }

    private record Group(AggregateFunction.Accumulator text) implements AggregateFunction.Accumulator {
        @Override
        public void add(Value[] arguments) {
            text.add(arguments);
        }

        @Override
        public int bytes() {
            return text.bytes();
        }

        @Override
        public void result(Value result) {
            text.result(result);
            Jsonb.convert(result);
        }
    }
}
