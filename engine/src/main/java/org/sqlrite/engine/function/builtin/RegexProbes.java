package org.sqlrite.engine.function.builtin;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Rewrites a valid regular expression so that matching it cannot go on for long without calling the text.
 *
 * <p>The JDK's matcher can only be stopped from inside the {@link CharSequence} that it reads, but {@code
 * (|)(|)(|)...} backtracks for years without reading anything. An empty lookahead matches everywhere, and with
 * transparent bounds it asks for the text's length. One is put on every path that could branch or repeat and yet
 * consume nothing:
 *
 * <pre>
 * (a|)b*    becomes  (a|(?=))b*     an alternative that need not end in a character
 * x$?       becomes  x(?=)$?        a repeated anchor or back reference
 * (a|b)+c   stays as it is
 * </pre>
 */
final class RegexProbes {
    private static final String PROBE = "(?=)";

    /** What the latest term is known to do. */
    private enum Last {
        NOTHING,
        CONSUMES,
        ASSERTS,
        GROUP,
        REPEATS,
        MAY_SKIP
    }

    private final String pattern;
    private final StringBuilder out = new StringBuilder();

    /** For each open group, whether {@code (?x)} was on outside it. */
    private final Deque<Boolean> groups = new ArrayDeque<>();

    private boolean comments;
    private int at;
    private Last last = Last.NOTHING;
    private int lastStart;

    private RegexProbes(String pattern) {
        this.pattern = pattern;
    }

    static String addTo(String pattern) {
        RegexProbes probes = new RegexProbes(unquote(pattern));
        while (probes.at < probes.pattern.length()) {
            probes.copyToken();
        }
        return probes.out.toString();
    }

    /** Writes quotations out as escaped characters, which the JDK too does before it reads anything else. */
    private static String unquote(String pattern) {
        StringBuilder plain = new StringBuilder();
        int quotedFrom = -1;
        for (int i = 0; i < pattern.length(); ) {
            char c = pattern.charAt(i);
            if (pattern.startsWith(quotedFrom < 0 ? "\\Q" : "\\E", i)) {
                i += 2;
                quotedFrom = quotedFrom < 0 ? i : -1;
            } else if (quotedFrom < 0) {
                int end = Math.min(i + (c == '\\' ? 2 : 1), pattern.length());
                plain.append(pattern, i, end);
                i = end;
            } else {
                // A first digit must not join an escape that comes before the quotation.
                boolean digit = c >= '0' && c <= '9';
                plain.append(digit ? (i == quotedFrom ? "\\x3" : "") : c < 0x80 && !Character.isLetter(c) ? "\\" : "");
                plain.append(c);
                i++;
            }
        }
        return plain.toString();
    }

    private void copyToken() {
        int from = at;
        if (!skipBlanks()) {
            char c = pattern.charAt(at++);
            switch (c) {
                case '(' -> open();
                case '|', ')' -> endAlternative(c == ')');
                case '?', '*', '+', '{' -> quantifier(c);
                case '^', '$' -> term(Last.ASSERTS);
                case '\\' -> term(escape());
                case '[' -> characterClass();
                default -> term(Last.CONSUMES);
            }
        }
        out.append(pattern, from, at);
    }

    private void term(Last kind) {
        // A digit may be the rest of a back reference.
        boolean continues = last == Last.ASSERTS && Character.isDigit(pattern.charAt(at - 1)) && kind == Last.CONSUMES;
        if (!continues) {
            last = kind;
            lastStart = out.length();
        }
    }

    private void open() {
        groups.push(comments);
        last = Last.NOTHING;
        skipBlanks();
        if (!accept('?')) {
            return;
        }
        for (boolean on = true; at < pattern.length(); ) {
            char c = pattern.charAt(at++);
            if (c == '<') {
                if (!accept('=') && !accept('!')) {
                    skipPast(">");
                }
                return;
            } else if (c == ')') {
                // Flags alone are no group, and last to the end of the one around them.
                groups.pop();
                return;
            } else if (":=!>".indexOf(c) >= 0) {
                return;
            }
            on &= c != '-';
            comments = c == 'x' ? on : comments;
        }
    }

    private void endAlternative(boolean endsGroup) {
        if (last != Last.CONSUMES && last != Last.REPEATS) {
            out.append(PROBE);
        }
        if (endsGroup && !groups.isEmpty()) {
            comments = groups.pop();
        }
        last = endsGroup ? Last.GROUP : Last.NOTHING;
    }

    private void quantifier(char c) {
        if (last == Last.ASSERTS) {
            out.insert(lastStart, PROBE);
        } else if (c == '{' && last != Last.CONSUMES && last != Last.GROUP) {
            // The JDK lets a count repeat nothing at all. Now it repeats the probe.
            out.append(PROBE);
        }
        if (c == '{') {
            skipPast("}");
        }
        last = c == '+' && last == Last.CONSUMES ? Last.REPEATS : Last.MAY_SKIP;
    }

    /** Passes over what follows a backslash. */
    private Last escape() {
        char c = at < pattern.length() ? pattern.charAt(at++) : ' ';
        if (c == 'c') {
            skipBlanks();
            at = Math.min(at + 1, pattern.length());
        } else if (c == 'k') {
            skipPast(">");
        } else if ("pPxN".indexOf(c) >= 0 || (c == 'b' && pattern.startsWith("{g", at))) {
            skipBlanks();
            if (accept('{')) {
                skipPast("}");
            }
        }
        return "AbBGZzk123456789".indexOf(c) >= 0 ? Last.ASSERTS : Last.CONSUMES;
    }

    private void characterClass() {
        skipClass();
        term(Last.CONSUMES);
    }

    private void skipClass() {
        accept('^');
        for (boolean first = true; at < pattern.length(); ) {
            if (!skipBlanks()) {
                char c = pattern.charAt(at++);
                if (c == ']' && !first) {
                    return;
                } else if (c == '[') {
                    skipClass();
                } else if (c == '\\') {
                    escape();
                }
                first = false;
            }
        }
    }

    /** Passes over white space and comments, if {@code (?x)} is on, and says whether there were any. */
    private boolean skipBlanks() {
        int from = at;
        while (comments && at < pattern.length() && " \t\n\013\f\r#".indexOf(pattern.charAt(at)) >= 0) {
            if (pattern.charAt(at++) == '#') {
                while (at < pattern.length() && "\n\r\u0085\u2028\u2029".indexOf(pattern.charAt(at)) < 0) {
                    at++;
                }
            }
        }
        return at > from;
    }

    private boolean accept(char c) {
        boolean found = at < pattern.length() && pattern.charAt(at) == c;
        at += found ? 1 : 0;
        return found;
    }

    private void skipPast(String end) {
        int found = pattern.indexOf(end, at);
        at = found < 0 ? pattern.length() : found + end.length();
    }
}
