package org.sqlrite.engine.sql.parser;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.sql.ast.Constraint;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.OnConflict;
import org.sqlrite.engine.sql.ast.OrderTerm;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.sql.ast.Span;
import org.sqlrite.engine.sql.ast.TypeName;
import org.sqlrite.engine.sql.parser.Lexer.Kind;

/** Reads column definitions and constraints. Plain ones need no JSqlParser, so opening a file does not load it. */
final class TableReader {
    private final Tokens tokens;
    private final QueryReader queries;
    private final ExpressionReader expressions;

    TableReader(Tokens tokens, QueryReader queries) {
        this.tokens = tokens;
        this.queries = queries;
        this.expressions = queries.expressions();
    }

    Definition table(QualifiedName name, boolean temporary, boolean ifNotExists) {
        List<Definition.ColumnSpec> columns = new ArrayList<>();
        List<Constraint> constraints = new ArrayList<>();
        // The statement's text is stored, and the comment is read from there.
        CommentReader.clause(tokens);
        tokens.expect("(");
        do {
            if (columns.isEmpty() || !atConstraint()) {
                columns.add(column());
                Limits.check("the number of columns", columns.size(), Limits.COLUMNS);
            } else {
                // SQLite needs no comma between table constraints.
                while (atConstraint()) {
                    tableConstraint(constraints);
                }
            }
        } while (tokens.accept(","));
        tokens.expect(")");
        boolean strict = false;
        boolean withoutRowid = false;
        if (tokens.kind() != Kind.END) {
            do {
                if (tokens.accept("STRICT")) {
                    strict = true;
                } else if (tokens.accept("WITHOUT", "ROWID")) {
                    withoutRowid = true;
                } else {
                    throw tokens.expected("STRICT or WITHOUT ROWID");
                }
            } while (tokens.accept(","));
        }
        return new Definition.CreateTable(
                name, temporary, ifNotExists, List.copyOf(columns), List.copyOf(constraints), strict, withoutRowid);
    }

    boolean atConstraint() {
        return switch (tokens.word()) {
            case "CONSTRAINT", "PRIMARY", "UNIQUE", "CHECK", "FOREIGN" -> true;
            default -> false;
        };
    }

    Constraint addedConstraint() {
        List<Constraint> constraints = new ArrayList<>();
        tableConstraint(constraints);
        if (constraints.size() > 1) {
            throw EngineException.unsupported("AUTOINCREMENT in ADD CONSTRAINT");
        }
        if (constraints.isEmpty()) {
            throw tokens.expected("a constraint");
        }
        return constraints.get(0);
    }

    private void tableConstraint(List<Constraint> constraints) {
        int start = tokens.position();
        Name name = tokens.accept("CONSTRAINT") ? tokens.name() : null;
        boolean autoIncrement = false;
        Constraint.Rule rule;
        if (tokens.at("PRIMARY") || tokens.at("UNIQUE")) {
            boolean primary = keyWords();
            tokens.expect("(");
            List<OrderTerm> terms = keyTerms();
            autoIncrement = primary && tokens.accept("AUTOINCREMENT");
            tokens.expect(")");
            rule = new Constraint.Key(primary, terms, onConflict());
        } else if (tokens.accept("CHECK")) {
            rule = check();
            // SQLite takes a conflict clause here and gives it no effect.
            onConflict();
        } else if (tokens.accept("FOREIGN")) {
            tokens.expect("KEY");
            rule = references(tokens.namesInParentheses());
        } else {
            // SQLite takes a name that no constraint follows.
            return;
        }
        Span span = tokens.spanFrom(start);
        constraints.add(new Constraint(name, rule, span));
        if (autoIncrement) {
            constraints.add(new Constraint(null, new Constraint.AutoIncrement(), new Span(span.end(), span.end())));
        }
    }

    /** The terms of a key or an index, where SQLite takes a lone string for a column's name. */
    List<OrderTerm> keyTerms() {
        List<OrderTerm> terms = new ArrayList<>();
        do {
            boolean lone = switch (tokens.word(1)) {
                case ",", ")", "ASC", "DESC", "AUTOINCREMENT" -> true;
                case "COLLATE" -> tokens.at(3, ",") || tokens.at(3, ")") || tokens.at(3, "ASC") || tokens.at(3, "DESC");
                default -> false;
            };
            Expr key;
            if (lone && tokens.isName(0)) {
                key = new Expr.Column(null, null, tokens.name());
                key = tokens.accept("COLLATE") ? new Expr.Collate(key, tokens.name()) : key;
            } else {
                key = expressions.read();
            }
            terms.add(queries.term(key));
        } while (tokens.accept(","));
        Limits.check("the number of columns", terms.size(), Limits.COLUMNS);
        return List.copyOf(terms);
    }

    Definition.ColumnSpec column() {
        int start = tokens.position();
        Name column = tokens.name();
        TypeName type = TypeReader.read(tokens);
        List<Constraint> constraints = new ArrayList<>();
        int from;
        do {
            from = tokens.position();
            Name name = tokens.accept("CONSTRAINT") ? tokens.name() : null;
            if (tokens.accept("NULL")) {
                onConflict();
            } else if (atDeferral()) {
                defer(constraints, deferral());
            } else {
                Constraint.Rule rule = columnRule(column);
                if (rule != null) {
                    constraints.add(new Constraint(name, rule, tokens.spanFrom(from)));
                }
            }
        } while (from != tokens.position());
        return new Definition.ColumnSpec(
                column, type.words().isEmpty() ? null : type, List.copyOf(constraints), tokens.spanFrom(start));
    }

    private Constraint.@Nullable Rule columnRule(Name column) {
        if (tokens.at("PRIMARY") || tokens.at("UNIQUE")) {
            boolean primary = keyWords();
            boolean descending = primary && !tokens.accept("ASC") && tokens.accept("DESC");
            OrderTerm term = new OrderTerm(new Expr.Column(null, null, column), descending, null);
            return new Constraint.Key(primary, List.of(term), onConflict());
        }
        if (tokens.accept("NOT")) {
            tokens.expect("NULL");
            return new Constraint.NotNull(onConflict());
        }
        if (tokens.accept("AUTOINCREMENT") || tokens.accept("AUTO_INCREMENT")) {
            return new Constraint.AutoIncrement();
        }
        if (tokens.accept("GENERATED", "ALWAYS", "AS", "IDENTITY")
                || tokens.accept("GENERATED", "BY", "DEFAULT", "AS", "IDENTITY")) {
            return tokens.at("(")
                    ? new Constraint.Identity(new SequenceReader(tokens).identity())
                    : new Constraint.AutoIncrement();
        }
        String comment = CommentReader.clause(tokens);
        if (comment != null) {
            return new Constraint.Remark(comment);
        }
        if (tokens.accept("GENERATED", "ALWAYS", "AS") || tokens.accept("AS")) {
            tokens.expect("(");
            Expr value = expressions.read();
            tokens.expect(")");
            return new Constraint.Generated(value, !tokens.accept("VIRTUAL") && tokens.accept("STORED"));
        }
        if (tokens.accept("CHECK")) {
            return check();
        }
        if (tokens.accept("DEFAULT")) {
            return defaultValue();
        }
        if (tokens.accept("COLLATE")) {
            return new Constraint.Collate(tokens.name());
        }
        return tokens.at("REFERENCES") ? references(List.of(column)) : null;
    }

    /** Consumes PRIMARY KEY or UNIQUE, and tells whether it was the first. */
    private boolean keyWords() {
        boolean primary = tokens.at("PRIMARY");
        tokens.skip();
        if (primary) {
            tokens.expect("KEY");
        }
        return primary;
    }

    private Constraint.Check check() {
        tokens.expect("(");
        int start = tokens.position();
        Constraint.Check check = new Constraint.Check(expressions.read(), tokens.spanFrom(start));
        tokens.expect(")");
        return check;
    }

    Constraint.Default defaultValue() {
        if (tokens.at("(")) {
            Constraint.Check inner = check();
            return new Constraint.Default(inner.condition(), inner.text());
        }
        int start = tokens.position();
        Expr value;
        if (tokens.accept("+")) {
            value = expressions.operand().expr();
        } else if (tokens.kind(1) != Kind.NUMBER && tokens.accept("-")) {
            value = new Expr.Unary(Expr.UnaryOp.NEGATE, expressions.operand().expr());
        } else {
            value = expressions.operand().expr();
            if (value instanceof Expr.Column word && word.table() == null) {
                value = new Expr.Literal(word.name().text());
            }
        }
        return new Constraint.Default(value, tokens.spanFrom(start));
    }

    private Constraint.References references(List<Name> columns) {
        tokens.expect("REFERENCES");
        if (tokens.at(1, ".") && !tokens.accept("PUBLIC", ".")) {
            tokens.accept("MAIN", ".");
        }
        Name parent = tokens.name();
        List<Name> parentColumns = tokens.optionalNames();
        Constraint.Action onDelete = Constraint.Action.NO_ACTION;
        Constraint.Action onUpdate = Constraint.Action.NO_ACTION;
        while (true) {
            if (tokens.accept("ON", "DELETE")) {
                onDelete = tokens.oneOf(Constraint.Action.values());
            } else if (tokens.accept("ON", "UPDATE")) {
                onUpdate = tokens.oneOf(Constraint.Action.values());
            } else if (tokens.accept("ON", "INSERT")) {
                // SQLite takes ON INSERT and MATCH and gives them no effect.
                tokens.oneOf(Constraint.Action.values());
            } else if (tokens.accept("MATCH")) {
                tokens.name();
            } else {
                boolean deferred = atDeferral() && deferral();
                return new Constraint.References(columns, parent, parentColumns, onDelete, onUpdate, deferred);
            }
        }
    }

    private boolean atDeferral() {
        return tokens.at(tokens.at("NOT") ? 1 : 0, "DEFERRABLE");
    }

    private boolean deferral() {
        boolean deferrable = !tokens.accept("NOT");
        tokens.skip();
        return !tokens.accept("INITIALLY", "IMMEDIATE") && tokens.accept("INITIALLY", "DEFERRED") && deferrable;
    }

    /** Other constraints may stand between a column's foreign key and its DEFERRABLE. */
    private static void defer(List<Constraint> constraints, boolean deferred) {
        for (int i = constraints.size() - 1; i >= 0; i--) {
            Constraint constraint = constraints.get(i);
            if (constraint.rule() instanceof Constraint.References key) {
                Constraint.Rule rule = new Constraint.References(
                        key.columns(), key.parent(), key.parentColumns(), key.onDelete(), key.onUpdate(), deferred);
                constraints.set(i, new Constraint(constraint.name(), rule, constraint.span()));
                return;
            }
        }
        if (deferred) {
            throw EngineException.unsupported("INITIALLY DEFERRED on anything but a foreign key");
        }
    }

    private @Nullable OnConflict onConflict() {
        return tokens.accept("ON", "CONFLICT") ? tokens.oneOf(OnConflict.values()) : null;
    }
}
