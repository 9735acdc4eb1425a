package org.sqlrite.engine.function.builtin;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.function.AggregateFunction;
import org.sqlrite.engine.function.CallContext;
import org.sqlrite.engine.function.ScalarFunction;
import org.sqlrite.engine.function.TableFunction;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.Value;

/** Calls the built-in functions directly, at a fixed time in Kolkata's zone. Call sites are reused, as in a scan. */
final class Calls implements CallContext {
    private final Map<String, ScalarFunction.Body> bodies = new HashMap<>();
    boolean cancelled;

    Object scalar(String name, Object... arguments) {
        return value(name, arguments).toObject();
    }

    Value value(String name, Object... arguments) {
        ScalarFunction function = (ScalarFunction) BuiltIns.registry().find(name, arguments.length);
        Value result = new Value();
        bodies.computeIfAbsent(name, key -> function.bodies().get()).call(this, values(arguments), result);
        return result.copy();
    }

    AggregateFunction.Accumulator start(String name, int arguments) {
        return ((AggregateFunction) BuiltIns.registry().find(name, arguments))
                .start()
                .apply(this);
    }

    Object aggregate(String name, Object... column) {
        AggregateFunction.Accumulator group = start(name, 1);
        for (Object value : column) {
            group.add(values(value));
        }
        return result(group);
    }

    static Object result(AggregateFunction.Accumulator group) {
        Value result = new Value();
        group.result(result);
        return result.toObject();
    }

    List<List<Object>> rows(String name, Object... arguments) {
        TableFunction function = BuiltIns.registry().findTable(name);
        TableFunction.Rows cursor = function.rows().get();
        cursor.open(this, values(arguments));
        Value[] row = Value.array(function.columns().size());
        List<List<Object>> rows = new ArrayList<>();
        while (cursor.next(row)) {
            rows.add(Stream.of(row).map(Value::toObject).toList());
        }
        return rows;
    }

    /** Text lies in the middle of a larger array, as it does in a page. */
    static Value[] values(Object... objects) {
        Value[] values = Value.array(objects.length);
        for (int i = 0; i < objects.length; i++) {
            if (objects[i] instanceof String text) {
                byte[] page = ("<<" + text + ">>").getBytes(StandardCharsets.UTF_8);
                values[i].setBytes(Value.TEXT, page, 2, page.length - 4);
            } else {
                values[i] = objects[i] instanceof Value value ? value : Value.of(objects[i]);
            }
        }
        return values;
    }

    @Override
    public Collation collation() {
        return Collation.BINARY;
    }

    @Override
    public Instant now() {
        return Instant.parse("2024-02-29T20:00:01.250Z");
    }

    @Override
    public ZoneId zone() {
        return ZoneId.of("Asia/Kolkata");
    }

    @Override
    public long lastInsertRowid() {
        return 7;
    }

    @Override
    public long changes() {
        return 2;
    }

    @Override
    public long totalChanges() {
        return 9;
    }

    @Override
    public void checkCancelled() {
        if (cancelled) {
            throw new EngineException(ErrorKind.CANCELLED, "cancelled");
        }
    }
}
