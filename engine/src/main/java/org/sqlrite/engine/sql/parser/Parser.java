package org.sqlrite.engine.sql.parser;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.Parsed;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.sql.ast.Span;
import org.sqlrite.engine.sql.ast.Statement;

/**
 * Turns SQL text into a syntax tree.
 *
 * <pre>
 * text - Lexer - Tokens - StatementReader -+- DefinitionReader, TableReader     frames, read by hand
 *                                          +- ChangeReader
 *                                          +- QueryReader - SelectReader -----+
 *                                             ExpressionReader, OperandReader -+- Outline - Grammar (JSqlParser)
 * </pre>
 *
 * JSqlParser arranges the clauses of each SELECT, the branches of each CASE and the terms of each expression. It never
 * sees text, because its lexer and its operator precedence are not SQLite's: see {@link Outline} and {@link Chain}.
 */
public final class Parser {
    private static final int LONGEST_REMEMBERED = 8192;

    /** A definition is parsed as a statement, again to be checked, and again from the catalog. Trees are immutable. */
    private static volatile @Nullable Parsed lastDefinition;

    private Parser() {}

    /** Parses text that holds exactly one statement, with any semicolons and comments around it. */
    public static Parsed parse(String sql) {
        Parsed recent = lastDefinition;
        if (recent != null && recent.sql().equals(sql)) {
            return recent;
        }
        Span first = Script.next(sql, 0);
        if (first == null) {
            throw Tokens.syntaxError(sql, sql.length(), sql.length(), "expected a statement");
        }
        Parsed parsed = parse(sql, first);
        Span second = Script.next(sql, first.end());
        if (second != null) {
            throw Tokens.syntaxError(sql, second.start(), second.end(), "expected only one statement");
        }
        return parsed;
    }

    /** Parses a statement that {@link Script#next} found. An error gives its position in the whole script. */
    public static Parsed parse(String script, Span statement) {
        Tokens tokens = new Tokens(script, statement);
        Statement result = new StatementReader(tokens).read();
        tokens.expectEnd();
        Parsed parsed = new Parsed(result, tokens.sql(), tokens.parameters());
        if (result instanceof Definition && parsed.sql().length() <= LONGEST_REMEMBERED) {
            lastDefinition = parsed;
        }
        return parsed;
    }

    /** Parses a name that may have quotes and a schema. */
    public static QualifiedName qualifiedName(String text) {
        Tokens tokens = new Tokens(text, new Span(0, text.length()));
        QualifiedName name = tokens.qualifiedName();
        tokens.expectEnd();
        return name;
    }

    /** Parses one expression. Offsets in the result refer to {@code sql}. */
    public static Expr expression(String sql) {
        Tokens tokens = new Tokens(sql, new Span(0, sql.length()));
        Expr result = new QueryReader(tokens).expressions().read();
        tokens.expectEnd();
        return result;
    }
}
