package org.sqlrite.engine.sql.parser;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/** Steps over the tokens of SQL text, skipping white space and comments. It never throws. */
final class Lexer {
    /** The classes of token. */
    enum Kind {
        WORD,
        /** A name in double quotes, backticks or brackets. Brackets around numbers may also be a vector. */
        QUOTED,
        STRING,
        BLOB,
        NUMBER,
        PARAMETER,
        SYMBOL,
        ILLEGAL,
        END
    }

    /** Each comes before any that is a prefix of it. */
    private static final String[] LONG_SYMBOLS = {
        "==", "->>", "->", "<->", "<=>", "<#>", "<=", "<>", "<<", ">=", ">>", "!=", "||", "::"
    };

    /** By their character, the symbols that have only one; empty for any other. */
    private static final String[] SHORT_SYMBOLS = new String[128];

    static {
        Arrays.fill(SHORT_SYMBOLS, "");
        for (String symbol :
                List.of(",", "(", ")", ".", ";", "=", "*", "+", "-", "/", "%", "<", ">", "|", "&", "~", "{", "}")) {
            SHORT_SYMBOLS[symbol.charAt(0)] = symbol;
        }
    }

    private static final char BYTE_ORDER_MARK = 0xFEFF;

    private final String text;
    private int start;
    private int end;
    private String symbol = "";
    private int hash;

    Lexer(String text, int from) {
        this.text = text;
        this.end = from;
    }

    int start() {
        return start;
    }

    int end() {
        return end;
    }

    /** The current token if it is a symbol, and otherwise empty. */
    String symbol() {
        return symbol;
    }

    /** The current token, which must be a word. */
    Word word() {
        return Word.at(text, start, end, hash);
    }

    /** Whether the current token is that symbol or upper-case keyword. */
    boolean is(String word) {
        if (end - start != word.length()) {
            return false;
        }
        for (int i = 0; i < word.length(); i++) {
            char c = text.charAt(start + i);
            if ((c >= 'a' && c <= 'z' ? c ^ 0x20 : c) != word.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    Kind next() {
        skipSpace();
        start = end;
        symbol = "";
        if (end >= text.length()) {
            return Kind.END;
        }
        char c = text.charAt(end);
        if (isDigit(c) || (c == '.' && isDigit(at(end + 1)))) {
            return number();
        }
        if ((c == 'x' || c == 'X') && at(end + 1) == '\'') {
            return blob();
        }
        if (isWordPart(c) && c != '$') {
            skipWord();
            return Kind.WORD;
        }
        return switch (c) {
            case '\'' -> quoted(c, Kind.STRING);
            case '"', '`' -> quoted(c, Kind.QUOTED);
            case '[' -> quoted(']', Kind.QUOTED);
            case '?' -> {
                do {
                    end++;
                } while (isDigit(at(end)));
                yield Kind.PARAMETER;
            }
            case ':', '@', '$' -> {
                if (!isWordPart(at(end + 1))) {
                    yield operator(c);
                }
                end++;
                skipWord();
                yield Kind.PARAMETER;
            }
            default -> operator(c);
        };
    }

    private Kind operator(char first) {
        symbol = SHORT_SYMBOLS[first];
        char second = at(end + 1);
        if (second == '=' || second == '>' || second == '<' || second == '-' || second == '#' || second == first) {
            for (String candidate : LONG_SYMBOLS) {
                if (candidate.charAt(0) == first && text.startsWith(candidate, end)) {
                    symbol = candidate;
                    break;
                }
            }
        }
        end += Math.max(1, symbol.length());
        return symbol.isEmpty() ? Kind.ILLEGAL : Kind.SYMBOL;
    }

    private void skipSpace() {
        while (true) {
            char c = at(end);
            if (isSpace(c)) {
                end++;
            } else if (c == '-' && at(end + 1) == '-') {
                skipPast("\n", end + 2);
            } else if (c == '/' && at(end + 1) == '*') {
                skipPast("*/", end + 2);
            } else {
                return;
            }
        }
    }

    private void skipPast(String close, int from) {
        int found = text.indexOf(close, from);
        end = found < 0 ? text.length() : found + close.length();
    }

    private Kind quoted(char close, Kind kind) {
        do {
            int found = text.indexOf(close, end + 1);
            if (found < 0) {
                end = text.length();
                return Kind.ILLEGAL;
            }
            end = found + 1;
        } while (close != ']' && at(end) == close);
        return kind;
    }

    private Kind blob() {
        int digits = start + 2;
        while (HexFormat.isHexDigit(at(digits))) {
            digits++;
        }
        skipPast("'", digits);
        return at(digits) == '\'' && (digits - start) % 2 == 0 ? Kind.BLOB : Kind.ILLEGAL;
    }

    private Kind number() {
        if (at(end) == '0' && (at(end + 1) | 0x20) == 'x' && HexFormat.isHexDigit(at(end + 2))) {
            end += 2;
            skipDigits(true);
        } else {
            skipDigits(false);
            if (at(end) == '.') {
                end++;
                skipDigits(false);
            }
            int exponent = end + (at(end + 1) == '+' || at(end + 1) == '-' ? 2 : 1);
            if ((at(end) | 0x20) == 'e' && isDigit(at(exponent))) {
                end = exponent;
                skipDigits(false);
            }
        }
        if (isWordPart(at(end))) {
            skipWord();
            return Kind.ILLEGAL;
        }
        return Kind.NUMBER;
    }

    /** An underscore may stand between two digits. */
    private void skipDigits(boolean hex) {
        while (isDigit(at(end), hex)) {
            end += at(end + 1) == '_' && isDigit(at(end + 2), hex) ? 2 : 1;
        }
    }

    private void skipWord() {
        int next = end;
        int sum = 0;
        for (char c = at(next); isWordPart(c); c = at(++next)) {
            sum = 31 * sum + c;
        }
        end = next;
        hash = sum;
    }

    private char at(int index) {
        return index < text.length() ? text.charAt(index) : '\0';
    }

    private static boolean isDigit(char c, boolean hex) {
        return hex ? HexFormat.isHexDigit(c) : isDigit(c);
    }

    static boolean isSpace(char c) {
        return c == ' ' || (c >= '\t' && c <= '\r') || c == BYTE_ORDER_MARK;
    }

    static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    private static boolean isWordPart(char c) {
        return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || isDigit(c) || c == '_' || c == '$' || c >= 0x80;
    }
}
