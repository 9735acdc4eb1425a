package org.sqlrite.tck.sql;

import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Sorts the errors of this driver and of SQLite into the same kinds, so that the two can be compared. */
final class ErrorKinds {
    /** SQLite has one code for most errors, so its messages are read. The first pattern that is found decides. */
    private static final List<Map.Entry<String, String>> SQLITE = List.of(
            Map.entry("UNIQUE constraint failed", "23505"),
            Map.entry("NOT NULL constraint failed|Cannot add a NOT NULL column", "23502"),
            Map.entry("CHECK constraint failed", "23514"),
            Map.entry("FOREIGN KEY constraint failed", "23503"),
            Map.entry("SQLITE_CONSTRAINT_TRIGGER", "23000"),
            Map.entry("syntax error|unrecognized token|incomplete input", "42601"),
            Map.entry("error in (view|trigger|index)", "42000"),
            Map.entry("no such (table|view)", "42S02"),
            Map.entry("no such column|has no column named|column not present", "42S22"),
            Map.entry("no such savepoint", "3B001"),
            Map.entry("no such (function|index|trigger|collation|window)|unable to identify", "42704"),
            Map.entry("already exists|duplicate column|already (another|an? )", "42710"),
            Map.entry("integer overflow", "22003"),
            Map.entry("datatype mismatch|cannot store", "22018"),
            Map.entry(
                    "malformed JSON|JSON path|JSON cannot|must be a (positive|non-negative)|ESCAPE expression|json_\\w+\\(\\) ",
                    "22023"),
            Map.entry("transaction", "25000"),
            Map.entry("too many|too big|too deep", "54000"));

    private ErrorKinds() {}

    /** The SQLState that this driver gives for the error, or would give for one like it. */
    static String state(SQLException error) {
        if (!(error instanceof org.sqlite.SQLiteException)) {
            return error.getSQLState();
        }
        return SQLITE.stream()
                .filter(kind -> Pattern.compile(kind.getKey())
                        .matcher(error.getMessage())
                        .find())
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse("42000");
    }
}
