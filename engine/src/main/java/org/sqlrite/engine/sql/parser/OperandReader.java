package org.sqlrite.engine.sql.parser;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.OnConflict;
import org.sqlrite.engine.sql.ast.TypeName;
import org.sqlrite.engine.sql.parser.Lexer.Kind;
import org.sqlrite.engine.sql.parser.Outline.Piece;

/** Reads what stands between the operators of an expression. */
final class OperandReader {
    private final Tokens tokens;
    private final QueryReader queries;
    private final ExpressionReader expressions;
    private final CallReader calls;
    private int lastGrouping = -1;

    OperandReader(Tokens tokens, QueryReader queries, ExpressionReader expressions) {
        this.tokens = tokens;
        this.queries = queries;
        this.expressions = expressions;
        this.calls = new CallReader(tokens, queries, expressions);
    }

    /** Whether an expression plainly starts this far ahead. It tells keywords that SQLite lacks from aliases. */
    static boolean startsAt(Tokens tokens, int ahead) {
        return switch (tokens.word(ahead)) {
            case "(", "-", "+", "~", "{", "NULL", "CASE" -> true;
            case "" -> tokens.kind(ahead) != Kind.END;
            default ->
                tokens.isName(ahead) && (!SelectReader.isJoinWord(tokens.word(ahead)) || tokens.at(ahead + 1, "("));
        };
    }

    /** Whether DATE, TIME or TIMESTAMP starts a literal. Before any other string it is a column with an alias. */
    static boolean atTypedLiteral(Tokens tokens) {
        if (!tokens.at("DATE") && !tokens.at("TIME") && !tokens.at("TIMESTAMP")) {
            return false;
        }
        int ahead = tokens.at(2, "TIME") && tokens.at(3, "ZONE") ? 4 : 1;
        return tokens.kind(ahead) == Kind.STRING
                && Lexer.isDigit(tokens.text(ahead).charAt(1));
    }

    /** Whether the operand just read from this position was only an expression in parentheses. */
    boolean wasGrouping(int position) {
        return lastGrouping == position;
    }

    Expr read() {
        return switch (tokens.kind()) {
            case NUMBER -> Literals.number(tokens, false);
            case PARAMETER -> new Expr.Parameter(tokens.takeParameter());
            case BLOB -> Literals.blob(tokens.take());
            case STRING ->
                tokens.at(1, ".") ? column() : new Expr.Literal(tokens.name().text());
            case QUOTED -> quoted();
            default -> tokens.at(1, ".") && tokens.isName(0) ? column() : word();
        };
    }

    private Expr quoted() {
        float[] vector = tokens.at(1, ".") ? null : Literals.vector(tokens.text(0));
        if (vector != null) {
            tokens.skip();
            return new Expr.Literal(vector);
        }
        return tokens.at(1, "(") ? calls.read() : column();
    }

    private Expr word() {
        boolean called = tokens.at(1, "(");
        return switch (tokens.word()) {
            case "(" -> group();
            case "{" -> calls.escape();
            case "-" -> {
                tokens.skip();
                yield Literals.number(tokens, true);
            }
            case "NULL" -> constant(null);
            case "TRUE" -> constant(true);
            case "FALSE" -> constant(false);
            case "CASE" -> branches();
            case "EXISTS" -> {
                tokens.skip();
                yield new Expr.Exists(queries.subquery());
            }
            case "CAST" -> called ? cast() : column();
            case "RAISE" -> called ? raise() : column();
            case "CURRENT_DATE", "CURRENT_TIME", "CURRENT_TIMESTAMP" ->
                called ? calls.read() : CallReader.call(tokens.name(), List.of());
            default -> {
                Expr standard = standardForm();
                if (standard != null) {
                    yield standard;
                } else if (!tokens.isName(0)) {
                    throw tokens.expected("an expression");
                }
                if (atTypedLiteral(tokens)) {
                    TypeName type = TypeReader.afterColons(tokens);
                    expressions.addLevel();
                    yield Literals.moment(tokens.name().text(), type);
                }
                yield called ? calls.read() : column();
            }
        };
    }

    /** The standard's operands that start with words that SQLite has as names. Null if none starts here. */
    private @Nullable Expr standardForm() {
        String word = tokens.word();
        switch (word) {
            case "ANY", "SOME", "ALL" -> {
                if (queries.atSubquery(1)) {
                    tokens.skip();
                    return new Expr.Quantified(word.equals("ALL"), queries.subquery());
                }
            }
            case "NEXT", "CURRENT" -> {
                if (tokens.isName(3) && tokens.accept(word, "VALUE", "FOR")) {
                    int start = tokens.position();
                    tokens.qualifiedName();
                    Expr name = new Expr.Literal(tokens.spanFrom(start).in(tokens.sql()));
                    return CallReader.call(Name.of(word.equals("NEXT") ? "nextval" : "currval"), List.of(name));
                }
            }
            case "INTERVAL" -> {
                return IntervalReader.startsAt(tokens) ? IntervalReader.read(tokens) : null;
            }
            default -> {}
        }
        return null;
    }

    private Expr constant(@Nullable Boolean value) {
        tokens.skip();
        return new Expr.Literal(value);
    }

    private Expr column() {
        Name first = tokens.name();
        if (!tokens.accept(".")) {
            return new Expr.Column(null, null, first);
        }
        Name second = tokens.name();
        return tokens.accept(".")
                ? new Expr.Column(first, second, tokens.name())
                : new Expr.Column(null, first, second);
    }

    private Expr group() {
        if (queries.atSubquery()) {
            return new Expr.Subquery(queries.subquery());
        }
        int start = tokens.position();
        tokens.open("(");
        List<Expr> items = expressions.list();
        tokens.close(")");
        if (items.size() > 1) {
            return new Expr.Row(items);
        }
        lastGrouping = start;
        return items.get(0);
    }

    private Expr cast() {
        tokens.skip();
        tokens.open("(");
        Expr operand = expressions.read();
        tokens.expect("AS");
        TypeName type = TypeReader.read(tokens);
        tokens.close(")");
        return new Expr.Cast(operand, type);
    }

    private Expr raise() {
        tokens.skip();
        tokens.open("(");
        OnConflict action = tokens.oneOf(
                new OnConflict[] {OnConflict.IGNORE, OnConflict.ROLLBACK, OnConflict.ABORT, OnConflict.FAIL});
        Expr message = null;
        if (action != OnConflict.IGNORE) {
            tokens.expect(",");
            message = expressions.read();
        }
        tokens.close(")");
        return new Expr.Raise(action, message);
    }

    private Expr branches() {
        Outline outline = new Outline(tokens);
        List<Expr> values = new ArrayList<>();
        outline.add(Piece.CASE);
        tokens.open("CASE");
        if (!tokens.at("WHEN")) {
            outline.add(Piece.VALUE);
            values.add(expressions.read());
        }
        while (tokens.at("WHEN") || tokens.at("THEN") || tokens.at("ELSE")) {
            outline.add(Piece.valueOf(tokens.word()));
            tokens.skip();
            outline.add(Piece.VALUE);
            values.add(expressions.read());
        }
        outline.add(Piece.END);
        tokens.close("END");
        Arrangement.Case layout = (Arrangement.Case) outline.arrange();
        List<Expr.When> branches = new ArrayList<>();
        for (Arrangement.Branch branch : layout.branches()) {
            branches.add(new Expr.When(values.get(branch.condition()), values.get(branch.result())));
        }
        return new Expr.Case(
                Arrangement.pick(values, layout.operand()),
                List.copyOf(branches),
                Arrangement.pick(values, layout.otherwise()));
    }
}
