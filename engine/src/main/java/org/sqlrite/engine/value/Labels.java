package org.sqlrite.engine.value;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;

/** The values of an ENUM. They are stored as text, and ordered as they were declared. */
public final class Labels {
    private final List<String> names;
    private final Value[] values;
    private final Collation order;

    Labels(List<String> names) {
        if (new HashSet<>(names).size() < names.size()) {
            throw EngineException.invalid("an ENUM has a value twice");
        }
        this.names = names;
        values = names.stream().map(Value::of).toArray(Value[]::new);
        // Encoded now, since threads share them afterwards.
        Arrays.stream(values).forEach(Value::bytes);
        Comparator<String> byPosition =
                Comparator.comparingInt(name -> names.contains(name) ? names.indexOf(name) : names.size());
        order = Collation.custom("ENUM", byPosition.thenComparing(Comparator.naturalOrder()));
    }

    /** The order of the labels. Other text comes after them. */
    public Collation order() {
        return order;
    }

    public boolean contains(Value text) {
        for (Value value : values) {
            if (Collation.BINARY.compare(value, text) == 0) {
                return true;
            }
        }
        return false;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Labels labels && names.equals(labels.names);
    }

    @Override
    public int hashCode() {
        return names.hashCode();
    }

    @Override
    public String toString() {
        return Arrays.stream(values).map(Value::toSql).collect(Collectors.joining(", ", "(", ")"));
    }
}
