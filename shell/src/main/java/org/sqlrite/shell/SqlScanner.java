package org.sqlrite.shell;

import java.util.Locale;
import java.util.regex.Pattern;

/** Just enough of SQL's lexical rules to colour it and to see where a statement ends, given one line at a time. */
final class SqlScanner {
    private static final Pattern TRIGGER_START =
            Pattern.compile("(EXPLAIN (QUERY PLAN )?)?CREATE (TEMP |TEMPORARY )?TRIGGER ");
    private static final int LONGEST_START = 48;

    /** The kinds of token. */
    enum Kind {
        WORD,
        NUMBER,
        STRING,
        NAME,
        COMMENT,
        OTHER
    }

    /** Told of each token, and of each place where a statement ends. */
    interface Listener {
        default void token(Kind kind, int start, int end) {}

        default void statementEnd(int offset) {}
    }

    /** The text that ends the string, name or comment that is open; empty if none is. */
    private String closer = "";

    private final StringBuilder firstWords = new StringBuilder();
    private boolean started;
    /** The last two tokens, of which a trigger needs a semicolon and END before the semicolon that ends it. */
    private boolean afterSemicolon;

    private boolean afterEnd;

    /** Whether nothing but white space and finished comments has come since the last statement ended. */
    boolean isBetweenStatements() {
        return !started && closer.isEmpty();
    }

    /** Whether a statement has begun, or a comment is open. */
    boolean hasStatement() {
        return started;
    }

    void scan(String line, Listener listener) {
        for (int at = 0, end; at < line.length(); at = end) {
            Kind kind = kindAt(line, at);
            end = tokenEnd(line, at, kind);
            listener.token(kind, at, end);
            if (kind != Kind.COMMENT && !Character.isWhitespace(line.charAt(at)) && follow(line, at, end, kind)) {
                listener.statementEnd(end);
            }
        }
    }

    private Kind kindAt(String line, int at) {
        char first = closer.isEmpty() ? line.charAt(at) : closer.charAt(0);
        if (closer.equals("*/") || (closer.isEmpty() && (line.startsWith("--", at) || line.startsWith("/*", at)))) {
            return Kind.COMMENT;
        } else if (first == '\'') {
            return Kind.STRING;
        } else if (first == '"' || first == '`' || first == '[' || closer.equals("]")) {
            return Kind.NAME;
        }
        return Character.isDigit(first) ? Kind.NUMBER : isWordPart(first) ? Kind.WORD : Kind.OTHER;
    }

    private int tokenEnd(String line, int start, Kind kind) {
        int at = start + 1;
        if (kind == Kind.WORD || kind == Kind.NUMBER) {
            while (at < line.length() && isWordPart(line.charAt(at))) {
                at++;
            }
            return at;
        } else if (kind == Kind.OTHER) {
            return at;
        } else if (!closer.isEmpty()) {
            at = start;
        } else if (line.startsWith("--", start)) {
            return line.indexOf('\n', start) < 0 ? line.length() : line.indexOf('\n', start);
        } else {
            closer = kind == Kind.COMMENT ? "*/" : line.charAt(start) == '[' ? "]" : line.substring(start, at);
            at = start + closer.length();
        }
        int found = line.indexOf(closer, at);
        int end = found < 0 ? line.length() : found + closer.length();
        closer = found < 0 ? closer : "";
        return end;
    }

    /** Takes a token into account, and says whether it ends the statement. */
    private boolean follow(String line, int start, int end, Kind kind) {
        boolean semicolon = kind == Kind.OTHER && line.charAt(start) == ';';
        if (semicolon && (afterEnd || !TRIGGER_START.matcher(firstWords).lookingAt())) {
            firstWords.setLength(0);
            started = false;
            afterEnd = false;
            return true;
        }
        if (firstWords.length() < LONGEST_START) {
            firstWords
                    .append(line.substring(start, Math.min(end, start + LONGEST_START))
                            .toUpperCase(Locale.ROOT))
                    .append(' ');
        }
        started = true;
        afterEnd = afterSemicolon
                && end - start == "END".length()
                && line.regionMatches(true, start, "END", 0, end - start);
        afterSemicolon = semicolon;
        return false;
    }

    private static boolean isWordPart(char character) {
        return Character.isLetterOrDigit(character) || character == '_' || character == '$';
    }
}
