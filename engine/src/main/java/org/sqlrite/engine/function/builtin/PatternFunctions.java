package org.sqlrite.engine.function.builtin;

import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.function.CallContext;
import org.sqlrite.engine.function.Family;
import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.function.ScalarFunction;
import org.sqlrite.engine.function.TextBuilder;
import org.sqlrite.engine.function.Utf8;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.Value;

/** LIKE, ILIKE, GLOB and REGEXP, each with the pattern first, and the {@code regexp_} functions. A call site keeps the last pattern it compiled. */
final class PatternFunctions {
    /** SQLite's bound on a pattern, which also bounds the work for each character of the text. */
    private static final int PATTERN_BYTES = 50_000;

    /**
     * The escape of a LIKE that has no ESCAPE clause, and only before {@code %}, {@code _} or itself. Spring Data JDBC
     * escapes values but writes no such clause, and gives a dialect no way to add one or to mark its statements.
     * Unicode keeps this code point out of text for good, so no real pattern changes its meaning.
     */
    static final int IMPLICIT_ESCAPE = 0xFFFF;

    static final int STANDARD_ESCAPE = '\\';

    private final Utf8 text = new Utf8();
    private final Value source = new Value();
    private int escape = Wildcard.NO_ESCAPE;
    private @Nullable Wildcard wildcard;
    private @Nullable Matcher matcher;
    private int compiledFlags;

    private PatternFunctions() {}

    static void register(FunctionRegistry registry) {
        new Family(registry, name -> new PatternFunctions().body(name))
                .strict("like ilike", 2, 3, Family.BOOLEAN)
                .strict("glob regexp", 2, 2, Family.BOOLEAN)
                .strict("regexp_like", 2, 3, Family.BOOLEAN)
                .strict("regexp_replace", 3, 4, Family.TEXT);
    }

    /** The standard dialect's LIKE and ILIKE, whose escape is a backslash unless ESCAPE gives another or none. */
    static void registerStandard(FunctionRegistry registry) {
        new Family(registry, name -> new PatternFunctions().standardLike(name.equals("ilike")))
                .strict("like ilike", 2, 3, Family.BOOLEAN);
    }

    private ScalarFunction.Body standardLike(boolean anyCase) {
        return (context, in, out) -> {
            int wanted =
                    in.length < 3 ? STANDARD_ESCAPE : text.of(in[2]).size() == 0 ? Wildcard.NO_ESCAPE : escape(in[2]);
            if (changed(in[0]) || wildcard == null || wanted != escape) {
                wildcard = standardPattern(in[0], anyCase, wanted, context);
                escape = wanted;
                source.copyFrom(in[0]);
            }
            out.setBoolean(wildcard.matches(text.of(in[1]), context));
        };
    }

    private ScalarFunction.Body body(String name) {
        if (name.equals("regexp")) {
            return (context, in, out) -> search(context, in[1], in[0], "", found -> out.setBoolean(found.find()));
        } else if (name.equals("regexp_like")) {
            return (context, in, out) -> search(
                    context, in[0], in[1], in.length > 2 ? in[2].asText() : "", found -> out.setBoolean(found.find()));
        } else if (name.equals("regexp_replace")) {
            return (context, in, out) -> search(
                    context,
                    in[0],
                    in[1],
                    in.length > 3 ? in[3].asText() : "",
                    found -> out.setText(replaceAll(found, in[2])));
        }
        Wildcard.Syntax syntax = Wildcard.Syntax.valueOf(name.toUpperCase(Locale.ROOT));
        int implicit = syntax == Wildcard.Syntax.GLOB ? Wildcard.NO_ESCAPE : IMPLICIT_ESCAPE;
        return (context, in, out) -> {
            int wanted = in.length > 2 ? escape(in[2]) : implicit;
            if (changed(in[0]) || wildcard == null || wanted != escape) {
                wildcard = sqlitePattern(in[0], syntax, wanted, in.length > 2, context);
                escape = wanted;
                source.copyFrom(in[0]);
            }
            out.setBoolean(wildcard.matches(text.of(in[1]).toNul(), context));
        };
    }

    static Wildcard standardPattern(Value pattern, boolean anyCase, int escape, CallContext context) {
        Wildcard.Syntax syntax = anyCase || context.collation() == Collation.UNICODE_NOCASE
                ? Wildcard.Syntax.ILIKE
                : context.collation() == Collation.NOCASE ? Wildcard.Syntax.LIKE : Wildcard.Syntax.STANDARD_LIKE;
        return new Wildcard(pattern.asText(), syntax, escape, true);
    }

    static Wildcard sqlitePattern(
            Value pattern, Wildcard.Syntax syntax, int escape, boolean written, CallContext context) {
        boolean exact = syntax == Wildcard.Syntax.LIKE && context.likeHeedsCase();
        return new Wildcard(
                Utf8.toNul(pattern.asText()), exact ? Wildcard.Syntax.STANDARD_LIKE : syntax, escape, written);
    }

    static void checkSize(Utf8 pattern) {
        Limits.check("the size in bytes of a pattern", pattern.size(), PATTERN_BYTES);
    }

    private int escape(Value value) {
        if (text.of(value).toNul().characters(text.end) != 1) {
            throw Family.badArgument("ESCAPE expression must be a single character");
        }
        return text.codePoint(text.start);
    }

    private boolean changed(Value pattern) {
        checkSize(text.of(pattern));
        return source.kind() != Value.TEXT || Collation.BINARY.compare(source, pattern) != 0;
    }

    private void search(CallContext context, Value subject, Value pattern, String letters, Consumer<Matcher> use) {
        int flags = flags(letters);
        try {
            if (changed(pattern) || matcher == null || flags != compiledFlags) {
                String valid = Pattern.compile(pattern.asText()).pattern();
                matcher = Pattern.compile(RegexProbes.addTo(valid), flags)
                        .matcher("")
                        .useTransparentBounds(true);
                compiledFlags = flags;
                source.copyFrom(pattern);
            }
            use.accept(matcher.reset(new Watched(subject.asText(), context)));
        } catch (PatternSyntaxException e) {
            throw Family.badArgument("invalid regular expression " + pattern + ": " + e.getDescription());
        } catch (StackOverflowError e) {
            // The JDK's matcher recurses once for each repetition of a group, and offers no limit.
            throw new EngineException(ErrorKind.TOO_BIG, "the text is too long for the regular expression " + pattern);
        }
    }

    private static int flags(String letters) {
        int flags = 0;
        for (int i = 0; i < letters.length(); i++) {
            flags = switch (letters.charAt(i)) {
                case 'i' -> flags | Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE;
                case 'c' -> flags & ~Pattern.CASE_INSENSITIVE;
                case 'n' -> flags | Pattern.DOTALL;
                case 'm' -> flags | Pattern.MULTILINE;
                case 'g' -> flags;
                default ->
                    throw Family.badArgument(
                            "the flags of a regular expression are i, c, n, m and g, not '" + letters + "'");
            };
        }
        return flags;
    }

    private static String replaceAll(Matcher found, Value replacement) {
        StringBuilder result = new StringBuilder();
        String with = replacement.asText();
        try {
            while (found.find()) {
                found.appendReplacement(result, with);
                TextBuilder.checkSize(result.length());
            }
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw Family.badArgument("invalid replacement " + replacement + ": " + e.getMessage());
        }
        return found.appendTail(result).toString();
    }

    /** Text that looks for cancellation as it is read, since a regular expression can backtrack for years. */
    private static final class Watched implements CharSequence {
        private static final int UNWATCHED_LENGTHS = 4;

        private final String text;
        private final CallContext context;
        private int reads;
        private long lengths;

        Watched(String text, CallContext context) {
            this.text = text;
            this.context = context;
        }

        @Override
        public char charAt(int index) {
            if ((++reads & 0xFFF) == 0) {
                context.checkCancelled();
            }
            return text.charAt(index);
        }

        /** The matcher asks this at each of the {@link RegexProbes}. */
        @Override
        public int length() {
            if (++lengths > UNWATCHED_LENGTHS) {
                context.checkCancelled();
            }
            return text.length();
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.subSequence(start, end);
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
