package org.sqlrite.jdbc.internal.metadata;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.function.builtin.Wildcard;

/** A metadata pattern: {@code %} and {@code _} are wildcards, a backslash escapes, and ASCII case is ignored. */
final class NamePattern {
    private final Wildcard pattern;

    /** Null matches everything. */
    NamePattern(@Nullable String text) {
        pattern = Wildcard.like(text == null ? "%" : text, '\\');
    }

    boolean matches(String name) {
        return pattern.matches(name);
    }
}
