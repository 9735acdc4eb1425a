package org.sqlrite.engine.function.builtin;

import org.sqlrite.engine.function.CallContext;
import org.sqlrite.engine.function.ScalarFunction;
import org.sqlrite.engine.function.Utf8;
import org.sqlrite.engine.value.Value;

/** A LIKE with one pattern and no ESCAPE clause, for testing many texts without a call of the function for each. */
public final class FixedLike {
    private final Wildcard wildcard;
    private final boolean stopsAtNul;
    private final CallContext context;
    private final Utf8 text = new Utf8();

    /** @param like the built-in function of either dialect */
    public FixedLike(ScalarFunction like, Value pattern, CallContext context) {
        this.context = context;
        stopsAtNul = like == BuiltIns.registry().find("like", 2);
        PatternFunctions.checkSize(text.of(pattern));
        wildcard = stopsAtNul
                ? PatternFunctions.sqlitePattern(
                        pattern, Wildcard.Syntax.LIKE, PatternFunctions.IMPLICIT_ESCAPE, false, context)
                : PatternFunctions.standardPattern(pattern, false, PatternFunctions.STANDARD_ESCAPE, context);
    }

    public boolean matches(byte[] bytes, int start, int length) {
        if (text.bytes != bytes) {
            text.bytes = bytes;
        }
        text.start = start;
        text.end = start + length;
        return wildcard.matches(stopsAtNul ? text.toNul() : text, context);
    }
}
