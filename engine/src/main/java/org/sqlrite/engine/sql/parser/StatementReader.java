package org.sqlrite.engine.sql.parser;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Change;
import org.sqlrite.engine.sql.ast.From;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.sql.ast.Statement;
import org.sqlrite.engine.sql.parser.Lexer.Kind;

/** Tells statements apart by their first word, and reads transaction control and the utility statements. */
final class StatementReader {
    private final Tokens tokens;
    private final QueryReader queries;

    StatementReader(Tokens tokens) {
        this.tokens = tokens;
        this.queries = new QueryReader(tokens);
    }

    Statement read() {
        if (tokens.accept("EXPLAIN")) {
            tokens.accept("QUERY", "PLAN");
            return new Statement.Explain(command());
        }
        return command();
    }

    private Statement command() {
        String word = tokens.word();
        return switch (word) {
            case "CREATE", "DROP", "ALTER" ->
                tokens.at(1, "SEQUENCE")
                        ? new SequenceReader(tokens).statement()
                        : new DefinitionReader(tokens, queries).read();
            case "COMMENT" -> CommentReader.statement(tokens);
            case "BEGIN", "START", "COMMIT", "END", "ROLLBACK", "SAVEPOINT", "RELEASE" -> transaction(word);
            case "PRAGMA" -> pragma();
            case "VACUUM" -> vacuum();
            case "ANALYZE" -> new Statement.Analyze(target());
            case "REINDEX" -> new Statement.Reindex(target());
            case "TRUNCATE" -> truncate();
            case "ATTACH", "DETACH", "CALL", "GRANT", "REVOKE", "SET", "SHOW", "USE", "COPY", "LOCK" ->
                throw EngineException.unsupported(word);
            case "{" -> {
                if (tokens.at(1, "CALL") || tokens.at(3, "CALL")) {
                    throw EngineException.unsupported("the {call} escape");
                }
                throw tokens.expected("a statement");
            }
            default -> new ChangeReader(tokens, queries).read();
        };
    }

    private Statement transaction(String word) {
        tokens.skip();
        switch (word) {
            case "BEGIN", "START" -> {
                if (word.equals("START") && !tokens.at("TRANSACTION")) {
                    throw tokens.expected("TRANSACTION");
                }
                Statement.BeginMode mode = Statement.BeginMode.DEFERRED;
                if (tokens.accept("IMMEDIATE") || tokens.accept("EXCLUSIVE")) {
                    mode = Statement.BeginMode.IMMEDIATE;
                } else if (!tokens.accept("DEFERRED") && tokens.accept("CONCURRENT")) {
                    mode = Statement.BeginMode.CONCURRENT;
                }
                noiseWords();
                return new Statement.Begin(mode);
            }
            case "ROLLBACK" -> {
                noiseWords();
                return new Statement.Rollback(tokens.accept("TO") ? savepoint() : null);
            }
            case "SAVEPOINT" -> {
                return new Statement.Savepoint(tokens.name());
            }
            case "RELEASE" -> {
                return new Statement.Release(savepoint());
            }
            default -> {
                noiseWords();
                return new Statement.Commit();
            }
        }
    }

    /** SQLite allows a name after TRANSACTION and gives it no meaning. */
    private void noiseWords() {
        boolean named = !tokens.accept("WORK") && tokens.accept("TRANSACTION");
        if (tokens.accept("ISOLATION", "LEVEL") || tokens.accept("READ", "ONLY") || tokens.accept("READ", "WRITE")) {
            throw EngineException.unsupported("ISOLATION LEVEL, READ ONLY or READ WRITE in a transaction statement");
        }
        if (named && tokens.isName(0)) {
            tokens.skip();
        }
    }

    private Name savepoint() {
        if (tokens.isName(1)) {
            tokens.accept("SAVEPOINT");
        }
        return tokens.name();
    }

    private Statement pragma() {
        tokens.skip();
        QualifiedName name = tokens.qualifiedName();
        String argument = null;
        if (tokens.accept("=") || tokens.accept("==")) {
            argument = setting(tokens);
        } else if (tokens.accept("(")) {
            argument = setting(tokens);
            tokens.expect(")");
        }
        return new Statement.Pragma(name, argument);
    }

    /** The value of a pragma or an index option: a signed number, a word or a string. */
    static String setting(Tokens tokens) {
        if (tokens.kind(1) == Kind.NUMBER && !tokens.accept("+") && tokens.accept("-")) {
            return "-" + tokens.take();
        }
        if (tokens.kind() == Kind.NUMBER) {
            return tokens.take();
        }
        if (tokens.kind() != Kind.WORD && !tokens.isName(0)) {
            throw tokens.expected("a number, a name or a string");
        }
        return tokens.anyName().text();
    }

    private Statement vacuum() {
        tokens.skip();
        if (tokens.isName(0)) {
            String schema = tokens.name().text();
            if (!Identifiers.same(schema, "main")) {
                throw EngineException.unsupported("VACUUM " + schema);
            }
        }
        return new Statement.Vacuum(queries.expressions().after("INTO"));
    }

    private @Nullable QualifiedName target() {
        tokens.skip();
        return tokens.kind() == Kind.END ? null : tokens.qualifiedName();
    }

    private Statement truncate() {
        tokens.skip();
        tokens.accept("TABLE");
        From.Named table = new From.Named(tokens.qualifiedName(), null, null, false);
        if (tokens.at("RESTART") || tokens.at("CASCADE") || tokens.at(",")) {
            throw EngineException.unsupported("TRUNCATE with RESTART IDENTITY, CASCADE or several tables");
        }
        tokens.accept("CONTINUE", "IDENTITY");
        return new Change.Delete(List.of(), table, null, List.of(), List.of(), null, null);
    }
}
