package org.sqlrite.engine.exec.ddl;

import java.util.Map;
import java.util.TreeMap;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.Name;
import org.sqlrite.engine.sql.Span;

/** Replacements in a piece of SQL, all given by their places in the original. */
final class TextEdits {
    private final String sql;
    private final TreeMap<Integer, Edit> edits = new TreeMap<>();

    private record Edit(int end, String text) {}

    TextEdits(String sql) {
        this.sql = sql;
    }

    TextEdits replace(int start, int end, String text) {
        edits.put(start, new Edit(end, text));
        return this;
    }

    TextEdits replace(Span span, String text) {
        return replace(span.start(), span.end(), text);
    }

    TextEdits rename(Name name, String to) {
        return replace(name.start(), name.end(), Identifiers.quote(to));
    }

    TextEdits insert(int at, String text) {
        return replace(at, at, text);
    }

    /** Removes a column's constraint, with the space before it. */
    TextEdits remove(Span span) {
        int start = span.start();
        while (start > 0 && sql.charAt(start - 1) == ' ') {
            start--;
        }
        return replace(start, span.end(), "");
    }

    String apply() {
        StringBuilder result = new StringBuilder();
        int at = 0;
        for (Map.Entry<Integer, Edit> edit : edits.entrySet()) {
            result.append(sql, at, Math.max(at, edit.getKey())).append(edit.getValue().text);
            at = Math.max(at, edit.getValue().end);
        }
        return result.append(sql, at, sql.length()).toString();
    }
}
