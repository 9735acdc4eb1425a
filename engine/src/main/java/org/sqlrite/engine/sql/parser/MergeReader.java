package org.sqlrite.engine.sql.parser;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Change;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.From;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.sql.ast.Query;

/** Reads MERGE. JSqlParser arranges the standard form; H2's form with KEY is one that it lacks. Used once. */
final class MergeReader {
    private final Tokens tokens;
    private final QueryReader queries;
    private final ChangeReader changes;
    private final Phrase phrase;
    private final List<Expr> conditions = new ArrayList<>();
    private final List<List<Change.Assignment>> sets = new ArrayList<>();
    private final List<List<Name>> columnLists = new ArrayList<>();
    private final List<List<Expr>> rows = new ArrayList<>();
    private final List<Name> qualifiers = new ArrayList<>();

    MergeReader(Tokens tokens, QueryReader queries, ChangeReader changes) {
        this.tokens = tokens;
        this.queries = queries;
        this.changes = changes;
        this.phrase = new Phrase(tokens);
    }

    Change read(List<Query.CommonTable> with) {
        phrase.take();
        if (!phrase.accept("INTO")) {
            throw tokens.expected("INTO");
        }
        phrase.add("t0");
        QualifiedName name = tokens.qualifiedName();
        if (tokens.at("(") || tokens.at("VALUES") || tokens.at("SELECT") || (tokens.at("KEY") && tokens.at(1, "("))) {
            List<Name> columns = queries.atSubquery() ? List.of() : tokens.optionalNames();
            List<Name> key = tokens.accept("KEY") ? tokens.namesInParentheses() : List.of();
            return new Change.MergeByKey(
                    with, new From.Named(name, null, null, false), columns, key, queries.read(), List.of());
        }
        From.Named table = new SelectReader(tokens, queries).named(name);
        if (!phrase.accept("USING")) {
            throw tokens.expected("USING or KEY");
        }
        phrase.add("t1");
        From source = new SelectReader(tokens, queries).table();
        if (!tokens.at("ON")) {
            throw tokens.expected("ON");
        }
        condition();
        clauses();
        Name target = table.alias() == null ? name.name() : table.alias();
        List<Change.When> branches =
                PhraseGrammar.merge(phrase).stream().map(this::branch).toList();
        qualifiers.stream()
                .filter(each -> !Identifiers.same(each.text(), target.text()))
                .findFirst()
                .ifPresent(other -> {
                    throw EngineException.invalid(
                            "MERGE can only set columns of " + target.text() + ", not of " + other.text());
                });
        return new Change.Merge(with, table, source, conditions.get(0), branches, List.of());
    }

    /** Takes the words of the WHEN clauses as they come: their order is JSqlParser's to judge. */
    private void clauses() {
        while (true) {
            switch (tokens.word()) {
                case "WHEN", "NOT", "MATCHED", "THEN", "UPDATE", "DELETE" -> phrase.take();
                case "AND" -> condition();
                case "BY" -> throw EngineException.unsupported("MERGE ... BY " + tokens.word(1));
                case "WHERE" ->
                    throw EngineException.unsupported("WHERE in a MERGE action (write WHEN MATCHED AND ...)");
                case "SET" -> {
                    phrase.add("SET c0 = x" + sets.size());
                    sets.add(changes.assignments(this::column));
                }
                case "INSERT" -> {
                    phrase.take();
                    if (tokens.at("(")) {
                        phrase.add("( c" + columnLists.size() + " )");
                        columnLists.add(inParentheses(this::column));
                    }
                }
                case "VALUES" -> {
                    phrase.take();
                    phrase.add("( x" + rows.size() + " )");
                    rows.add(inParentheses(queries.expressions()::valueOrDefault));
                }
                default -> {
                    return;
                }
            }
        }
    }

    private void condition() {
        phrase.take();
        phrase.add("x" + conditions.size());
        conditions.add(queries.expressions().read());
    }

    /** A column of the target, which may be qualified by it. */
    private Name column() {
        QualifiedName name = tokens.qualifiedName();
        if (name.schema() != null) {
            qualifiers.add(name.schema());
        }
        return name.name();
    }

    private <T> List<T> inParentheses(Supplier<T> item) {
        List<T> items = new ArrayList<>();
        tokens.open("(");
        do {
            items.add(item.get());
        } while (tokens.accept(","));
        tokens.close(")");
        return List.copyOf(items);
    }

    private Change.When branch(PhraseGrammar.When when) {
        return new Change.When(
                when.event(),
                Arrangement.pick(conditions, when.condition()),
                when.event() == Definition.Event.UPDATE ? sets.get(when.values()) : List.of(),
                when.columns() == Arrangement.NONE ? List.of() : columnLists.get(when.columns()),
                when.event() == Definition.Event.INSERT ? rows.get(when.values()) : List.of());
    }
}
