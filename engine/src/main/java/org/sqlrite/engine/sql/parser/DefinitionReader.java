package org.sqlrite.engine.sql.parser;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Alteration;
import org.sqlrite.engine.sql.ast.Change;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.OrderTerm;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.sql.ast.Statement;
import org.sqlrite.engine.sql.ast.TypeName;
import org.sqlrite.engine.sql.parser.Lexer.Kind;

/** Reads the frames of CREATE, DROP and ALTER. */
final class DefinitionReader {
    private final Tokens tokens;
    private final QueryReader queries;
    private final TableReader tables;

    DefinitionReader(Tokens tokens, QueryReader queries) {
        this.tokens = tokens;
        this.queries = queries;
        this.tables = new TableReader(tokens, queries);
    }

    Definition read() {
        String verb = tokens.word();
        tokens.skip();
        Definition definition = verb.equals("CREATE") ? create() : verb.equals("DROP") ? drop() : alter();
        if (tokens.parameters() > 0 && !(definition instanceof Definition.CreateTableAs)) {
            throw EngineException.invalid("parameters are not allowed in the definition of a schema object");
        }
        return definition;
    }

    private Definition create() {
        boolean orReplace = tokens.accept("OR", "REPLACE");
        boolean temporary = tokens.accept("TEMP") || tokens.accept("TEMPORARY") || tokens.accept("LOCAL", "TEMPORARY");
        if (tokens.accept("VIEW")) {
            boolean ifNotExists = ifNotExists();
            QualifiedName name = tokens.qualifiedName();
            CommentReader.clause(tokens);
            List<Name> columns = tokens.optionalNames();
            tokens.expect("AS");
            return new Definition.CreateView(name, temporary, ifNotExists, orReplace, columns, queries.read());
        }
        if (orReplace) {
            throw EngineException.unsupported("CREATE OR REPLACE " + tokens.word());
        }
        // H2's two kinds of table differ only in where they keep their indexes.
        if (tokens.accept("TABLE") || tokens.accept("CACHED", "TABLE") || tokens.accept("MEMORY", "TABLE")) {
            boolean ifNotExists = ifNotExists();
            QualifiedName name = tokens.qualifiedName();
            return tokens.accept("AS")
                    ? new Definition.CreateTableAs(name, temporary, ifNotExists, queries.read())
                    : tables.table(name, temporary, ifNotExists);
        }
        if (tokens.accept("TRIGGER")) {
            return trigger(temporary);
        }
        if (!temporary && (tokens.at("UNIQUE") || tokens.at("INDEX"))) {
            return index();
        }
        throw refusal("CREATE", "TABLE, INDEX, VIEW or TRIGGER");
    }

    private EngineException refusal(String verb, String expected) {
        return switch (tokens.word()) {
            case "VIRTUAL", "MATERIALIZED", "GLOBAL" ->
                EngineException.unsupported(verb + " " + tokens.word() + " " + tokens.word(1));
            case "SEQUENCE",
                    "SCHEMA",
                    "DATABASE",
                    "FUNCTION",
                    "PROCEDURE",
                    "TYPE",
                    "DOMAIN",
                    "EXTENSION",
                    "USER",
                    "ROLE",
                    "ALIAS",
                    "INDEX",
                    "VIEW" -> EngineException.unsupported(verb + " " + tokens.word());
            default -> tokens.expected(expected);
        };
    }

    private Definition index() {
        boolean unique = tokens.accept("UNIQUE");
        tokens.expect("INDEX");
        boolean ifNotExists = ifNotExists();
        QualifiedName name = tokens.qualifiedName();
        tokens.expect("ON");
        QualifiedName table = tokens.qualifiedName();
        if (table.schema() != null) {
            if (name.schema() != null
                    && !Identifiers.same(name.schema().text(), table.schema().text())) {
                throw EngineException.invalid("an index must be in the same schema as its table");
            }
            name = new QualifiedName(table.schema(), name.name());
        }
        String method = method();
        tokens.expect("(");
        List<OrderTerm> terms = tables.keyTerms();
        tokens.expect(")");
        method = method == null ? method() : method;
        Map<String, String> options = new LinkedHashMap<>();
        if (tokens.accept("WITH", "(")) {
            do {
                int position = tokens.position();
                String key = Identifiers.fold(tokens.name().text());
                tokens.expect("=");
                if (options.put(key, StatementReader.setting(tokens)) != null) {
                    throw tokens.errorAt(position, "the option is given twice");
                }
            } while (tokens.accept(","));
            tokens.expect(")");
        }
        Expr where = queries.expressions().after("WHERE");
        return new Definition.CreateIndex(
                name, unique, ifNotExists, table.name(), method, terms, Collections.unmodifiableMap(options), where);
    }

    private @Nullable String method() {
        return tokens.accept("USING") ? Identifiers.fold(tokens.name().text()) : null;
    }

    private Definition trigger(boolean temporary) {
        boolean ifNotExists = ifNotExists();
        QualifiedName name = tokens.qualifiedName();
        Definition.Timing timing =
                tokens.isName(0) ? tokens.oneOf(Definition.Timing.values()) : Definition.Timing.BEFORE;
        Definition.Event event = tokens.oneOf(Definition.Event.values());
        List<Name> columns = event == Definition.Event.UPDATE && tokens.accept("OF") ? tokens.names() : List.of();
        tokens.expect("ON");
        QualifiedName table = tokens.qualifiedName();
        if (tokens.accept("FOR", "EACH", "STATEMENT")) {
            throw EngineException.unsupported("FOR EACH STATEMENT");
        }
        tokens.accept("FOR", "EACH", "ROW");
        Expr when = queries.expressions().after("WHEN");
        tokens.expect("BEGIN");
        List<Statement> steps = new ArrayList<>();
        do {
            Statement step = new ChangeReader(tokens, queries).read();
            if (step instanceof Change change && !change.returning().isEmpty()) {
                throw EngineException.invalid("cannot use RETURNING in a trigger");
            }
            steps.add(step);
            tokens.expect(";");
        } while (!tokens.accept("END"));
        return new Definition.CreateTrigger(
                name, temporary, ifNotExists, timing, event, columns, table, when, List.copyOf(steps));
    }

    private Definition drop() {
        if (!tokens.at("TABLE") && !tokens.at("INDEX") && !tokens.at("VIEW") && !tokens.at("TRIGGER")) {
            throw refusal("DROP", "TABLE, INDEX, VIEW or TRIGGER");
        }
        Definition.ObjectKind kind = tokens.oneOf(Definition.ObjectKind.values());
        boolean ifExists = ifExists();
        QualifiedName name = tokens.qualifiedName();
        ifExists |= ifExists();
        if (tokens.at(",")) {
            throw EngineException.unsupported("DROP of several objects in one statement");
        }
        // An index's name is unique in its schema, so the table adds nothing.
        if (kind == Definition.ObjectKind.INDEX && tokens.accept("ON")) {
            tokens.qualifiedName();
        }
        return new Definition.Drop(kind, name, ifExists, cascade());
    }

    private Definition alter() {
        if (!tokens.accept("TABLE")) {
            throw refusal("ALTER", "TABLE");
        }
        boolean ifExists = ifExists();
        QualifiedName table = tokens.qualifiedName();
        Alteration action = alteration();
        if (tokens.at(",")) {
            throw EngineException.unsupported("ALTER TABLE with several actions");
        }
        return new Definition.AlterTable(table, ifExists, action);
    }

    private Alteration alteration() {
        if (tokens.accept("RENAME", "TO")) {
            return new Alteration.RenameTable(tokens.name());
        }
        if (tokens.accept("RENAME", "CONSTRAINT")) {
            throw EngineException.unsupported("RENAME CONSTRAINT");
        }
        if (tokens.accept("RENAME")) {
            tokens.accept("COLUMN");
            Name column = tokens.name();
            tokens.expect("TO");
            return new Alteration.RenameColumn(column, tokens.name());
        }
        if (tokens.accept("ADD")) {
            if (tables.atConstraint()) {
                return new Alteration.AddConstraint(tables.addedConstraint());
            }
            tokens.accept("COLUMN");
            boolean ifNotExists = ifNotExists();
            return new Alteration.AddColumn(tables.column(), ifNotExists);
        }
        if (tokens.accept("DROP")) {
            if (tokens.accept("PRIMARY", "KEY")) {
                return new Alteration.DropPrimaryKey();
            }
            if (tokens.at("FOREIGN")) {
                throw EngineException.unsupported("DROP FOREIGN KEY");
            }
            boolean constraint = !tokens.accept("COLUMN") && tokens.accept("CONSTRAINT");
            boolean ifExists = ifExists();
            Name name = tokens.name();
            cascade();
            return constraint
                    ? new Alteration.DropConstraint(name, ifExists)
                    : new Alteration.DropColumn(name, ifExists);
        }
        if (!tokens.accept("ALTER")) {
            throw tokens.expected("RENAME, ADD, DROP or ALTER");
        }
        tokens.accept("COLUMN");
        return alterColumn(tokens.name());
    }

    private Alteration alterColumn(Name column) {
        if (tokens.accept("RENAME", "TO")) {
            return new Alteration.RenameColumn(column, tokens.name());
        }
        if (tokens.accept("SET", "DEFAULT")) {
            return new Alteration.SetDefault(column, tables.defaultValue().text());
        }
        if (tokens.accept("DROP", "DEFAULT")) {
            return new Alteration.SetDefault(column, null);
        }
        if (tokens.accept("SET", "NOT", "NULL")) {
            return new Alteration.SetNotNull(column, true);
        }
        if (tokens.accept("DROP", "NOT", "NULL") || tokens.accept("SET", "NULL")) {
            return new Alteration.SetNotNull(column, false);
        }
        if (tokens.accept("RESTART")) {
            return new Alteration.Restart(column, tokens.accept("WITH") ? SequenceReader.wholeNumber(tokens) : null);
        }
        if (!tokens.accept("SET", "DATA", "TYPE")) {
            tokens.accept("TYPE");
        }
        if (tokens.kind() != Kind.WORD || !tokens.isName(0)) {
            throw tokens.expected("a type, SET or DROP");
        }
        TypeName type = TypeReader.read(tokens);
        if (tokens.at("USING")) {
            throw EngineException.unsupported("ALTER COLUMN ... USING");
        }
        return new Alteration.SetType(column, type);
    }

    private boolean cascade() {
        return !tokens.accept("RESTRICT") && tokens.accept("CASCADE");
    }

    private boolean ifExists() {
        return tokens.accept("IF", "EXISTS");
    }

    private boolean ifNotExists() {
        return tokens.accept("IF", "NOT", "EXISTS");
    }
}
