package org.sqlrite.engine.sql;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.value.Value;

/**
 * An INSERT of one row of plain literals, split into its shape and its values. Scripts and dumps are mostly these, all
 * different and all alike, so each shape is then parsed and planned only once.
 *
 * @param template the statement with a {@code ?} for each value
 */
public record LiteralInsert(String template, Value[] values) {
    /** Numbers with more digits may need more than a long or a double to hold them. */
    private static final int MOST_DIGITS = 15;

    private static final String INSERT = "INSERT ";
    private static final String VALUES = "VALUES";

    /** The split form, or null for any text that needs the parser. */
    public static @Nullable LiteralInsert match(String sql) {
        int open = sql.length() <= Limits.SQL_LENGTH && sql.regionMatches(true, 0, INSERT, 0, INSERT.length())
                ? rowStart(sql)
                : -1;
        List<Value> values = new ArrayList<>();
        int at = open;
        while (open > 0
                && at < sql.length()
                && sql.charAt(at) == (at == open ? '(' : ',')
                && values.size() < Limits.COLUMNS) {
            Value value = new Value();
            at = literal(sql, skipSpaces(sql, at + 1), value);
            values.add(value);
            at = at < 0 ? sql.length() : skipSpaces(sql, at);
        }
        if (open < 0
                || !sql.startsWith(")", at)
                || !(at + 1 == sql.length() || (at + 2 == sql.length() && sql.endsWith(";")))) {
            return null;
        }
        return new LiteralInsert(
                sql.substring(0, open + 1) + "?,".repeat(values.size() - 1) + "?)", values.toArray(new Value[0]));
    }

    /** The parenthesis after VALUES, provided that only names, commas and one list of columns come before it. */
    private static int rowStart(String sql) {
        boolean quoted = false;
        for (int at = INSERT.length(); at < sql.length(); at++) {
            char next = sql.charAt(at);
            char before = sql.charAt(at - 1);
            if (next == '"') {
                quoted = !quoted;
            } else if (quoted) {
                continue;
            } else if ((before == ' ' || before == ')')
                    && (next | 0x20) == 'v'
                    && sql.regionMatches(true, at, VALUES, 0, VALUES.length())) {
                int open = skipSpaces(sql, at + VALUES.length());
                return sql.startsWith("(", open) ? open : -1;
            } else if (!Character.isLetterOrDigit(next) && "_ ,.()".indexOf(next) < 0) {
                return -1;
            }
        }
        return -1;
    }

    /** Reads NULL, a string or a short number, and returns the offset after it, or -1. */
    private static int literal(String sql, int start, Value into) {
        if (sql.startsWith("'", start)) {
            int end = sql.indexOf('\'', start + 1);
            boolean escapes = false;
            while (end > 0 && sql.startsWith("'", end + 1)) {
                escapes = true;
                end = sql.indexOf('\'', end + 2);
            }
            String text = end < 0 ? "" : sql.substring(start + 1, end);
            into.setText(escapes ? text.replace("''", "'") : text);
            return end < 0 ? -1 : end + 1;
        }
        return sql.regionMatches(true, start, "NULL", 0, "NULL".length())
                ? start + "NULL".length()
                : number(sql, start, into);
    }

    private static int number(String sql, int start, Value into) {
        int sign = sql.startsWith("-", start) ? -1 : 1;
        long unscaled = 0;
        long divisor = 0;
        int digits = 0;
        int at = sign < 0 ? start + 1 : start;
        for (; at < sql.length() && digits <= MOST_DIGITS; at++) {
            char next = sql.charAt(at);
            if (next == '.' && divisor == 0) {
                divisor = 1;
            } else if (next >= '0' && next <= '9') {
                unscaled = 10 * unscaled + (next - '0');
                divisor *= 10;
                digits++;
            } else {
                break;
            }
        }
        if (divisor == 0) {
            into.setLong(sign * unscaled);
        } else {
            // Both numbers are exact as doubles, so their quotient is the correctly rounded literal.
            into.setDouble(sign * ((double) unscaled / divisor));
        }
        return digits == 0 || digits > MOST_DIGITS ? -1 : at;
    }

    private static int skipSpaces(String sql, int from) {
        int at = from;
        while (sql.startsWith(" ", at)) {
            at++;
        }
        return at;
    }
}
