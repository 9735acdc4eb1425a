package org.sqlrite.engine.sql.parser;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.From;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.OrderTerm;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.sql.ast.Query;
import org.sqlrite.engine.sql.ast.Window;

/**
 * Reads the frame of a query: WITH, the arms of a compound, and the ORDER BY and LIMIT that JSqlParser would attach to
 * the last arm alone. Each SELECT goes to a {@link SelectReader}.
 */
final class QueryReader {
    /** The LIMIT and OFFSET of a query, an UPDATE or a DELETE. */
    record Slice(@Nullable Expr limit, @Nullable Expr offset) {}

    private final Tokens tokens;
    private final ExpressionReader expressions;

    QueryReader(Tokens tokens) {
        this.tokens = tokens;
        this.expressions = new ExpressionReader(tokens, this);
    }

    static Query allOf(From from) {
        return Query.of(new Query.Select(false, List.of(new Query.Star(null)), from, null, List.of(), null, List.of()));
    }

    ExpressionReader expressions() {
        return expressions;
    }

    /** Whether the next token is a parenthesis that opens a query. */
    boolean atSubquery() {
        return atSubquery(0);
    }

    boolean atSubquery(int ahead) {
        if (!tokens.at(ahead, "(")) {
            return false;
        }
        return switch (tokens.word(ahead + 1)) {
            case "SELECT", "VALUES" -> true;
            case "WITH" -> tokens.isName(ahead + 2);
            case "(" ->
                switch (tokens.word(tokens.afterGroup(ahead + 1))) {
                    case "UNION", "INTERSECT", "EXCEPT", "ORDER", "LIMIT" -> true;
                    default -> false;
                };
            default -> false;
        };
    }

    Query subquery() {
        tokens.open("(");
        Query query = read();
        tokens.close(")");
        return query;
    }

    Query read() {
        return read(with());
    }

    List<Query.CommonTable> with() {
        if (!tokens.accept("WITH")) {
            return List.of();
        }
        if (tokens.isName(1)) {
            tokens.accept("RECURSIVE");
        }
        List<Query.CommonTable> tables = new ArrayList<>();
        do {
            Name name = tokens.name();
            List<Name> columns = tokens.optionalNames();
            tokens.expect("AS");
            boolean materialized = !tokens.accept("NOT", "MATERIALIZED") && tokens.accept("MATERIALIZED");
            tables.add(new Query.CommonTable(name, columns, materialized, subquery()));
        } while (tokens.accept(","));
        return List.copyOf(tables);
    }

    Query read(List<Query.CommonTable> with) {
        Query inner = tokens.at("(") ? subquery() : null;
        int afterInner = tokens.position();
        List<Query.Body> arms = new ArrayList<>();
        List<Query.SetOp> operators = new ArrayList<>();
        arms.add(inner == null ? arm() : arm(inner));
        for (Query.SetOp op = setOp(); op != null; op = setOp()) {
            operators.add(op);
            arms.add(arm());
        }
        Query.Body body =
                arms.size() == 1 ? arms.get(0) : new Query.Compound(List.copyOf(arms), List.copyOf(operators));
        List<OrderTerm> orderBy = orderBy();
        Slice slice = slice();
        Query.Locking locking = locking();
        if (inner != null && with.isEmpty() && afterInner == tokens.position()) {
            return inner;
        }
        return new Query(with, body, orderBy, slice.limit, slice.offset, locking);
    }

    private Query.@Nullable SetOp setOp() {
        if (tokens.accept("UNION")) {
            return !tokens.accept("DISTINCT") && tokens.accept("ALL") ? Query.SetOp.UNION_ALL : Query.SetOp.UNION;
        }
        if (!tokens.at("INTERSECT") && !tokens.at("EXCEPT")) {
            return null;
        }
        Query.SetOp op = tokens.oneOf(Query.SetOp.values());
        if (tokens.at("ALL")) {
            throw EngineException.unsupported(op + " ALL");
        }
        return op;
    }

    private Query.Body arm() {
        return switch (tokens.word()) {
            case "SELECT" -> new SelectReader(tokens, this).select();
            case "VALUES" -> values();
            case "(" -> arm(subquery());
            default -> throw tokens.expected("SELECT or VALUES");
        };
    }

    private static Query.Body arm(Query parenthesised) {
        return allOf(new From.Derived(parenthesised, null, List.of())).body();
    }

    private Query.Body values() {
        tokens.skip();
        List<List<Expr>> rows = new ArrayList<>();
        List<Expr> row = new ArrayList<>();
        do {
            tokens.open("(");
            row.clear();
            do {
                row.add(expressions.valueOrDefault());
            } while (tokens.accept(","));
            tokens.close(")");
            Limits.check("the number of columns", row.size(), Limits.COLUMNS);
            rows.add(List.copyOf(row));
        } while (tokens.accept(","));
        return new Query.Values(List.copyOf(rows));
    }

    List<OrderTerm> orderBy() {
        if (!tokens.accept("ORDER")) {
            return List.of();
        }
        tokens.expect("BY");
        return terms();
    }

    List<OrderTerm> terms() {
        List<OrderTerm> terms = new ArrayList<>();
        do {
            terms.add(term(expressions.read()));
        } while (tokens.accept(","));
        Limits.check("the number of sort terms", terms.size(), Limits.COLUMNS);
        return List.copyOf(terms);
    }

    /** Reads the direction that may follow a sort key. */
    OrderTerm term(Expr key) {
        boolean descending = !tokens.accept("ASC") && tokens.accept("DESC");
        Boolean nullsFirst = null;
        if (tokens.accept("NULLS")) {
            nullsFirst = tokens.accept("FIRST");
            if (!nullsFirst) {
                tokens.expect("LAST");
            }
        }
        return new OrderTerm(key, descending, nullsFirst);
    }

    Slice slice() {
        Expr limit = null;
        Expr offset = null;
        boolean escaped = tokens.at(1, "LIMIT") && tokens.accept("{");
        if (tokens.accept("LIMIT")) {
            limit = tokens.accept("ALL") ? null : expressions.read();
            if (limit != null && tokens.accept(",")) {
                offset = limit;
                limit = expressions.read();
            }
        }
        if (offset == null && tokens.accept("OFFSET")) {
            offset = expressions.read();
            acceptRows();
        }
        if (escaped) {
            tokens.expect("}");
        } else if (limit == null && tokens.accept("LIMIT")) {
            limit = expressions.read();
        } else if (limit == null && (tokens.accept("FETCH", "FIRST") || tokens.accept("FETCH", "NEXT"))) {
            limit = tokens.at("ROW") || tokens.at("ROWS") ? new Expr.Literal(1L) : expressions.read();
            acceptRows();
            if (tokens.at("PERCENT")) {
                throw EngineException.unsupported("FETCH PERCENT");
            } else if (tokens.accept("WITH", "TIES")) {
                limit = new Expr.WithTies(limit);
            } else {
                tokens.expect("ONLY");
            }
        }
        return new Slice(limit, offset);
    }

    private void acceptRows() {
        if (!tokens.accept("ROWS")) {
            tokens.accept("ROW");
        }
    }

    private Query.@Nullable Locking locking() {
        if (!tokens.accept("FOR")) {
            return null;
        }
        if (tokens.at("SHARE")) {
            throw EngineException.unsupported("FOR SHARE");
        }
        tokens.expect("UPDATE");
        List<QualifiedName> names = new ArrayList<>();
        if (tokens.accept("OF")) {
            do {
                names.add(tokens.qualifiedName());
            } while (tokens.accept(","));
        }
        if (tokens.accept("SKIP")) {
            tokens.expect("LOCKED");
            return new Query.Locking(names, Query.Waiting.SKIP_LOCKED);
        }
        return new Query.Locking(names, tokens.accept("NOWAIT") ? Query.Waiting.NOWAIT : Query.Waiting.WAIT);
    }

    /** A window definition in parentheses. */
    Window window() {
        tokens.open("(");
        Name base = tokens.isName(0) && !tokens.at("PARTITION") && !atFrame() ? tokens.name() : null;
        List<Expr> partitionBy = tokens.accept("PARTITION", "BY") ? expressions.list() : List.of();
        List<OrderTerm> orderBy = orderBy();
        Window.Frame frame = atFrame() ? frame() : null;
        tokens.close(")");
        return new Window(base, partitionBy, orderBy, frame);
    }

    private boolean atFrame() {
        return tokens.at("ROWS") || tokens.at("RANGE") || tokens.at("GROUPS");
    }

    private Window.Frame frame() {
        int position = tokens.position();
        Window.Unit unit = tokens.oneOf(Window.Unit.values());
        boolean between = tokens.accept("BETWEEN");
        Window.Bound start = bound();
        Window.Bound end = new Window.Bound(Window.BoundKind.CURRENT_ROW, null);
        if (between) {
            tokens.expect("AND");
            end = bound();
        }
        if (start.kind().compareTo(end.kind()) > 0
                || start.kind() == Window.BoundKind.UNBOUNDED_FOLLOWING
                || end.kind() == Window.BoundKind.UNBOUNDED_PRECEDING) {
            throw tokens.errorAt(position, "a frame cannot end before it starts");
        }
        Window.Exclude exclude =
                tokens.accept("EXCLUDE") ? tokens.oneOf(Window.Exclude.values()) : Window.Exclude.NO_OTHERS;
        return new Window.Frame(unit, start, end, exclude);
    }

    private Window.Bound bound() {
        if (tokens.at("UNBOUNDED") || tokens.at("CURRENT")) {
            return new Window.Bound(tokens.oneOf(Window.BoundKind.values()), null);
        }
        Expr offset = expressions.read();
        return new Window.Bound(
                tokens.oneOf(new Window.BoundKind[] {Window.BoundKind.PRECEDING, Window.BoundKind.FOLLOWING}), offset);
    }
}
