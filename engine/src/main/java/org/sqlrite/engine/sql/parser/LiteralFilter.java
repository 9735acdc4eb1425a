package org.sqlrite.engine.sql.parser;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.sql.parser.Lexer.Kind;
import org.sqlrite.engine.value.Value;

/**
 * Takes the literals out of the plain comparisons of a statement's own WHERE clause, where a program that builds its SQL
 * from strings puts its keys. A literal anywhere else may be a label, a position or a type's size, and stays.
 *
 * <pre>
 * SELECT 1, name FROM t WHERE id = 7 AND kind &lt;&gt; 'a' AND n &lt; 2 * m
 * SELECT 1, name FROM t WHERE id = ? AND kind &lt;&gt; ? AND n &lt; 2 * m
 * </pre>
 */
public final class LiteralFilter {
    private static final int LONGEST = 4096;

    private final String sql;
    private final Lexer lexer;
    private final StringBuilder shape;
    private final List<Value> values = new ArrayList<>();
    private Kind kind = Kind.END;
    /** The current token if it is a symbol, or in upper case if it is a word. */
    private String word = "";

    private int depth;
    private int copied;

    private LiteralFilter(String sql) {
        this.sql = sql;
        lexer = new Lexer(sql, 0);
        shape = new StringBuilder(sql.length());
        advance();
    }

    /** Null unless it is a SELECT, an UPDATE or a DELETE with such literals and no parameters. */
    public static @Nullable Template match(String sql) {
        if (sql.length() > LONGEST || sql.indexOf('?') >= 0) {
            return null;
        }
        LiteralFilter filter = new LiteralFilter(sql);
        return switch (filter.word) {
            case "SELECT", "UPDATE", "DELETE" -> filter.split();
            default -> null;
        };
    }

    private @Nullable Template split() {
        boolean inWhere = false;
        while (kind != Kind.END) {
            if (kind == Kind.PARAMETER) {
                return null;
            } else if (depth == 0 && (word.equals("WHERE") || (inWhere && atJunction()))) {
                inWhere = true;
                comparison();
            } else {
                inWhere = inWhere && (depth > 0 || !atLaterClause());
                advance();
            }
        }
        return values.isEmpty()
                ? null
                : new Template(shape.append(sql, copied, sql.length()).toString(), values.toArray(new Value[0]));
    }

    /** Moves past as much of {@code name.name < literal} as follows the keyword. */
    private void comparison() {
        do {
            advance();
            if (kind != Kind.WORD && kind != Kind.QUOTED) {
                return;
            }
            advance();
        } while (lexer.symbol().equals("."));
        if (!atComparison()) {
            return;
        }
        advance();
        int start = lexer.start();
        int end = lexer.end();
        Value value = kind == Kind.STRING || kind == Kind.NUMBER ? LiteralInsert.value(sql, lexer, kind, false) : null;
        if (value == null || value.kind() == Value.REAL) {
            return;
        }
        advance();
        if (kind == Kind.END || lexer.symbol().equals(";") || atJunction() || atLaterClause()) {
            shape.append(sql, copied, start).append('?');
            copied = end;
            values.add(value);
        }
    }

    private void advance() {
        depth += word.equals("(") ? 1 : word.equals(")") ? -1 : 0;
        kind = lexer.next();
        word = kind == Kind.WORD ? lexer.word().upper() : lexer.symbol();
    }

    private boolean atComparison() {
        return switch (word) {
            case "=", "==", "<>", "!=", "<", "<=", ">", ">=" -> true;
            default -> false;
        };
    }

    private boolean atJunction() {
        return word.equals("AND") || word.equals("OR");
    }

    private boolean atLaterClause() {
        return switch (word) {
            case "GROUP", "HAVING", "WINDOW", "ORDER", "LIMIT", "RETURNING", "UNION", "EXCEPT", "INTERSECT", "FOR" ->
                true;
            default -> false;
        };
    }
}
