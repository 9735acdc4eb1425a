package org.sqlrite.engine.sql.parser;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.OrderTerm;
import org.sqlrite.engine.sql.ast.Span;
import org.sqlrite.engine.sql.ast.TypeName;
import org.sqlrite.engine.sql.ast.Window;
import org.sqlrite.engine.sql.parser.Lexer.Kind;

/** Reads function calls: plain ones, the standard's forms with keywords between arguments, and JDBC escapes. */
final class CallReader {
    /** The functions whose first argument is a unit of time, which may be written as a bare word. */
    private static final Set<String> TAKE_UNIT =
            Set.of("DATEADD", "DATEDIFF", "DATE_TRUNC", "TIMESTAMPADD", "TIMESTAMPDIFF");

    private final Tokens tokens;
    private final QueryReader queries;
    private final ExpressionReader expressions;

    CallReader(Tokens tokens, QueryReader queries, ExpressionReader expressions) {
        this.tokens = tokens;
        this.queries = queries;
        this.expressions = expressions;
    }

    static Expr.Call call(Name name, List<Expr> arguments) {
        return new Expr.Call(name, arguments, false, List.of(), null, null);
    }

    Expr.Call read() {
        String word = tokens.word();
        Name name = tokens.anyName();
        boolean standard = switch (word) {
            case "EXTRACT", "TRIM" -> hasKeyword("FROM");
            case "SUBSTRING", "SUBSTR" -> hasKeyword("FROM") || hasKeyword("FOR");
            case "POSITION" -> hasKeyword("IN");
            default -> false;
        };
        tokens.open("(");
        if (standard) {
            Expr.Call call = standard(word, name);
            tokens.close(")");
            return call;
        }
        boolean distinct = false;
        List<Expr> arguments = List.of();
        List<OrderTerm> orderBy = List.of();
        if (TAKE_UNIT.contains(word) && IntervalReader.isUnit(tokens.word()) && tokens.at(1, ",")) {
            List<Expr> all = new ArrayList<>(List.of(new Expr.Literal(Identifiers.fold(tokens.take()))));
            tokens.skip();
            all.addAll(expressions.list());
            arguments = List.copyOf(all);
        } else if (!tokens.accept("*")) {
            distinct = !tokens.accept("ALL") && tokens.accept("DISTINCT");
            arguments = tokens.at(")") || tokens.at("ORDER") ? List.of() : expressions.list();
            orderBy = queries.orderBy();
        }
        tokens.close(")");
        if (orderBy.isEmpty() && tokens.accept("WITHIN", "GROUP", "(")) {
            orderBy = queries.orderBy();
            tokens.expect(")");
            if (word.startsWith("PERCENTILE_") && arguments.size() == 1 && orderBy.size() == 1) {
                if (orderBy.get(0).descending()) {
                    throw EngineException.unsupported("DESC in the WITHIN GROUP of a percentile");
                }
                arguments = List.of(orderBy.get(0).expr(), arguments.get(0));
                orderBy = List.of();
            }
        }
        // PostgreSQL's dumps write nextval('s'::regclass).
        if (arguments.size() == 1
                && arguments.get(0) instanceof Expr.Cast cast
                && cast.type().words().equals("REGCLASS")) {
            arguments = List.of(cast.operand());
        }
        Expr filter = null;
        if (tokens.at(1, "(") && tokens.accept("FILTER")) {
            tokens.open("(");
            tokens.expect("WHERE");
            filter = expressions.read();
            tokens.close(")");
        }
        Window over = null;
        if (tokens.at("OVER") && (tokens.at(1, "(") || tokens.isName(1))) {
            tokens.skip();
            over = tokens.at("(") ? queries.window() : new Window(tokens.name(), List.of(), List.of(), null);
        }
        return new Expr.Call(name, arguments, distinct, orderBy, filter, over);
    }

    /** Whether the parentheses that open here hold the keyword, and no comma, at their own level. */
    private boolean hasKeyword(String keyword) {
        boolean found = false;
        int end = tokens.afterGroup(0);
        for (int i = 1; i < end; i = tokens.at(i, "(") ? tokens.afterGroup(i) : i + 1) {
            if (tokens.at(i, ",")) {
                return false;
            }
            found |= tokens.at(i, keyword) && !tokens.at(i - 1, "DISTINCT");
        }
        return found;
    }

    private Expr.Call standard(String word, Name name) {
        switch (word) {
            case "EXTRACT" -> {
                Expr field = new Expr.Literal(Identifiers.fold(tokens.name().text()));
                tokens.expect("FROM");
                return call(renamed(name, "extract"), List.of(field, expressions.read()));
            }
            case "POSITION" -> {
                Expr needle = expressions.read(true);
                tokens.expect("IN");
                return call(renamed(name, "instr"), List.of(expressions.read(), needle));
            }
            case "TRIM" -> {
                String function = tokens.at("LEADING") ? "ltrim" : tokens.at("TRAILING") ? "rtrim" : "trim";
                if (tokens.at("BOTH") || !function.equals("trim")) {
                    tokens.skip();
                }
                Expr characters = tokens.at("FROM") ? null : expressions.read();
                tokens.expect("FROM");
                Expr text = expressions.read();
                return call(renamed(name, function), characters == null ? List.of(text) : List.of(text, characters));
            }
            default -> {
                Expr text = expressions.read();
                Expr from = tokens.accept("FROM") ? expressions.read() : new Expr.Literal(1L);
                Expr length = expressions.after("FOR");
                return call(
                        renamed(name, "substr"), length == null ? List.of(text, from) : List.of(text, from, length));
            }
        }
    }

    /** A JDBC escape that is a value. */
    Expr escape() {
        tokens.open("{");
        Expr result = switch (tokens.word()) {
            case "D" -> moment("DATE");
            case "T" -> moment("TIME");
            case "TS" -> moment("TIMESTAMP");
            case "FN" -> function();
            case "CALL" -> throw EngineException.unsupported("the {call} escape");
            default -> throw tokens.expected("d, t, ts or fn");
        };
        tokens.close("}");
        return result;
    }

    private Expr moment(String type) {
        int start = tokens.position();
        tokens.skip();
        Span span = tokens.spanFrom(start);
        if (tokens.kind() != Kind.STRING) {
            throw tokens.expected("a string");
        }
        expressions.addLevel();
        return Literals.moment(tokens.name().text(), new TypeName(type, List.of(), span));
    }

    private Expr function() {
        tokens.skip();
        if (tokens.kind() != Kind.WORD) {
            throw tokens.expected("the name of a function");
        }
        String word = tokens.word();
        if (word.equals("CONVERT")) {
            return convert();
        }
        if (word.equals("TIMESTAMPADD") || word.equals("TIMESTAMPDIFF")) {
            Name name = tokens.name();
            tokens.open("(");
            String unit = Identifiers.fold(tokens.name().text()).replace("sql_tsi_", "");
            tokens.expect(",");
            List<Expr> arguments = new ArrayList<>(List.of(new Expr.Literal(unit)));
            arguments.addAll(expressions.list());
            tokens.close(")");
            return call(name, List.copyOf(arguments));
        }
        Expr.Call call = tokens.at(1, "(") ? read() : call(tokens.name(), List.of());
        if (word.equals("LENGTH")) {
            // JDBC's LENGTH leaves out trailing blanks.
            expressions.addLevel();
            return call(call.name(), List.of(renamed(call, "rtrim")));
        }
        return switch (word) {
            case "ASCII" -> renamed(call, "unicode");
            case "LCASE" -> renamed(call, "lower");
            case "UCASE" -> renamed(call, "upper");
            case "LOG" -> renamed(call, "ln");
            case "ROUND" -> renamed(call, "jdbc_round");
            case "MOD" -> renamed(call, "jdbc_mod");
            case "CURDATE" -> renamed(call, "current_date");
            case "CURTIME" -> renamed(call, "current_time");
            case "DAYOFMONTH" -> renamed(call, "day");
            default -> call;
        };
    }

    private Expr convert() {
        tokens.skip();
        tokens.open("(");
        Expr operand = expressions.read();
        tokens.expect(",");
        TypeName type = TypeReader.afterColons(tokens);
        tokens.close(")");
        String words = type.words().startsWith("SQL_") ? type.words().substring(4) : type.words();
        words = switch (words) {
            case "BINARY", "VARBINARY", "LONGVARBINARY" -> "BLOB";
            case "BIT" -> "BOOLEAN";
            default -> words;
        };
        return new Expr.Cast(operand, new TypeName(words, type.arguments(), type.span()));
    }

    private static Expr.Call renamed(Expr.Call call, String function) {
        return new Expr.Call(
                renamed(call.name(), function),
                call.arguments(),
                call.distinct(),
                call.orderBy(),
                call.filter(),
                call.over());
    }

    private static Name renamed(Name name, String text) {
        return new Name(text, '\0', name.start(), name.end());
    }
}
