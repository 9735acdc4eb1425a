package org.sqlrite.engine.sql.parser;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.sql.ast.SequenceOptions;
import org.sqlrite.engine.sql.ast.TypeName;

/** Reads CREATE, ALTER and DROP SEQUENCE, and the options of an identity column. Used once. */
final class SequenceReader {
    private static final Set<String> KEYWORDS = Set.of(
            "START",
            "RESTART",
            "WITH",
            "INCREMENT",
            "BY",
            "MINVALUE",
            "MAXVALUE",
            "NOMINVALUE",
            "NOMAXVALUE",
            "NO",
            "CYCLE",
            "NOCYCLE",
            "CACHE",
            "NOCACHE",
            "ORDER",
            "NOORDER");

    private final Tokens tokens;
    private final Phrase phrase;

    SequenceReader(Tokens tokens) {
        this.tokens = tokens;
        this.phrase = new Phrase(tokens);
    }

    /** The statement, from its first word. */
    Definition statement() {
        String verb = tokens.word();
        phrase.take();
        phrase.take();
        // JSqlParser has IF [NOT] EXISTS only for DROP.
        boolean optional = verb.equals("CREATE") ? tokens.accept("IF", "NOT", "EXISTS") : tokens.accept("IF", "EXISTS");
        phrase.add("n0");
        QualifiedName name = tokens.qualifiedName();
        if (verb.equals("CREATE")) {
            return new Definition.CreateSequence(name, optional, options(false));
        } else if (verb.equals("ALTER")) {
            if (tokens.kind() == Lexer.Kind.END) {
                throw tokens.expected("an option or RENAME TO");
            }
            return tokens.accept("RENAME", "TO")
                    ? new Definition.AlterSequence(name, optional, SequenceOptions.NONE, tokens.name())
                    : new Definition.AlterSequence(name, optional, options(false), null);
        }
        optional |= tokens.accept("IF", "EXISTS");
        if (!phrase.accept("RESTRICT")) {
            phrase.accept("CASCADE");
        }
        PhraseGrammar.check(phrase);
        return new Definition.DropSequence(name, optional);
    }

    /** The parentheses after AS IDENTITY. */
    SequenceOptions identity() {
        List.of("CREATE", "SEQUENCE", "n0").forEach(phrase::add);
        tokens.expect("(");
        SequenceOptions options = options(true);
        tokens.expect(")");
        return options;
    }

    private SequenceOptions options(boolean ofColumn) {
        int start = tokens.position();
        List<Long> numbers = new ArrayList<>();
        TypeName type = null;
        Name name = null;
        while (tokens.kind() != Lexer.Kind.END && !tokens.at(")")) {
            if (!ofColumn && type == null && tokens.accept("AS")) {
                type = TypeReader.afterColons(tokens);
            } else if (ofColumn && name == null && tokens.accept("SEQUENCE", "NAME")) {
                name = tokens.qualifiedName().name();
            } else if (tokens.accept("NO", "CACHE")) {
                phrase.add("NOCACHE");
            } else if (KEYWORDS.contains(tokens.word())) {
                phrase.take();
            } else if (tokens.at("OWNED")) {
                throw EngineException.unsupported("OWNED BY");
            } else if (!tokens.accept(",")) {
                phrase.add(Integer.toString(numbers.size()));
                numbers.add(wholeNumber(tokens));
            }
        }
        List<SequenceOptions.Option> options = PhraseGrammar.options(phrase, numbers);
        if (options.stream().map(SequenceOptions.Option::setting).distinct().count() < options.size()) {
            throw tokens.errorAt(start, "an option is given twice");
        }
        return new SequenceOptions(type, name, options);
    }

    static long wholeNumber(Tokens tokens) {
        int position = tokens.position();
        boolean negative = !tokens.accept("+") && tokens.accept("-");
        if (tokens.kind() == Lexer.Kind.NUMBER
                && Literals.number(tokens, negative).value() instanceof Long number) {
            return number;
        }
        throw tokens.errorAt(position, "expected a sequence option or a 64-bit integer");
    }
}
