package org.sqlrite.shell;

import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Which of two spellings read every value of a column so far, and the first value on which the two disagree. */
final class Readings<S extends Enum<S>> {
    private final S[] spellings;
    private final BiFunction<S, String, @Nullable Object> parser;
    private final long[] read;
    private long offered;
    private @Nullable String disputed;

    Readings(S[] spellings, BiFunction<S, String, @Nullable Object> parser) {
        this.spellings = spellings.clone();
        this.parser = parser;
        this.read = new long[spellings.length];
    }

    /** Tries a value, and returns what one of the spellings makes of it, or null. */
    @Nullable
    Object offer(String text, long line) {
        Object first = parser.apply(spellings[0], text);
        Object second = parser.apply(spellings[1], text);
        offered++;
        read[0] += first == null ? 0 : 1;
        read[1] += second == null ? 0 : 1;
        if (disputed == null && first != null && second != null && !first.equals(second)) {
            disputed = "line " + line + ": '" + text + "'";
        }
        return first != null ? first : second;
    }

    /** Whether one spelling reads every value. */
    boolean readsAll() {
        return Math.max(read[0], read[1]) == offered;
    }

    boolean readsAll(S spelling) {
        return read[spelling.ordinal()] == offered;
    }

    /** The spelling that reads more values than the other, if one does. */
    @Nullable
    S evident() {
        return read[0] == read[1] ? null : spellings[read[0] > read[1] ? 0 : 1];
    }

    /** The place and text of a value whose meaning depends on the spelling, if there is one. */
    @Nullable
    String disputed() {
        return disputed;
    }
}
