package org.sqlrite.engine.function.builtin;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.function.CallContext;
import org.sqlrite.engine.function.Utf8;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Value;

/**
 * A compiled LIKE or GLOB pattern. Every step but a run ({@code %} or {@code *}) takes exactly one character, so after
 * a mismatch only the latest run need take more: matching costs at most the text's length times the pattern's.
 */
public final class Wildcard {
    /** LIKE ignores the case of ASCII letters, ILIKE of all letters, and GLOB and the standard's LIKE of none. */
    enum Syntax {
        LIKE,
        STANDARD_LIKE,
        ILIKE,
        GLOB
    }

    static final int NO_ESCAPE = -1;

    // A step is a code point, one of these, or FIRST_SET minus the index of a set.
    private static final int RUN = -1;
    private static final int ONE = -2;
    private static final int NEVER = -3;
    private static final int FIRST_SET = -4;

    /** A GLOB's {@code [...]}, as pairs of lowest and highest code point. */
    private record CharacterSet(List<Integer> ranges, boolean inverted) {
        boolean contains(int code) {
            for (int i = 0; i < ranges.size(); i += 2) {
                if (code >= ranges.get(i) && code <= ranges.get(i + 1)) {
                    return !inverted;
                }
            }
            return inverted;
        }
    }

    private final Syntax syntax;
    private final int[] steps;
    private final List<CharacterSet> sets = new ArrayList<>();
    private final @Nullable AsciiPattern ascii;

    /** A LIKE pattern in which the escape is an ordinary character unless a wildcard or another escape follows it. */
    public static Wildcard like(String pattern, char escape) {
        return new Wildcard(pattern, Syntax.LIKE, escape, false);
    }

    /** @param escapesAnything as in an ESCAPE clause; otherwise as in {@link #like} */
    Wildcard(String pattern, Syntax syntax, int escape, boolean escapesAnything) {
        this.syntax = syntax;
        boolean glob = syntax == Syntax.GLOB;
        int[] codes = pattern.codePoints().toArray();
        int[] compiled = new int[codes.length];
        int count = 0;
        int at = 0;
        while (at < codes.length) {
            int code = codes[at++];
            int step = fold(code);
            if (code == escape && (escapesAnything || (at < codes.length && needsEscape(codes[at], escape)))) {
                step = at < codes.length ? fold(codes[at++]) : NEVER;
            } else if (code == (glob ? '*' : '%')) {
                step = RUN;
            } else if (code == (glob ? '?' : '_')) {
                step = ONE;
            } else if (glob && code == '[') {
                int close = readSet(codes, at);
                step = close < codes.length ? FIRST_SET - (sets.size() - 1) : NEVER;
                at = close + 1;
            }
            compiled[count++] = step;
        }
        this.steps = Arrays.copyOf(compiled, count);
        // Some letters beyond ASCII have an ASCII letter as their other case.
        this.ascii = syntax == Syntax.ILIKE ? null : asAscii(steps, syntax == Syntax.LIKE);
    }

    private static @Nullable AsciiPattern asAscii(int[] steps, boolean anyCase) {
        List<byte[]> pieces = new ArrayList<>();
        ByteBuilder piece = new ByteBuilder();
        for (int step : steps) {
            if (step == RUN) {
                pieces.add(piece.toArray());
                piece.clear();
            } else if (step >= 0 && step < 0x80) {
                piece.put(step);
            } else {
                return null;
            }
        }
        pieces.add(piece.toArray());
        return new AsciiPattern(pieces, anyCase);
    }

    private static boolean needsEscape(int code, int escape) {
        return code == '%' || code == '_' || code == escape;
    }

    /** Adds the set that starts here, and gives the place of its closing bracket. */
    private int readSet(int[] codes, int start) {
        boolean inverted = start < codes.length && codes[start] == '^';
        int first = inverted ? start + 1 : start;
        List<Integer> ranges = new ArrayList<>();
        int low = 0;
        int at = first;
        while (at < codes.length && (at == first || codes[at] != ']')) {
            int code = codes[at++];
            if (code == '-' && low > 0 && at < codes.length && codes[at] != ']') {
                ranges.addAll(List.of(low, codes[at++]));
                low = 0;
            } else {
                ranges.addAll(List.of(code, code));
                low = code == ']' ? 0 : code;
            }
        }
        sets.add(new CharacterSet(ranges, inverted));
        return at;
    }

    /** For short text outside any statement, since nothing can stop it. */
    public boolean matches(String text) {
        return matches(new Utf8().of(Value.of(text)), null);
    }

    boolean matches(Utf8 text, @Nullable CallContext context) {
        return ascii != null ? ascii.matches(text, context) : matchesBySteps(text, context);
    }

    private boolean matchesBySteps(Utf8 text, @Nullable CallContext context) {
        int step = 0;
        int at = text.start;
        int afterRun = -1;
        int runEnd = 0;
        int retries = 0;
        while (true) {
            if (step < steps.length && steps[step] == RUN) {
                afterRun = ++step;
                runEnd = at;
                if (step == steps.length) {
                    return true;
                }
            } else if (at == text.end) {
                return step == steps.length;
            } else if (step < steps.length && accepts(steps[step], text.codePoint(at))) {
                step++;
                at = text.next(at);
            } else if (afterRun < 0) {
                return false;
            } else {
                step = afterRun;
                runEnd = text.next(runEnd);
                at = runEnd;
                if ((++retries & 0x3FF) == 0 && context != null) {
                    context.checkCancelled();
                }
            }
        }
    }

    private boolean accepts(int step, int code) {
        if (step >= 0) {
            return step == fold(code);
        }
        return step == ONE || (step <= FIRST_SET && sets.get(FIRST_SET - step).contains(code));
    }

    private int fold(int code) {
        if (code < 0x80) {
            return code >= 'A' && code <= 'Z' && (syntax == Syntax.LIKE || syntax == Syntax.ILIKE) ? code | 0x20 : code;
        }
        return syntax == Syntax.ILIKE ? Character.toLowerCase(Character.toUpperCase(code)) : code;
    }
}
