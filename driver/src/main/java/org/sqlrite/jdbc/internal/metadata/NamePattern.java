package org.sqlrite.jdbc.internal.metadata;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.sql.Identifiers;

/** A metadata pattern: {@code %} and {@code _} are wildcards, a backslash escapes, and ASCII case is ignored. */
final class NamePattern {
    private static final int ANY_RUN = -1;
    private static final int ANY_ONE = -2;

    private final int[] pattern;

    /** Null matches everything. */
    NamePattern(@Nullable String text) {
        int[] written = Identifiers.fold(text == null ? "%" : text).codePoints().toArray();
        int length = 0;
        for (int i = 0; i < written.length; i++) {
            int each = written[i];
            if (each == '\\' && i + 1 < written.length && "\\%_".indexOf(written[i + 1]) >= 0) {
                written[length++] = written[++i];
            } else {
                written[length++] = each == '%' ? ANY_RUN : each == '_' ? ANY_ONE : each;
            }
        }
        pattern = Arrays.copyOf(written, length);
    }

    /** Only the last {@code %} seen is ever retried, so the time is at most the product of the lengths. */
    boolean matches(String name) {
        int[] text = Identifiers.fold(name).codePoints().toArray();
        int next = 0;
        int afterRun = -1;
        int runEnd = 0;
        int at = 0;
        while (at < text.length) {
            if (next < pattern.length && pattern[next] == ANY_RUN) {
                afterRun = ++next;
                runEnd = at;
            } else if (next < pattern.length && (pattern[next] == ANY_ONE || pattern[next] == text[at])) {
                next++;
                at++;
            } else if (afterRun >= 0) {
                next = afterRun;
                at = ++runEnd;
            } else {
                return false;
            }
        }
        while (next < pattern.length && pattern[next] == ANY_RUN) {
            next++;
        }
        return next == pattern.length;
    }
}
