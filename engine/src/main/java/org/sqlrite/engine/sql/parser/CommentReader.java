package org.sqlrite.engine.sql.parser;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.sql.ast.Span;

/** Reads COMMENT ON, and the COMMENT clause in which a definition's text keeps the comment. */
public final class CommentReader {
    private CommentReader() {}

    /** A comment in the text of a table or a view, and its place there. */
    public record Stored(@Nullable String text, Span span) {}

    static Definition statement(Tokens tokens) {
        Phrase phrase = new Phrase(tokens);
        phrase.take();
        if (!phrase.accept("ON")) {
            throw tokens.expected("ON");
        } else if (!phrase.accept("TABLE") && !phrase.accept("VIEW") && !phrase.accept("COLUMN")) {
            throw tokens.kind() == Lexer.Kind.WORD
                    ? EngineException.unsupported("COMMENT ON " + tokens.word())
                    : tokens.expected("TABLE, VIEW or COLUMN");
        }
        int start = tokens.position();
        List<Name> parts = new ArrayList<>();
        do {
            phrase.add("n" + parts.size());
            parts.add(tokens.name());
        } while (parts.size() < 3 && phrase.accept("."));
        phrase.accept("IS");
        String text = null;
        if (!phrase.accept("NULL")) {
            phrase.add("'0'");
            text = string(tokens);
        }
        PhraseGrammar.Subject subject = PhraseGrammar.comment(phrase);
        int relation = subject.parts() - (subject.column() ? 2 : 1);
        if (relation < 0 || relation > 1) {
            throw tokens.errorAt(
                    start, subject.column() ? "expected table.column" : "expected the name of a table or a view");
        }
        QualifiedName name = new QualifiedName(relation == 0 ? null : parts.get(0), parts.get(relation));
        return new Definition.Comment(name, subject.column() ? parts.get(relation + 1) : null, text);
    }

    /** Consumes {@code COMMENT [IS] 'text'} if that comes next. */
    static @Nullable String clause(Tokens tokens) {
        if (!tokens.accept("COMMENT")) {
            return null;
        }
        tokens.accept("IS");
        return string(tokens);
    }

    /** The clause after the name in the text of a table or a view. Where there is none, the span is empty. */
    public static Stored after(Name name, String sql) {
        Lexer lexer = new Lexer(sql, name.end());
        if (lexer.next() != Lexer.Kind.WORD || !lexer.is("COMMENT")) {
            return new Stored(null, new Span(name.end(), name.end()));
        }
        if (lexer.next() != Lexer.Kind.STRING) {
            lexer.next();
        }
        return new Stored(
                sql.substring(lexer.start() + 1, lexer.end() - 1).replace("''", "'"),
                new Span(name.end(), lexer.end()));
    }

    private static String string(Tokens tokens) {
        if (tokens.kind() != Lexer.Kind.STRING) {
            throw tokens.expected("a string");
        }
        return tokens.name().text();
    }
}
