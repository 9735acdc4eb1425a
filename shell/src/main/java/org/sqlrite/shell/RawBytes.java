package org.sqlrite.shell;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Carries a line that is not UTF-8 through a script, until it is known whether that is a dump. Each of its bytes above
 * 127 stands as a lone low surrogate, which no decoded text has.
 */
final class RawBytes {
    private static final int ESCAPE = 0xDC00;

    private RawBytes() {}

    /** The text of the bytes, or null unless they are UTF-8. */
    private static @Nullable String decode(byte[] bytes) {
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException notUtf8) {
            return null;
        }
    }

    /** The text of the bytes, in which the lines that are not UTF-8 are escaped. */
    static String read(byte[] bytes) {
        String whole = decode(bytes);
        if (whole != null) {
            return whole;
        }
        StringBuilder text = new StringBuilder(bytes.length);
        for (String line : lines(new String(bytes, StandardCharsets.ISO_8859_1))) {
            String valid = decode(line.getBytes(StandardCharsets.ISO_8859_1));
            if (valid != null) {
                text.append(valid);
            } else {
                line.chars().forEach(next -> text.append((char) (next < 0x80 ? next : ESCAPE + next)));
            }
        }
        return text.toString();
    }

    /** The lines, each with its end. */
    static String[] lines(String text) {
        return text.split("(?<=[\\r\\n])", -1);
    }

    static boolean isIn(String text) {
        return text.codePoints().anyMatch(RawBytes::isEscape);
    }

    private static boolean isEscape(int point) {
        return (point & ~0xFF) == ESCAPE;
    }

    /** The bytes that the text was read from. */
    static byte[] bytes(String text) {
        if (!isIn(text)) {
            return text.getBytes(StandardCharsets.UTF_8);
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        text.codePoints().forEach(point -> {
            if (isEscape(point)) {
                out.write(point);
            } else {
                out.writeBytes(Character.toString(point).getBytes(StandardCharsets.UTF_8));
            }
        });
        return out.toByteArray();
    }

    /** An INSERT for SQLite that stores the very bytes of each string. Null if any that are no UTF-8 are elsewhere. */
    static @Nullable String forSqlite(String sql) {
        if (!isIn(sql)) {
            return sql;
        }
        StringBuilder exact = new StringBuilder();
        for (int at = 0; at < sql.length(); ) {
            int end = tokenEnd(sql, at);
            String token = sql.substring(at, end);
            if (token.startsWith("'") && token.length() > 1 && decode(bytes(token)) == null) {
                byte[] value = bytes(token.substring(1, token.length() - 1).replace("''", "'"));
                token = "CAST(X'" + HexFormat.of().formatHex(value) + "' AS TEXT)";
            }
            exact.append(token);
            at = end;
        }
        return decode(bytes(sql.stripLeading().startsWith("INSERT ") ? exact.toString() : sql));
    }

    /** The end of a quoted string or name, and otherwise of one character. */
    private static int tokenEnd(String sql, int start) {
        char quote = sql.charAt(start);
        int end = start;
        while ((quote == '\'' || quote == '"') && end < sql.length() && sql.charAt(end) == quote) {
            int close = sql.indexOf(quote, end + 1);
            end = close < 0 ? sql.length() : close + 1;
        }
        return Math.max(end, start + 1);
    }
}
