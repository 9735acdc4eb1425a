package org.sqlrite.engine.error;

/** Bounds on input. They keep hostile input from exhausting the stack or the heap. */
public final class Limits {
    /** Characters in one statement. */
    public static final int SQL_LENGTH = 16 * 1024 * 1024;
    /** Tokens in one statement. */
    public static final int SQL_TOKENS = 1_000_000;
    /** Depth of an expression tree. A chain of AND or of OR is one level. */
    public static final int EXPRESSION_DEPTH = 500;
    /** Parentheses, CASE expressions and subqueries inside one another. */
    public static final int NESTING = 100;

    /** Levels of expressions and query stages, counted through subqueries, views and aliases. */
    public static final int STATEMENT_DEPTH = 1000;

    /** The size of a statement once its views, aliases and stars are written out, in terms and columns. */
    public static final int STATEMENT_SIZE = 1_000_000;

    public static final int JSON_DEPTH = 500;
    public static final int VIEW_DEPTH = 32;
    public static final int TRIGGER_DEPTH = 64;
    /** Columns in a table, an index or a result. */
    public static final int COLUMNS = 2000;

    public static final int JOINED_TABLES = 64;
    public static final int PARAMETERS = 250_000;
    /** Bytes in one text or blob value, and in one row: a sixteenth of the heap, since a statement holds several copies, and at most 1,000,000,000. */
    public static final int VALUE_BYTES =
            (int) Math.min(1_000_000_000L, Runtime.getRuntime().maxMemory() / 16);
    /** Digits of a DECIMAL, on either side of the point. */
    public static final int DECIMAL_DIGITS = 1000;

    public static final int VECTOR_DIMENSION = 16_384;

    private Limits() {}

    /** Refuses {@code actual} if it is above {@code limit}. */
    public static void check(String what, long actual, long limit) {
        if (actual > limit) {
            throw new EngineException(ErrorKind.TOO_BIG, what + " exceeds the limit of " + limit);
        }
    }
}
