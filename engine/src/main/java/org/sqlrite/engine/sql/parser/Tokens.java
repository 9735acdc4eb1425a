package org.sqlrite.engine.sql.parser;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.sql.ast.Span;
import org.sqlrite.engine.sql.parser.Lexer.Kind;

/** The tokens of one statement and a cursor over them. Parameters are numbered up front. */
final class Tokens {
    private static final int SHOWN_CHARACTERS = 40;

    /**
     * One token.
     *
     * @param word a bare word in upper case, or a symbol; empty for any other kind
     * @param initial the word's first character, which settles most comparisons
     * @param bare null unless it is a bare word
     */
    private record Token(
            Kind kind, String word, char initial, @Nullable Word bare, int start, int end, int parameter) {}

    private final String script;
    private final int base;
    private final String sql;
    private Token[] tokens = new Token[32];
    /** The index of the last token, which marks the end. */
    private int last = -1;

    /** For each opening parenthesis, the position of the one that closes it. Few statements need it. */
    private int @Nullable [] closers;

    private int parameters;
    private int position;
    private int nesting;

    Tokens(String script, Span statement) {
        Limits.check("the length of a statement", statement.end() - statement.start(), Limits.SQL_LENGTH);
        this.script = script;
        this.base = statement.start();
        this.sql = statement.in(script);
        Map<String, Integer> named = new HashMap<>();
        Lexer lexer = new Lexer(sql, 0);
        Kind kind;
        int depth = 0;
        int deepest = 0;
        do {
            Limits.check("the number of tokens in a statement", last + 1, Limits.SQL_TOKENS);
            kind = lexer.next();
            int start = lexer.start();
            int end = lexer.end();
            if (kind == Kind.ILLEGAL) {
                throw syntaxError(script, base + start, base + end, "unrecognized token");
            }
            Word bare = kind == Kind.WORD ? lexer.word() : null;
            String word = bare != null ? bare.upper() : lexer.symbol();
            if (++last == tokens.length) {
                tokens = Arrays.copyOf(tokens, 2 * last);
            }
            int parameter = kind == Kind.PARAMETER ? number(start, end, named) : 0;
            tokens[last] = new Token(kind, word, initial(word), bare, start, end, parameter);
            depth = Math.max(0, depth + (tokens[last].initial == '(' ? 1 : tokens[last].initial == ')' ? -1 : 0));
            deepest = Math.max(deepest, depth);
        } while (kind != Kind.END);
        checkNesting(Math.min(deepest, Limits.NESTING + 1));
    }

    private static char initial(String word) {
        return word.isEmpty() ? ' ' : word.charAt(0);
    }

    private int number(int start, int end, Map<String, Integer> named) {
        double number = parameters + 1;
        if (sql.charAt(start) != '?') {
            Integer earlier = named.putIfAbsent(sql.substring(start, end), parameters + 1);
            number = earlier == null ? number : earlier;
        } else if (end > start + 1) {
            number = Double.parseDouble(sql.substring(start + 1, end));
        }
        if (number < 1) {
            throw syntaxError(script, base + start, base + end, "parameters are numbered from 1");
        }
        Limits.check("the number of parameters", (long) number, Limits.PARAMETERS);
        parameters = Math.max(parameters, (int) number);
        return (int) number;
    }

    private int[] pairParentheses() {
        int[] pairs = new int[last + 1];
        int[] open = new int[Math.min(Limits.NESTING, pairs.length)];
        int depth = 0;
        for (int i = 0; i < pairs.length; i++) {
            char symbol = tokens[i].initial;
            if (symbol == '(') {
                open[depth++] = i;
                pairs[i] = pairs.length - 1;
            } else if (symbol == ')' && depth > 0) {
                pairs[open[--depth]] = i;
            }
        }
        return pairs;
    }

    String sql() {
        return sql;
    }

    int parameters() {
        return parameters;
    }

    int position() {
        return position;
    }

    private Token token(int ahead) {
        return tokens[Math.min(position + ahead, last)];
    }

    Kind kind() {
        return kind(0);
    }

    Kind kind(int ahead) {
        return token(ahead).kind;
    }

    String word() {
        return word(0);
    }

    String word(int ahead) {
        return token(ahead).word;
    }

    String text(int ahead) {
        Token token = token(ahead);
        return sql.substring(token.start, token.end);
    }

    /** How far ahead the token is that follows the parenthesised group opening {@code ahead} tokens from here. */
    int afterGroup(int ahead) {
        closers = closers != null ? closers : pairParentheses();
        return closers[position + ahead] + 1 - position;
    }

    void skip() {
        position = Math.min(position + 1, last);
    }

    /** Consumes a token and gives its text as written. */
    String take() {
        String text = text(0);
        skip();
        return text;
    }

    int takeParameter() {
        return tokens[position++].parameter;
    }

    boolean at(String word) {
        return at(0, word);
    }

    boolean at(int ahead, String word) {
        Token token = token(ahead);
        return token.initial == initial(word) && token.word.equals(word);
    }

    boolean accept(String word) {
        boolean found = at(word);
        if (found) {
            position++;
        }
        return found;
    }

    /** Consumes all of the words or none. */
    boolean accept(String... words) {
        for (int i = 0; i < words.length; i++) {
            if (!at(i, words[i])) {
                return false;
            }
        }
        position += words.length;
        return true;
    }

    void expect(String word) {
        if (!accept(word)) {
            throw expected(word);
        }
    }

    /** Consumes the constant whose name, with spaces for underscores, comes next. */
    <E extends Enum<E>> E oneOf(E[] choices) {
        StringJoiner names = new StringJoiner(" or ");
        for (E choice : choices) {
            if (accept(choice.name().split("_"))) {
                return choice;
            }
            names.add(choice.name().replace('_', ' '));
        }
        throw expected(names.toString());
    }

    /** Consumes an opening token, counting it against the limit on nesting. */
    void open(String word) {
        expect(word);
        checkNesting(++nesting);
    }

    void close(String word) {
        expect(word);
        nesting--;
    }

    private static void checkNesting(int depth) {
        Limits.check("the nesting of parentheses, CASE and subqueries", depth, Limits.NESTING);
    }

    /** As in SQLite, a string serves wherever only a name can stand. */
    boolean isName(int ahead) {
        Token token = token(ahead);
        return token.kind == Kind.QUOTED || token.kind == Kind.STRING || (token.bare != null && !token.bare.reserved());
    }

    Name name() {
        if (!isName(0)) {
            throw expected("a name");
        }
        return anyName();
    }

    /** Consumes a name, a string or any word, reserved or not. */
    Name anyName() {
        Token token = tokens[position++];
        if (token.bare != null) {
            return new Name(token.bare.text(), '\0', token.start, token.end);
        }
        char quote = sql.charAt(token.start);
        String text = sql.substring(token.start + 1, token.end - 1);
        if (quote != '[' && text.indexOf(quote) >= 0) {
            String one = String.valueOf(quote);
            text = text.replace(one.repeat(2), one);
        }
        return new Name(text, quote, token.start, token.end);
    }

    QualifiedName qualifiedName() {
        Name first = name();
        return accept(".") ? new QualifiedName(first, name()) : new QualifiedName(null, first);
    }

    /** One or more names with commas between them. */
    List<Name> names() {
        List<Name> names = new ArrayList<>();
        do {
            names.add(name());
        } while (accept(","));
        Limits.check("the number of columns", names.size(), Limits.COLUMNS);
        return List.copyOf(names);
    }

    List<Name> namesInParentheses() {
        expect("(");
        List<Name> names = names();
        expect(")");
        return names;
    }

    List<Name> optionalNames() {
        return at("(") ? namesInParentheses() : List.of();
    }

    /** The text from the token at {@code first} to the last one consumed; empty if there is none. */
    Span spanFrom(int first) {
        int start = tokens[first].start;
        return new Span(start, first == position ? start : tokens[position - 1].end);
    }

    void expectEnd() {
        if (kind() != Kind.END) {
            throw expected("the end of the statement");
        }
    }

    EngineException expected(String what) {
        return errorAt(position, "expected " + what);
    }

    EngineException errorAt(int index, String problem) {
        Token token = tokens[index];
        return syntaxError(script, base + token.start, base + token.end, problem);
    }

    static EngineException syntaxError(String script, int start, int end, String problem) {
        int line = 1;
        int lineStart = 0;
        for (int i = script.indexOf('\n'); i >= 0 && i < start; i = script.indexOf('\n', i + 1)) {
            line++;
            lineStart = i + 1;
        }
        String place = start == end
                ? "at the end of the input"
                : "near \"" + script.substring(start, Math.min(end, start + SHOWN_CHARACTERS)) + "\"";
        int column = script.codePointCount(lineStart, start) + 1;
        return new EngineException(
                ErrorKind.SYNTAX,
                "syntax error at line " + line + ", column " + column + ", " + place + ": " + problem);
    }
}
