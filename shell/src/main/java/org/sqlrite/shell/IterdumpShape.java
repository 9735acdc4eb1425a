package org.sqlrite.shell;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Tells the output of Python's {@code iterdump}, which has no header, from other scripts. Each row follows its table's
 * definition, names the table in quotes, and is a list of literals with no spaces between them.
 */
final class IterdumpShape {
    private static final String LITERAL = "(?:NULL|-?Inf|-?\\d[\\d.]*+(?:e[+-]\\d++)?|X?'(?:[^']++|'')*+')";
    private static final Pattern ROW = Pattern.compile(
            "INSERT INTO \"(?<table>(?:[^\"]++|\"\")*+)\" VALUES\\(" + LITERAL + "(?:," + LITERAL + ")*+\\);");
    private static final Pattern QUOTES = Pattern.compile("[\"'`\\[\\]]");
    private static final String VIRTUAL_TABLE = "INSERT INTO sqlite_master(";

    /** The last statement that is not a row, without its quotes. */
    private String definition = "";

    private boolean hasRows;

    /** Takes the next statement, which is of a kind that dumps have, and says whether it has the shape. */
    boolean accept(String sql) {
        if (!sql.startsWith("INSERT ") || sql.startsWith(VIRTUAL_TABLE)) {
            definition = unquoted(sql);
            return true;
        }
        Matcher row = ROW.matcher(sql);
        if (!row.matches()) {
            return false;
        }
        hasRows = true;
        String table = unquoted(row.group("table"));
        return table.startsWith("sqlite_")
                || definition.startsWith("CREATE TABLE " + table)
                || definition.startsWith(VIRTUAL_TABLE);
    }

    boolean hasRows() {
        return hasRows;
    }

    /**
     * Whether the statement defines a virtual table, or is a row that follows such a definition. The shadow tables hold
     * those rows too.
     */
    static boolean isOfVirtualTable(String sql, boolean lastWas) {
        return sql.startsWith(VIRTUAL_TABLE) || (lastWas && isRow(sql));
    }

    static boolean isRow(String sql) {
        return sql.startsWith("INSERT INTO \"") && !sql.startsWith("INSERT INTO \"sqlite_");
    }

    private static String unquoted(String text) {
        return QUOTES.matcher(text).replaceAll("");
    }
}
