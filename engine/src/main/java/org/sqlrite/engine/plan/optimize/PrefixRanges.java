package org.sqlrite.engine.plan.optimize;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.sqlrite.engine.function.CallContext;
import org.sqlrite.engine.function.TableFunction;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Value;

/**
 * The ranges of text that can match a LIKE or GLOB pattern, as a table of (low, high) that drives an index scan. LIKE
 * ignores case, so over a case-sensitive index each spelling of the first few letters has a range of its own.
 */
final class PrefixRanges implements TableFunction.Rows {
    private static final int SPELT_LETTERS = 6;
    /** No UTF-8 text has this byte, so a prefix followed by it is above all text with that prefix. */
    private static final byte PAST_TEXT = (byte) 0xFF;

    private final boolean like;
    private final boolean spellings;
    private String prefix = "";
    private int next;
    private int count;

    private PrefixRanges(boolean like, boolean spellings) {
        this.like = like;
        this.spellings = spellings;
    }

    /** A function of the pattern and an optional escape character. */
    static TableFunction function(boolean like, Collation order) {
        return new TableFunction(
                like ? "like_prefix" : "glob_prefix",
                1,
                List.of("pattern", "escape"),
                List.of(
                        new TableFunction.Output("low", DataType.TEXT),
                        new TableFunction.Output("high", DataType.TEXT)),
                () -> new PrefixRanges(like, like && order == Collation.BINARY));
    }

    /** The characters before the first one with a special meaning in either dialect. */
    static String prefix(String pattern, boolean like, String escape) {
        String special = (like ? "%_\\" : "*?[") + escape + '\0';
        int end = 0;
        while (end < pattern.length()
                && special.indexOf(pattern.charAt(end)) < 0
                && pattern.charAt(end) < Character.MIN_SURROGATE) {
            end++;
        }
        return pattern.substring(0, end);
    }

    @Override
    public void open(CallContext context, Value[] arguments) {
        prefix = prefix(arguments[0].asText(), like, arguments.length > 1 ? arguments[1].asText() : "");
        int letters = 0;
        for (int i = 0; spellings && i < prefix.length(); i++) {
            if (isLetter(prefix.charAt(i)) && letters == SPELT_LETTERS) {
                prefix = prefix.substring(0, i);
            } else if (isLetter(prefix.charAt(i))) {
                letters++;
            }
        }
        next = 0;
        count = arguments[0].isNull() ? 0 : 1 << letters;
    }

    @Override
    public boolean next(Value[] row) {
        if (next == count) {
            return false;
        }
        byte[] bytes = (prefix + " ").getBytes(StandardCharsets.UTF_8);
        int bit = count;
        for (int i = 0; spellings && i < bytes.length; i++) {
            if (isLetter(bytes[i])) {
                bit >>= 1;
                bytes[i] = (byte) ((next & bit) == 0 ? bytes[i] & ~0x20 : bytes[i] | 0x20);
            }
        }
        bytes[bytes.length - 1] = PAST_TEXT;
        row[0].setBytes(Value.TEXT, bytes, 0, bytes.length - 1);
        row[1].setBytes(Value.TEXT, bytes, 0, bytes.length);
        next++;
        return true;
    }

    private static boolean isLetter(int character) {
        return (character | 0x20) >= 'a' && (character | 0x20) <= 'z';
    }
}
