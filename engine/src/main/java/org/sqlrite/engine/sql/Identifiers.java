package org.sqlrite.engine.sql;

import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;

/** The rules for names: they ignore the case of ASCII letters only, and some need quotes. */
public final class Identifiers {
    /** Keywords that can never be a bare name. */
    private static final Set<String> RESERVED = words("""
            ADD ALL ALTER AND AS AUTOINCREMENT BETWEEN CASE CHECK COLLATE COMMIT CONSTRAINT CREATE DEFAULT DEFERRABLE
            DELETE DISTINCT DROP ELSE ESCAPE EXCEPT EXISTS FOREIGN FROM GROUP HAVING IN INDEX INSERT INTERSECT INTO IS
            ISNULL JOIN LIMIT NOT NOTHING NOTNULL NULL ON OR ORDER PRIMARY REFERENCES RETURNING SELECT SET TABLE THEN TO
            TRANSACTION UNION UNIQUE UPDATE USING VALUES WHEN WHERE""");

    /** Keywords that are names wherever the keyword would make no sense. */
    private static final String CONTEXTUAL = """
            ABORT ACTION AFTER ALWAYS ANALYZE ASC ATTACH BEFORE BEGIN BY CASCADE CAST COLUMN CONFLICT CROSS CURRENT
            CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP DATABASE DEFERRED DESC DETACH DO EACH END EXCLUDE EXCLUSIVE
            EXPLAIN FAIL FILTER FIRST FOLLOWING FOR FULL GENERATED GLOB GROUPS IF IGNORE IMMEDIATE INDEXED INITIALLY
            INNER INSTEAD KEY LAST LEFT LIKE MATCH MATERIALIZED NATURAL NO NULLS OF OFFSET OTHERS OUTER OVER PARTITION
            PLAN PRAGMA PRECEDING QUERY RAISE RANGE RECURSIVE REGEXP REINDEX RELEASE RENAME REPLACE RESTRICT RIGHT
            ROLLBACK ROW ROWS SAVEPOINT TEMP TEMPORARY TIES TRIGGER UNBOUNDED VACUUM VIEW VIRTUAL WINDOW WITH WITHOUT""";

    /** Words that may name a column but mean something else in an expression. */
    private static final Set<String> OPERANDS =
            words("CAST RAISE CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP TRUE FALSE");

    private Identifiers() {}

    /** The name with its ASCII letters in lower case. */
    public static String fold(String name) {
        return shift(name, 'A', 'Z');
    }

    /** Whether two names are equal but for the case of ASCII letters. */
    public static boolean same(String a, String b) {
        if (a.length() != b.length()) {
            return false;
        }
        for (int i = 0; i < a.length(); i++) {
            char x = a.charAt(i);
            char y = b.charAt(i);
            if (x != y && !((x ^ y) == 0x20 && isLetter(x))) {
                return false;
            }
        }
        return true;
    }

    /** Whether the name is anything but an unreserved word of ASCII letters, digits and underscores. */
    public static boolean needsQuotes(String name) {
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            if (!isLetter(c) && c != '_' && (i == 0 || c < '0' || c > '9')) {
                return true;
            }
        }
        String word = upper(name);
        return name.isEmpty() || RESERVED.contains(word) || OPERANDS.contains(word);
    }

    /** The name as SQL text, in double quotes only if it needs them. */
    public static String quote(String name) {
        return needsQuotes(name) ? '"' + name.replace("\"", "\"\"") + '"' : name;
    }

    /** Every keyword of SQLite's grammar, reserved or not, in upper case and in order. */
    public static Set<String> keywords() {
        Set<String> all = new TreeSet<>(RESERVED);
        all.addAll(words(CONTEXTUAL));
        return Collections.unmodifiableSet(all);
    }

    public static boolean isReserved(String upperCaseWord) {
        return RESERVED.contains(upperCaseWord);
    }

    public static String upper(String name) {
        return shift(name, 'a', 'z');
    }

    private static boolean isLetter(char c) {
        return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
    }

    private static String shift(String name, char low, char high) {
        char[] changed = null;
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            if (c >= low && c <= high) {
                if (changed == null) {
                    changed = name.toCharArray();
                }
                changed[i] = (char) (c ^ 0x20);
            }
        }
        return changed == null ? name : new String(changed);
    }

    private static Set<String> words(String list) {
        return Set.of(list.replace('\n', ' ').split(" "));
    }
}
