package org.sqlrite.engine.sql.parser;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.sql.ast.Span;

/** Splits text into statements. A semicolon in a string, a name, a comment or a trigger's body ends nothing. */
public final class Script {
    private enum State {
        START,
        AFTER_CREATE,
        PLAIN,
        TRIGGER_HEAD,
        TRIGGER_BODY,
        AFTER_STEP
    }

    private Script() {}

    /**
     * The next statement at or after {@code from}, from its first token to its last and without the semicolon, or null
     * if only white space, comments and semicolons are left.
     */
    public static @Nullable Span next(String script, int from) {
        if (from >= script.length()) {
            return null;
        }
        Span plain = plainRest(script, from);
        if (plain != null) {
            return plain;
        }
        Lexer lexer = new Lexer(script, from);
        State state = State.START;
        int start = -1;
        int end = -1;
        while (lexer.next() != Lexer.Kind.END) {
            if (script.charAt(lexer.start()) == ';' && state != State.TRIGGER_BODY && state != State.AFTER_STEP) {
                if (start >= 0) {
                    break;
                }
            } else {
                start = start < 0 ? lexer.start() : start;
                end = lexer.end();
                state = advance(state, lexer);
            }
        }
        return start < 0 ? null : new Span(start, end);
    }

    /** Most texts have no semicolon and no comment, and need no lexer. Null for any other, and for an empty one. */
    private static @Nullable Span plainRest(String script, int from) {
        if (script.indexOf(';', from) >= 0 || script.indexOf("--", from) >= 0 || script.indexOf("/*", from) >= 0) {
            return null;
        }
        int start = from;
        int end = script.length();
        while (start < end && Lexer.isSpace(script.charAt(start))) {
            start++;
        }
        // A byte order mark may be the end of a word.
        while (start < end && script.charAt(end - 1) <= ' ' && Lexer.isSpace(script.charAt(end - 1))) {
            end--;
        }
        return start == end || Lexer.isSpace(script.charAt(end - 1)) ? null : new Span(start, end);
    }

    /** The text after the first token that is the upper-case keyword, or null if there is no such token. */
    public static @Nullable String after(String statement, String keyword) {
        Lexer lexer = new Lexer(statement, 0);
        while (lexer.next() != Lexer.Kind.END) {
            if (lexer.is(keyword)) {
                return statement.substring(lexer.end()).strip();
            }
        }
        return null;
    }

    private static State advance(State state, Lexer token) {
        return switch (state) {
            case PLAIN -> state;
            case START -> {
                if (token.is("EXPLAIN") || token.is("QUERY") || token.is("PLAN")) {
                    yield state;
                }
                yield token.is("CREATE") ? State.AFTER_CREATE : State.PLAIN;
            }
            case AFTER_CREATE -> {
                if (token.is("TEMP") || token.is("TEMPORARY")) {
                    yield state;
                }
                yield token.is("TRIGGER") ? State.TRIGGER_HEAD : State.PLAIN;
            }
            case TRIGGER_HEAD -> token.is("BEGIN") ? State.TRIGGER_BODY : state;
            case TRIGGER_BODY -> token.is(";") ? State.AFTER_STEP : state;
            // The END of a CASE never follows a semicolon.
            case AFTER_STEP -> token.is("END") ? State.PLAIN : advance(State.TRIGGER_BODY, token);
        };
    }
}
