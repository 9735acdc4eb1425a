package org.sqlrite.engine.function.builtin;

import java.util.Locale;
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
import org.sqlrite.engine.function.Utf8;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.Value;

/** LIKE, ILIKE, GLOB and REGEXP, each with the pattern first. A call site keeps the last pattern it compiled. */
final class PatternFunctions {
    /** SQLite's bound on a pattern, which also bounds the work for each character of the text. */
    private static final int PATTERN_BYTES = 50_000;

    /**
     * The escape of a LIKE that has no ESCAPE clause, and only before {@code %}, {@code _} or itself. Spring Data JDBC
     * escapes values but writes no such clause, and gives a dialect no way to add one or to mark its statements.
     * Unicode keeps this code point out of text for good, so no real pattern changes its meaning.
     */
    private static final int IMPLICIT_ESCAPE = 0xFFFF;

    private final Utf8 text = new Utf8();
    private final Value source = new Value();
    private int escape = Wildcard.NO_ESCAPE;
    private @Nullable Wildcard wildcard;
    private @Nullable Matcher matcher;

    private PatternFunctions() {}

    static void register(FunctionRegistry registry) {
        new Family(registry, name -> new PatternFunctions().body(name))
                .strict("like ilike", 2, 3, Family.BOOLEAN)
                .strict("glob regexp", 2, 2, Family.BOOLEAN);
    }

    private ScalarFunction.Body body(String name) {
        if (name.equals("regexp")) {
            return this::regexp;
        }
        Wildcard.Syntax syntax = Wildcard.Syntax.valueOf(name.toUpperCase(Locale.ROOT));
        int implicit = syntax == Wildcard.Syntax.GLOB ? Wildcard.NO_ESCAPE : IMPLICIT_ESCAPE;
        return (context, in, out) -> {
            int wanted = in.length > 2 ? escape(in[2]) : implicit;
            if (changed(in[0]) || wildcard == null || wanted != escape) {
                wildcard = new Wildcard(Utf8.toNul(in[0].asText()), syntax, wanted, in.length > 2);
                escape = wanted;
                source.copyFrom(in[0]);
            }
            out.setBoolean(wildcard.matches(text.of(in[1]).toNul(), context));
        };
    }

    private int escape(Value value) {
        if (text.of(value).toNul().characters(text.end) != 1) {
            throw Family.badArgument("ESCAPE expression must be a single character");
        }
        return text.codePoint(text.start);
    }

    private boolean changed(Value pattern) {
        Limits.check("the size in bytes of a pattern", text.of(pattern).size(), PATTERN_BYTES);
        return source.kind() != Value.TEXT || Collation.BINARY.compare(source, pattern) != 0;
    }

    private void regexp(CallContext context, Value[] in, Value out) {
        try {
            if (changed(in[0]) || matcher == null) {
                String valid = Pattern.compile(in[0].asText()).pattern();
                matcher = Pattern.compile(RegexProbes.addTo(valid)).matcher("").useTransparentBounds(true);
                source.copyFrom(in[0]);
            }
            out.setBoolean(matcher.reset(new Watched(in[1].asText(), context)).find());
        } catch (PatternSyntaxException e) {
            throw Family.badArgument("invalid regular expression " + in[0] + ": " + e.getDescription());
        } catch (StackOverflowError e) {
            // The JDK's matcher recurses once for each repetition of a group, and offers no limit.
            throw new EngineException(ErrorKind.TOO_BIG, "the text is too long for the regular expression " + in[0]);
        }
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
