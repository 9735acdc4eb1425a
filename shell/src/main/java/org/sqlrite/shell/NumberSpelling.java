package org.sqlrite.shell;

import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The two ways to write a number: 1,234.5 and 1.234,5. Either may group digits with spaces or apostrophes instead. */
enum NumberSpelling {
    POINT('.', ','),
    COMMA(',', '.');

    private static final String SPACES = " \\u00A0\\u202F'\\u2019";
    private static final char MINUS_SIGN = 0x2212;
    private static final int LONGEST = 400;

    private final char point;
    private final Pattern form;

    NumberSpelling(char point, char grouping) {
        this.point = point;
        // No leading zeros and no plus before a whole number: those are codes and telephone numbers.
        this.form = Pattern.compile("(-|\\+(?=.*[" + point + "]))?(?=[" + point + "]?\\d)(0|[1-9]\\d*|[1-9]\\d{0,2}(["
                + grouping + SPACES + "])\\d{3}(\\3\\d{3})*)?([" + point + "]\\d+)?([eE][-+]?\\d{1,3})?");
    }

    /** The number that the text is in this spelling, or null. */
    @Nullable
    BigDecimal parse(String text) {
        String stripped = text.strip().replace(MINUS_SIGN, '-');
        if (stripped.length() > LONGEST || !form.matcher(stripped).matches()) {
            return null;
        }
        StringBuilder plain = new StringBuilder(stripped.length());
        for (int i = 0; i < stripped.length(); i++) {
            char next = stripped.charAt(i);
            if (next == point || Character.isLetterOrDigit(next) || next == '-') {
                plain.append(next == point ? '.' : next);
            }
        }
        return new BigDecimal(plain.toString());
    }
}
