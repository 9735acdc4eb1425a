package org.sqlrite.engine.exec.ddl;

import java.util.Map;
import java.util.TreeMap;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.Span;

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
            append(result, sql.substring(at, Math.max(at, edit.getKey())));
            append(result, edit.getValue().text);
            at = Math.max(at, edit.getValue().end);
        }
        append(result, sql.substring(at));
        return result.toString();
    }

    /** Every piece starts and ends between two tokens, which must not grow together. */
    private static void append(StringBuilder result, String piece) {
        if (!result.isEmpty() && !piece.isEmpty()) {
            char last = result.charAt(result.length() - 1);
            char next = piece.charAt(0);
            if ((isWordPart(last) && (isWordPart(next) || next == '\''))
                    || (last == next && "\"'`".indexOf(next) >= 0)) {
                result.append(' ');
            }
        }
        result.append(piece);
    }

    private static boolean isWordPart(char c) {
        return Character.isLetterOrDigit(c) || c == '_' || c == '$' || c >= 0x80;
    }
}
