package org.sqlrite.engine.sql.parser;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.StringJoiner;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.TypeName;

/** Reads type names. As in SQLite, any run of words is one. */
final class TypeReader {
    private TypeReader() {}

    /** A type in a column definition or a CAST. It has no words if none is written. */
    static TypeName read(Tokens tokens) {
        int start = tokens.position();
        if (tokens.kind(2) == Lexer.Kind.STRING && tokens.accept("ENUM", "(")) {
            List<String> labels = tokens.names().stream().map(Name::text).toList();
            tokens.expect(")");
            return new TypeName("ENUM", List.of(), labels, tokens.spanFrom(start));
        }
        StringJoiner words = new StringJoiner(" ");
        while (tokens.isName(0) && !atConstraint(tokens)) {
            words.add(Identifiers.upper(tokens.name().text()));
        }
        List<Integer> arguments = start == tokens.position() ? List.of() : arguments(tokens);
        if (tokens.accept("UNSIGNED")) {
            words.add("UNSIGNED");
        }
        return finish(tokens, start, words, arguments);
    }

    /** A type that an alias or a string may follow, so that only the standard's names have several words. */
    static TypeName afterColons(Tokens tokens) {
        int start = tokens.position();
        StringJoiner words = new StringJoiner(" ");
        do {
            words.add(Identifiers.upper(tokens.name().text()));
        } while (tokens.at("PRECISION") || tokens.at("VARYING"));
        return finish(tokens, start, words, arguments(tokens));
    }

    private static TypeName finish(Tokens tokens, int start, StringJoiner words, List<Integer> arguments) {
        if (tokens.accept("WITH", "TIME", "ZONE")) {
            words.add("WITH TIME ZONE");
        } else if (tokens.accept("WITHOUT", "TIME", "ZONE")) {
            words.add("WITHOUT TIME ZONE");
        }
        return new TypeName(words.toString(), arguments, tokens.spanFrom(start));
    }

    private static boolean atConstraint(Tokens tokens) {
        return tokens.at("AUTO_INCREMENT")
                || (tokens.at("COMMENT") && tokens.at(1, "IS"))
                || (tokens.at("GENERATED") && (tokens.at(1, "ALWAYS") || tokens.at(1, "BY")));
    }

    private static List<Integer> arguments(Tokens tokens) {
        if (!tokens.accept("(")) {
            return List.of();
        }
        int first = argument(tokens);
        List<Integer> arguments = tokens.accept(",") ? List.of(first, argument(tokens)) : List.of(first);
        tokens.expect(")");
        return arguments;
    }

    private static int argument(Tokens tokens) {
        boolean negative = !tokens.accept("+") && tokens.accept("-");
        // Through a double, so that a huge length saturates rather than wraps.
        return (int) ((Number) requireNonNull(Literals.number(tokens, negative).value())).doubleValue();
    }
}
