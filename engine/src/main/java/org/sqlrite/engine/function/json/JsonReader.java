package org.sqlrite.engine.function.json;

import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.Limits;

/** Parses JSON, and the JSON5 that SQLite accepts, which it respells as JSON. Used once. */
final class JsonReader {
    private static final String ESCAPES = "\"\\/bfnrt";
    private static final char LINE_SEPARATOR = 0x2028;
    private static final char PARAGRAPH_SEPARATOR = 0x2029;
    private static final char BYTE_ORDER_MARK = 0xFEFF;

    private final String text;
    private int at;
    private boolean standard = true;

    JsonReader(String text) {
        this.text = text;
    }

    /** The document, or null if the text is malformed. */
    @Nullable
    JsonNode read() {
        JsonNode root = value(0);
        if (root != null) {
            skipSpace();
        }
        if (root != null && at < text.length()) {
            // SQLite blames text after a whole value on the document's start.
            at = 0;
            return null;
        }
        return root;
    }

    /** Whether all that was read is RFC 8259. */
    boolean isStandard() {
        return standard;
    }

    /** The character, counted from 1, at which reading stopped. */
    int errorPosition() {
        return text.codePointCount(0, Math.min(at, text.length())) + 1;
    }

    private @Nullable JsonNode value(int depth) {
        skipSpace();
        char c = peek();
        if (c == '{' || c == '[') {
            Limits.check("the nesting of JSON", depth + 1, Limits.JSON_DEPTH);
            at++;
            return container(c == '{', depth + 1);
        }
        if (c == '"' || c == '\'') {
            return string(c);
        }
        return isDigit(c) || c == '-' || c == '+' || c == '.' ? number() : word();
    }

    private @Nullable JsonNode container(boolean object, int depth) {
        JsonNode.Container container = new JsonNode.Container(object);
        char close = object ? '}' : ']';
        while (!accept(close)) {
            if (object) {
                JsonNode.Atom label = label();
                if (label == null || !accept(':')) {
                    return null;
                }
                container.labels().add(label);
            }
            JsonNode child = value(depth);
            if (child == null) {
                return null;
            }
            container.children().add(child);
            boolean comma = accept(',');
            skipSpace();
            if (!comma && peek() != close) {
                return null;
            }
            standard &= !comma || peek() != close;
        }
        return container;
    }

    private JsonNode.@Nullable Atom label() {
        if (peek() == '"' || peek() == '\'') {
            return string(peek());
        }
        int start = at;
        if (isDigit(peek()) || word() != null) {
            at = start;
            return null;
        }
        while (true) {
            char c = peek();
            if (c == '\\' && charAt(at + 1) == 'u' && isHex(at + 2, 4)) {
                at += 6;
            } else if (isAlphanumeric(c) || c == '_' || c == '$' || (c >= 0x80 && !isWideSpace(c))) {
                at++;
            } else {
                standard = false;
                return at == start ? null : new JsonNode.Atom("text", '"' + text.substring(start, at) + '"');
            }
        }
    }

    private JsonNode.@Nullable Atom string(char quote) {
        int start = at++;
        while (peek() >= ' ' && peek() != '\\' && peek() != '"' && peek() != quote) {
            at++;
        }
        if (quote == '"' && peek() == quote) {
            return new JsonNode.Atom("text", text.substring(start, ++at));
        }
        standard &= quote == '"';
        StringBuilder json = new StringBuilder("\"").append(text, start + 1, at);
        for (char c = peek(); c != quote; c = peek()) {
            if (c == 0) {
                return null;
            }
            at++;
            if (c != '\\') {
                standard &= c >= ' ';
                JsonNode.escape(c, json);
            } else if (!escape(json)) {
                return null;
            }
        }
        at++;
        return new JsonNode.Atom("text", json.append('"').toString());
    }

    private boolean escape(StringBuilder json) {
        char c = peek();
        if (ESCAPES.indexOf(c) >= 0 || (c == 'u' && isHex(at + 1, 4))) {
            json.append('\\').append(c);
            at++;
            return true;
        }
        standard = false;
        if (c == '\'') {
            json.append(c);
        } else if (c == 'v' || (c == '0' && !isDigit(charAt(at + 1)))) {
            JsonNode.escape((char) (c == 'v' ? 0x0B : 0), json);
        } else if (c == 'x' && isHex(at + 1, 2)) {
            json.append("\\u00");
        } else if (c == '\r' && charAt(at + 1) == '\n') {
            at++;
        } else if (!isLineEnd(c)) {
            return false;
        }
        at++;
        return true;
    }

    private @Nullable JsonNode number() {
        int start = at;
        String sign = peek() == '-' ? "-" : "";
        standard &= peek() != '+';
        if (peek() == '-' || peek() == '+') {
            at++;
            if (acceptWord("infinity", true) || acceptWord("inf", true)) {
                return new JsonNode.Atom("real", sign + "9e999");
            }
        }
        if (peek() == '0' && (charAt(at + 1) | 0x20) == 'x' && isHex(at + 2, 1)) {
            return hex(sign);
        }
        String whole = digits();
        if (whole.length() > 1 && whole.charAt(0) == '0') {
            at -= whole.length() - 1;
            return null;
        }
        String fraction = "";
        if (peek() == '.') {
            at++;
            fraction = "." + digits();
        }
        if (whole.isEmpty() && fraction.length() < 2) {
            at = start;
            return null;
        }
        int exponent = at;
        if ((peek() | 0x20) == 'e') {
            at += charAt(at + 1) == '+' || charAt(at + 1) == '-' ? 2 : 1;
            if (digits().isEmpty()) {
                at--;
                return null;
            }
        }
        if (fraction.isEmpty() && at == exponent) {
            return new JsonNode.Atom("integer", sign.isEmpty() ? whole : sign + whole);
        }
        standard &= !whole.isEmpty() && fraction.length() != 1;
        return new JsonNode.Atom(
                "real",
                sign
                        + (whole.isEmpty() ? "0" : whole)
                        + (fraction.length() == 1 ? ".0" : fraction)
                        + text.substring(exponent, at));
    }

    private JsonNode hex(String sign) {
        standard = false;
        long value = 0;
        boolean overflow = false;
        for (at += 2; isHex(at, 1); at++) {
            overflow |= value >>> 60 != 0;
            value = value << 4 | HexFormat.fromHexDigit(peek());
        }
        return new JsonNode.Atom("integer", sign + (overflow ? "9.0e999" : Long.toUnsignedString(value)));
    }

    private String digits() {
        int start = at;
        while (isDigit(peek())) {
            at++;
        }
        return text.substring(start, at);
    }

    private @Nullable JsonNode word() {
        if (acceptWord("true", false)) {
            return new JsonNode.Atom("true", "true");
        }
        if (acceptWord("false", false)) {
            return new JsonNode.Atom("false", "false");
        }
        if (acceptWord("null", false)
                || acceptWord("nan", true)
                || acceptWord("qnan", true)
                || acceptWord("snan", true)) {
            return JsonNode.NULL;
        }
        return acceptWord("infinity", true) || acceptWord("inf", true) ? new JsonNode.Atom("real", "9e999") : null;
    }

    /** The words that JSON lacks may be in any case. */
    private boolean acceptWord(String word, boolean extension) {
        if (!text.regionMatches(extension, at, word, 0, word.length()) || isAlphanumeric(charAt(at + word.length()))) {
            return false;
        }
        at += word.length();
        standard &= !extension;
        return true;
    }

    private boolean accept(char c) {
        skipSpace();
        boolean found = peek() == c;
        at += found ? 1 : 0;
        return found;
    }

    private void skipSpace() {
        while (true) {
            char c = peek();
            if (c == ' ' || c == '\n' || c == '\t' || c == '\r') {
                at++;
                continue;
            }
            int commentEnd = c == '/' && charAt(at + 1) == '*' ? text.indexOf("*/", at + 2) : -1;
            if (commentEnd >= 0) {
                at = commentEnd + 2;
            } else if (c == '/' && charAt(at + 1) == '/') {
                while (at < text.length() && !isLineEnd(peek())) {
                    at++;
                }
            } else if (c == 0x0B || c == '\f' || (c >= 0x80 && isWideSpace(c))) {
                at++;
            } else {
                return;
            }
            standard = false;
        }
    }

    private boolean isHex(int from, int count) {
        for (int i = from; i < from + count; i++) {
            if (!HexFormat.isHexDigit(charAt(i))) {
                return false;
            }
        }
        return true;
    }

    private char peek() {
        return charAt(at);
    }

    private char charAt(int index) {
        return index < text.length() ? text.charAt(index) : '\0';
    }

    private static boolean isLineEnd(char c) {
        return c == '\n' || c == '\r' || c == LINE_SEPARATOR || c == PARAGRAPH_SEPARATOR;
    }

    private static boolean isWideSpace(char c) {
        return Character.isSpaceChar(c) || c == BYTE_ORDER_MARK;
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    static boolean isAlphanumeric(int c) {
        return isDigit((char) c) || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
    }
}
