package org.sqlrite.engine.catalog;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.sql.Identifiers;

/** A map from names that ignores ASCII case, except that an exact match wins: a file may have both Users and users. */
final class NameMap<T> {
    private final Map<String, T> exact = new LinkedHashMap<>();
    private final Map<String, T> folded = new HashMap<>();

    void put(String name, T value) {
        exact.putIfAbsent(name, value);
        folded.putIfAbsent(Identifiers.fold(name), value);
    }

    @Nullable
    T get(String name) {
        T value = exact.get(name);
        return value != null ? value : folded.get(Identifiers.fold(name));
    }

    Collection<T> values() {
        return Collections.unmodifiableCollection(exact.values());
    }
}
