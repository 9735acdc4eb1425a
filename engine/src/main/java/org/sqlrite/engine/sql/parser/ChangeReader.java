package org.sqlrite.engine.sql.parser;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.sql.ast.Change;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.From;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.OnConflict;
import org.sqlrite.engine.sql.ast.OrderTerm;
import org.sqlrite.engine.sql.ast.Query;
import org.sqlrite.engine.sql.ast.Statement;

/** Reads the frames of INSERT, UPDATE and DELETE. */
final class ChangeReader {
    private final Tokens tokens;
    private final QueryReader queries;
    private final ExpressionReader expressions;

    ChangeReader(Tokens tokens, QueryReader queries) {
        this.tokens = tokens;
        this.queries = queries;
        this.expressions = queries.expressions();
    }

    /** A change or a query: either may start with WITH. */
    Statement read() {
        List<Query.CommonTable> with = queries.with();
        return switch (tokens.word()) {
            case "INSERT", "REPLACE" -> insert(with);
            case "UPDATE" -> update(with);
            case "DELETE" -> delete(with);
            case "SELECT", "VALUES", "(" -> queries.read(with);
            case "MERGE" -> new MergeReader(tokens, queries, this).read(with);
            default -> throw tokens.expected("a statement");
        };
    }

    private Change insert(List<Query.CommonTable> with) {
        OnConflict onConflict = OnConflict.REPLACE;
        if (!tokens.accept("REPLACE")) {
            onConflict = verb();
        }
        tokens.expect("INTO");
        From.Named table =
                new From.Named(tokens.qualifiedName(), tokens.accept("AS") ? tokens.name() : null, null, false);
        List<Name> columns = queries.atSubquery() ? List.of() : tokens.optionalNames();
        Query source = tokens.accept("DEFAULT", "VALUES") ? null : queries.read();
        List<Change.Upsert> upserts = new ArrayList<>();
        boolean more = source != null;
        while (more && tokens.accept("ON")) {
            Change.Upsert upsert = upsert();
            upserts.add(upsert);
            // A clause with no target takes every conflict, so it must be the last.
            more = !upsert.target().isEmpty();
        }
        return new Change.Insert(with, onConflict, table, columns, source, List.copyOf(upserts), returning());
    }

    private Change.Upsert upsert() {
        if (tokens.at("DUPLICATE")) {
            throw EngineException.unsupported("ON DUPLICATE KEY UPDATE");
        }
        tokens.expect("CONFLICT");
        if (tokens.at("ON")) {
            throw EngineException.unsupported("ON CONFLICT ON CONSTRAINT");
        }
        List<OrderTerm> target = List.of();
        Expr targetWhere = null;
        if (tokens.accept("(")) {
            target = queries.terms();
            tokens.expect(")");
            targetWhere = expressions.after("WHERE");
        }
        tokens.expect("DO");
        if (tokens.accept("NOTHING")) {
            return new Change.Upsert(target, targetWhere, List.of(), null);
        }
        tokens.expect("UPDATE");
        return new Change.Upsert(target, targetWhere, assignments(), expressions.after("WHERE"));
    }

    private Change update(List<Query.CommonTable> with) {
        OnConflict onConflict = verb();
        From.Named table = target();
        List<Change.Assignment> set = assignments();
        From from = tokens.accept("FROM") ? new SelectReader(tokens, queries).from() : null;
        Expr where = expressions.after("WHERE");
        List<Query.Item> returning = returning();
        List<OrderTerm> orderBy = queries.orderBy();
        QueryReader.Slice slice = queries.slice();
        return new Change.Update(
                with, onConflict, table, set, from, where, returning, orderBy, slice.limit(), slice.offset());
    }

    private Change delete(List<Query.CommonTable> with) {
        tokens.skip();
        tokens.expect("FROM");
        From.Named table = target();
        if (tokens.at("USING")) {
            throw EngineException.unsupported("DELETE ... USING");
        }
        Expr where = expressions.after("WHERE");
        List<Query.Item> returning = returning();
        List<OrderTerm> orderBy = queries.orderBy();
        QueryReader.Slice slice = queries.slice();
        return new Change.Delete(with, table, where, returning, orderBy, slice.limit(), slice.offset());
    }

    /** Consumes INSERT or UPDATE, and gives the action after OR. */
    private @Nullable OnConflict verb() {
        tokens.skip();
        return tokens.accept("OR") ? tokens.oneOf(OnConflict.values()) : null;
    }

    private From.Named target() {
        return new SelectReader(tokens, queries).named(tokens.qualifiedName());
    }

    private List<Change.Assignment> assignments() {
        return assignments(tokens::name);
    }

    /** A SET clause, in which {@code column} reads each name that stands alone. */
    List<Change.Assignment> assignments(Supplier<Name> column) {
        tokens.expect("SET");
        List<Change.Assignment> set = new ArrayList<>();
        do {
            List<Name> columns = tokens.at("(") ? tokens.namesInParentheses() : List.of(column.get());
            if (!tokens.accept("==")) {
                tokens.expect("=");
            }
            set.add(new Change.Assignment(columns, expressions.valueOrDefault()));
        } while (tokens.accept(","));
        return List.copyOf(set);
    }

    private List<Query.Item> returning() {
        return tokens.accept("RETURNING") ? new SelectReader(tokens, queries).returning() : List.of();
    }
}
