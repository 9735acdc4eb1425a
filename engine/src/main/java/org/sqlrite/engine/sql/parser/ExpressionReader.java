package org.sqlrite.engine.sql.parser;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.Expr.BinaryOp;
import org.sqlrite.engine.sql.ast.Expr.UnaryOp;
import org.sqlrite.engine.sql.ast.From;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.sql.ast.Query;
import org.sqlrite.engine.sql.ast.Span;
import org.sqlrite.engine.sql.parser.Chain.Rank;
import org.sqlrite.engine.sql.parser.Lexer.Kind;
import org.sqlrite.engine.sql.parser.Outline.Piece;

/** Finds where an expression ends, and outlines its operands and operators for JSqlParser and {@link Chain}. */
final class ExpressionReader {
    private final Tokens tokens;
    private final QueryReader queries;
    private final OperandReader operands;

    /** The height of the tallest expression finished inside the operand being read, subqueries included. */
    private int tallest;

    ExpressionReader(Tokens tokens, QueryReader queries) {
        this.tokens = tokens;
        this.queries = queries;
        this.operands = new OperandReader(tokens, queries, this);
    }

    Expr read() {
        return read(false);
    }

    /** Reads an expression; with {@code stopAtIn}, only the part before IN. */
    Expr read(boolean stopAtIn) {
        int outer = tallest;
        Chain.Operand result = chain(stopAtIn);
        tallest = Math.max(outer, result.height());
        return result.expr();
    }

    /** The expression after a keyword, if that keyword is next. */
    @Nullable
    Expr after(String keyword) {
        return tokens.accept(keyword) ? read() : null;
    }

    List<Expr> list() {
        List<Expr> items = new ArrayList<>();
        do {
            items.add(read());
        } while (tokens.accept(","));
        return List.copyOf(items);
    }

    /** A list in parentheses, which may be empty. */
    List<Expr> arguments() {
        tokens.open("(");
        List<Expr> items = tokens.at(")") ? List.of() : list();
        tokens.close(")");
        return items;
    }

    /** A value to store, which may be the word DEFAULT. */
    Expr valueOrDefault() {
        if (!tokens.at("DEFAULT")) {
            return read();
        }
        Name word = tokens.anyName();
        return new Expr.Column(null, null, new Name("DEFAULT", '\0', word.start(), word.end()));
    }

    /** One operand, with no operator but {@code ::}. */
    Chain.Operand operand() {
        tallest = 0;
        boolean grouped = tokens.at("(");
        int start = tokens.position();
        Expr expr = operands.read();
        int height = grouped && operands.wasGrouping(start) ? tallest : tallest + 1;
        while (tokens.accept("::")) {
            expr = new Expr.Cast(expr, TypeReader.afterColons(tokens));
            height++;
        }
        return new Chain.Operand(expr, height);
    }

    /** Accounts for a node that wraps what has been read of the current operand. */
    void addLevel() {
        tallest++;
    }

    private Chain.Operand chain(boolean stopAtIn) {
        Chain.Operand first = prefix() == null ? operand() : null;
        if (first != null && atPlainEnd()) {
            return first;
        }
        List<Chain.Link> links = new ArrayList<>();
        Outline outline = new Outline(tokens);
        boolean needOperand = first == null;
        if (first != null) {
            links.add(first);
            outline.add(Piece.VALUE);
        }
        int openBetweens = 0;
        Piece joint = first == null ? null : Piece.LINK;
        while (true) {
            Chain.Link link;
            if (needOperand) {
                link = prefixOrOperand();
                needOperand = link instanceof Chain.Prefix;
            } else if (tokens.at("OR") || (tokens.at("AND") && openBetweens == 0)) {
                joint = tokens.at("OR") ? Piece.OR : Piece.AND;
                tokens.skip();
                needOperand = true;
                continue;
            } else if (tokens.at("AND")) {
                link = new Chain.Separator(false, tokens.position());
                tokens.skip();
                openBetweens--;
                needOperand = true;
            } else if (tokens.at("{") && tokens.at(1, "ESCAPE")) {
                links.add(new Chain.Separator(true, tokens.position()));
                outline.add(Piece.LINK);
                outline.add(Piece.VALUE);
                tokens.open("{");
                tokens.skip();
                link = operand();
                tokens.close("}");
            } else {
                link = stopAtIn && tokens.at("IN") ? null : operator();
                if (link == null) {
                    break;
                }
                openBetweens += link instanceof Chain.Between ? 1 : 0;
                needOperand =
                        !(link instanceof Chain.NullTest || link instanceof Chain.In || link instanceof Chain.Collate);
            }
            if (joint != null) {
                outline.add(joint);
            }
            outline.add(Piece.VALUE);
            links.add(link);
            joint = Piece.LINK;
        }
        if (first != null && links.size() == 1) {
            return first;
        }
        return new Chain(tokens, links).build((Arrangement.Condition) outline.arrange());
    }

    /** Whether the next token is one of those that most often end an expression. */
    private boolean atPlainEnd() {
        return switch (tokens.word()) {
            case ",", ")", "", "AS", "FROM", "THEN", "WHEN", "ELSE", "END", "WHERE" -> true;
            default -> false;
        };
    }

    private Chain.Link prefixOrOperand() {
        UnaryOp op = prefix();
        if (op == null) {
            return operand();
        }
        tokens.skip();
        return new Chain.Prefix(op);
    }

    private @Nullable UnaryOp prefix() {
        return switch (tokens.word()) {
            case "-" -> tokens.kind(1) == Kind.NUMBER ? null : UnaryOp.NEGATE;
            case "+" -> UnaryOp.PLUS;
            case "~" -> UnaryOp.BIT_NOT;
            case "NOT" -> UnaryOp.NOT;
            default -> null;
        };
    }

    /** Consumes the operator that comes next, if one does. */
    private Chain.@Nullable Link operator() {
        int start = tokens.position();
        return switch (tokens.word()) {
            case "||" -> infix(BinaryOp.CONCAT, Rank.CONCAT);
            case "*" -> infix(BinaryOp.MULTIPLY, Rank.PRODUCT);
            case "/" -> infix(BinaryOp.DIVIDE, Rank.PRODUCT);
            case "%" -> infix(BinaryOp.REMAINDER, Rank.PRODUCT);
            case "+" -> infix(BinaryOp.ADD, Rank.SUM);
            case "-" -> infix(BinaryOp.SUBTRACT, Rank.SUM);
            case "&" -> infix(BinaryOp.BIT_AND, Rank.BITS);
            case "|" -> infix(BinaryOp.BIT_OR, Rank.BITS);
            case "<<" -> infix(BinaryOp.SHIFT_LEFT, Rank.BITS);
            case ">>" -> infix(BinaryOp.SHIFT_RIGHT, Rank.BITS);
            case "<" -> infix(BinaryOp.LESS, Rank.ORDER);
            case "<=" -> infix(BinaryOp.LESS_OR_EQUAL, Rank.ORDER);
            case ">" -> infix(BinaryOp.GREATER, Rank.ORDER);
            case ">=" -> infix(BinaryOp.GREATER_OR_EQUAL, Rank.ORDER);
            case "=", "==" -> infix(BinaryOp.EQUAL, Rank.EQUALITY);
            case "<>", "!=" -> infix(BinaryOp.NOT_EQUAL, Rank.EQUALITY);
            case "->", "->>" -> infixCall(Rank.CONCAT);
            case "<->", "<=>", "<#>" -> infixCall(Rank.DISTANCE);
            case "IS" -> {
                tokens.skip();
                boolean negated = tokens.accept("NOT") ^ tokens.accept("DISTINCT", "FROM");
                yield new Chain.Infix(negated ? BinaryOp.IS_NOT : BinaryOp.IS, Rank.EQUALITY);
            }
            case "ISNULL", "NOTNULL" -> {
                BinaryOp op = tokens.at("ISNULL") ? BinaryOp.IS : BinaryOp.IS_NOT;
                tokens.skip();
                yield new Chain.NullTest(op);
            }
            case "COLLATE" -> {
                tokens.skip();
                yield new Chain.Collate(tokens.name());
            }
            case "ESCAPE" -> {
                tokens.skip();
                yield new Chain.Separator(true, start);
            }
            case "NOT" -> {
                tokens.skip();
                Chain.Link link = tokens.accept("NULL") ? new Chain.NullTest(BinaryOp.IS_NOT) : predicate(true);
                if (link == null) {
                    throw tokens.expected("NULL, IN, BETWEEN, LIKE, GLOB or REGEXP");
                }
                yield link;
            }
            default -> predicate(false);
        };
    }

    private Chain.@Nullable Link predicate(boolean negated) {
        int start = tokens.position();
        return switch (tokens.word()) {
            case "LIKE", "GLOB", "REGEXP", "MATCH" -> new Chain.Like(Identifiers.fold(tokens.take()), negated);
            // SQLite has no such keyword, so with nothing to match it is an alias.
            case "ILIKE" ->
                OperandReader.startsAt(tokens, 1) ? new Chain.Like(Identifiers.fold(tokens.take()), negated) : null;
            case "BETWEEN" -> {
                tokens.skip();
                yield new Chain.Between(negated, start);
            }
            case "IN" -> {
                tokens.skip();
                yield in(negated);
            }
            default -> null;
        };
    }

    private Chain.Link in(boolean negated) {
        tallest = 0;
        List<Expr> items = List.of();
        Query query = null;
        if (queries.atSubquery()) {
            query = queries.subquery();
        } else if (tokens.at("(")) {
            items = arguments();
            // SQLite reads IN ((SELECT ...)) as the whole query, not as its first row.
            if (items.size() == 1 && items.get(0) instanceof Expr.Subquery only) {
                query = only.query();
            }
        } else {
            QualifiedName name = tokens.qualifiedName();
            query = QueryReader.allOf(
                    tokens.at("(")
                            ? new From.Call(name.name(), arguments(), null)
                            : new From.Named(name, null, null, false));
        }
        return new Chain.In(items, query, tallest, negated);
    }

    private Chain.Link infix(BinaryOp op, Rank rank) {
        tokens.skip();
        return new Chain.Infix(op, rank);
    }

    private Chain.Link infixCall(Rank rank) {
        int start = tokens.position();
        String symbol = tokens.take();
        Span span = tokens.spanFrom(start);
        return new Chain.InfixCall(new Name(symbol, '\0', span.start(), span.end()), rank);
    }
}
