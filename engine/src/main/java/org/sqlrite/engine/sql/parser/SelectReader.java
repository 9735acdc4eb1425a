package org.sqlrite.engine.sql.parser;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.From;
import org.sqlrite.engine.sql.ast.From.JoinKind;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.sql.ast.Query;
import org.sqlrite.engine.sql.parser.Outline.Piece;

/** Outlines one SELECT, or one list of joined tables, and builds it as JSqlParser arranged it. Used once. */
final class SelectReader {
    private record JoinOperator(JoinKind kind, boolean natural) {}

    private final Tokens tokens;
    private final QueryReader queries;
    private final Outline outline;
    private final List<Query.Item> items = new ArrayList<>();
    private final List<Name> aliases = new ArrayList<>();
    private final List<From> tables = new ArrayList<>();
    private final List<JoinOperator> joins = new ArrayList<>();
    private final List<List<Name>> usings = new ArrayList<>();
    private final List<Expr> values = new ArrayList<>();

    SelectReader(Tokens tokens, QueryReader queries) {
        this.tokens = tokens;
        this.queries = queries;
        this.outline = new Outline(tokens);
    }

    static boolean isJoinWord(String word) {
        return switch (word) {
            case "NATURAL", "LEFT", "RIGHT", "FULL", "OUTER", "INNER", "CROSS" -> true;
            default -> false;
        };
    }

    Query.Select select() {
        keyword(Piece.SELECT);
        List<Expr> distinctOn = List.of();
        if (tokens.accept("DISTINCT", "ON")) {
            tokens.open("(");
            distinctOn = queries.expressions().list();
            tokens.close(")");
        } else if (!tokens.accept("ALL") && tokens.at("DISTINCT")) {
            keyword(Piece.DISTINCT);
        }
        outlineItems();
        outlineClauses();
        Arrangement.Select layout = (Arrangement.Select) outline.arrange();
        List<Expr> groupBy = new ArrayList<>();
        for (int term : layout.groupBy()) {
            groupBy.add(values.get(term));
        }
        return new Query.Select(
                layout.distinct(),
                items(layout),
                layout.sources().isEmpty() ? null : joined(layout),
                Arrangement.pick(values, layout.where()),
                List.copyOf(groupBy),
                Arrangement.pick(values, layout.having()),
                windows(),
                distinctOn);
    }

    /** The list after RETURNING. */
    List<Query.Item> returning() {
        outline.add(Piece.SELECT);
        outlineItems();
        return items((Arrangement.Select) outline.arrange());
    }

    /** Joined tables with no SELECT around them. */
    From from() {
        outline.add(Piece.SELECT);
        outline.add(Piece.ITEM);
        outline.add(Piece.FROM);
        outlineTables();
        return joined((Arrangement.Select) outline.arrange());
    }

    private void outlineItems() {
        while (true) {
            outline.add(Piece.ITEM);
            Query.Item item = item();
            items.add(item);
            Limits.check("the number of columns", items.size(), Limits.COLUMNS);
            if (item instanceof Query.Output && (tokens.at("AS") || atBareAlias())) {
                if (tokens.at("AS")) {
                    keyword(Piece.AS);
                }
                outline.add(Piece.NAME);
                aliases.add(tokens.name());
            }
            if (!tokens.at(",")) {
                return;
            }
            keyword(Piece.COMMA);
        }
    }

    private Query.Item item() {
        if (tokens.accept("*")) {
            return new Query.Star(null);
        }
        if (tokens.at(1, ".") && tokens.at(2, "*")) {
            Name table = tokens.name();
            tokens.accept(".", "*");
            return new Query.Star(table);
        }
        int start = tokens.position();
        Expr expr = queries.expressions().read();
        return new Query.Output(expr, null, tokens.spanFrom(start).in(tokens.sql()));
    }

    /** Outlines clauses in whatever order they come: the order is JSqlParser's to judge. */
    private void outlineClauses() {
        while (true) {
            switch (tokens.word()) {
                case "FROM" -> {
                    keyword(Piece.FROM);
                    outlineTables();
                }
                case "WHERE" -> clause(Piece.WHERE);
                case "HAVING" -> clause(Piece.HAVING);
                case "GROUP" -> {
                    keyword(Piece.GROUP_BY);
                    tokens.expect("BY");
                    value();
                    while (tokens.at(",")) {
                        clause(Piece.COMMA);
                    }
                }
                default -> {
                    return;
                }
            }
        }
    }

    private void outlineTables() {
        addTable();
        while (true) {
            if (tokens.at(",") || tokens.at("JOIN") || isJoinWord(tokens.word())) {
                outline.add(Piece.JOIN);
                joins.add(joinOperator());
                addTable();
            } else if (tokens.at("ON") && !(tokens.at(1, "CONFLICT") && (tokens.at(2, "(") || tokens.at(2, "DO")))) {
                clause(Piece.ON);
            } else if (tokens.at("USING")) {
                keyword(Piece.USING);
                usings.add(tokens.namesInParentheses());
            } else {
                return;
            }
        }
    }

    private void addTable() {
        outline.add(Piece.TABLE);
        tables.add(table());
        Limits.check("the number of tables in a join", tables.size(), Limits.JOINED_TABLES);
    }

    /** SQLite takes the words before JOIN in any order. */
    private JoinOperator joinOperator() {
        if (tokens.accept(",")) {
            return new JoinOperator(JoinKind.INNER, false);
        }
        int start = tokens.position();
        Set<String> words = new HashSet<>();
        for (int i = 0; i < 3 && isJoinWord(tokens.word()); i++) {
            words.add(tokens.word());
            tokens.skip();
        }
        tokens.expect("JOIN");
        boolean left = words.contains("LEFT") || words.contains("FULL");
        boolean right = words.contains("RIGHT") || words.contains("FULL");
        if (left || right ? words.contains("INNER") || words.contains("CROSS") : words.contains("OUTER")) {
            throw tokens.errorAt(start, "unknown join type");
        }
        JoinKind kind = words.contains("CROSS") ? JoinKind.CROSS : JoinKind.INNER;
        if (left || right) {
            kind = !right ? JoinKind.LEFT : left ? JoinKind.FULL : JoinKind.RIGHT;
        }
        return new JoinOperator(kind, words.contains("NATURAL"));
    }

    From table() {
        if (tokens.at("{")) {
            tokens.open("{");
            tokens.expect("OJ");
            From join = new SelectReader(tokens, queries).from();
            tokens.close("}");
            return join;
        }
        if (queries.atSubquery()) {
            return derived(queries.subquery(), alias());
        }
        if (tokens.at("(")) {
            tokens.open("(");
            From inner = new SelectReader(tokens, queries).from();
            tokens.close(")");
            Name alias = alias();
            return alias == null ? inner : renamed(inner, alias);
        }
        if (tokens.at("LATERAL") && tokens.at(1, "(") && tokens.at(2, "SELECT")) {
            throw EngineException.unsupported("LATERAL");
        }
        QualifiedName name = tokens.qualifiedName();
        if (tokens.at("(")) {
            return new From.Call(name.name(), queries.expressions().arguments(), alias());
        }
        return named(name);
    }

    /** Reads the alias and the index hint that may follow a table's name. */
    From.Named named(QualifiedName name) {
        Name alias = alias();
        Name index = tokens.accept("INDEXED", "BY") ? tokens.name() : null;
        return new From.Named(name, alias, index, index == null && tokens.accept("NOT", "INDEXED"));
    }

    private From derived(Query query, @Nullable Name alias) {
        return new From.Derived(query, alias, alias == null ? List.of() : tokens.optionalNames());
    }

    private From renamed(From inner, Name alias) {
        if (inner instanceof From.Named named) {
            return new From.Named(named.name(), alias, named.indexedBy(), named.notIndexed());
        }
        if (inner instanceof From.Call call) {
            return new From.Call(call.name(), call.arguments(), alias);
        }
        boolean plain = inner instanceof From.Derived only && only.columns().isEmpty();
        return derived(plain ? ((From.Derived) inner).query() : QueryReader.allOf(inner), alias);
    }

    private @Nullable Name alias() {
        return tokens.accept("AS") || atBareAlias() ? tokens.name() : null;
    }

    private boolean atBareAlias() {
        return switch (tokens.word()) {
            case "INDEXED" -> false;
            case "WINDOW" -> !(tokens.isName(1) && tokens.at(2, "AS"));
            case "OFFSET" -> !OperandReader.startsAt(tokens, 1);
            case "FETCH" -> !tokens.at(1, "FIRST") && !tokens.at(1, "NEXT");
            case "FOR" -> !tokens.at(1, "UPDATE") && !tokens.at(1, "SHARE");
            default -> tokens.isName(0) && !isJoinWord(tokens.word());
        };
    }

    private List<Query.NamedWindow> windows() {
        if (!tokens.accept("WINDOW")) {
            return List.of();
        }
        List<Query.NamedWindow> windows = new ArrayList<>();
        do {
            Name name = tokens.name();
            tokens.expect("AS");
            windows.add(new Query.NamedWindow(name, queries.window()));
        } while (tokens.accept(","));
        return List.copyOf(windows);
    }

    private void keyword(Piece piece) {
        outline.add(piece);
        tokens.skip();
    }

    private void clause(Piece piece) {
        keyword(piece);
        value();
    }

    private void value() {
        outline.add(Piece.VALUE);
        values.add(queries.expressions().read());
    }

    private List<Query.Item> items(Arrangement.Select layout) {
        List<Query.Item> result = new ArrayList<>();
        for (Arrangement.Item slot : layout.items()) {
            Query.Item item = items.get(slot.item());
            if (slot.alias() != Arrangement.NONE && item instanceof Query.Output output) {
                item = new Query.Output(output.expr(), aliases.get(slot.alias()), output.text());
            }
            result.add(item);
        }
        return List.copyOf(result);
    }

    private From joined(Arrangement.Select layout) {
        List<Arrangement.Source> sources = layout.sources();
        From result = tables.get(sources.get(0).table());
        for (Arrangement.Source source : sources.subList(1, sources.size())) {
            JoinOperator join = joins.get(source.table() - 1);
            Expr on = Arrangement.pick(values, source.on());
            List<Name> using = source.using() == Arrangement.NONE ? List.of() : usings.get(source.using());
            if (join.natural && (on != null || !using.isEmpty())) {
                throw EngineException.invalid("a NATURAL join may not have an ON or USING clause");
            }
            result = new From.Join(join.kind, join.natural, result, tables.get(source.table()), on, using);
        }
        Limits.check("the number of tables in a join", count(result), Limits.JOINED_TABLES);
        return result;
    }

    private static int count(From from) {
        return from instanceof From.Join join ? count(join.left()) + count(join.right()) : 1;
    }
}
