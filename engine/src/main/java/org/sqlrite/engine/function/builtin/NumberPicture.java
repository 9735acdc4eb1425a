package org.sqlrite.engine.function.builtin;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sqlrite.engine.function.Family;
import org.sqlrite.engine.sql.Identifiers;

/** Writes a number by a picture of 9s and 0s, with commas and a point, as {@code to_char} does in H2 and Oracle. */
final class NumberPicture {
    private static final Pattern PICTURE = Pattern.compile("(FM)?([90][90,]*)?(?:\\.([90]*))?");

    private NumberPicture() {}

    static String format(BigDecimal number, String picture) {
        Matcher parts =
                PICTURE.matcher(Identifiers.upper(picture).replace('G', ',').replace('D', '.'));
        if (!parts.matches() || (parts.group(2) == null && parts.group(3) == null)) {
            throw Family.badArgument(
                    "to_char() of a number takes a picture of FM, 9, 0, commas and a point, not '" + picture + "'");
        }
        boolean padded = parts.group(1) == null;
        String places = Objects.requireNonNullElse(parts.group(3), "");
        String front = Objects.requireNonNullElse(parts.group(2), "");
        int width = 1 + front.length() + (parts.group(3) == null ? 0 : 1 + places.length());
        BigDecimal rounded = number.setScale(places.length(), RoundingMode.HALF_UP);
        String digits = rounded.unscaledValue().abs().toString();
        digits = "0".repeat(Math.max(0, places.length() - digits.length())) + digits;
        int left = digits.length() - places.length();
        StringBuilder text = new StringBuilder(digits.substring(left));
        while (!padded && text.length() > places.lastIndexOf('0') + 1 && text.charAt(text.length() - 1) == '0') {
            text.setLength(text.length() - 1);
        }
        text.insert(0, parts.group(3) == null ? "" : ".");
        int firstZero = front.indexOf('0');
        for (int i = front.length() - 1; i >= 0 && (left > 0 || (firstZero >= 0 && i >= firstZero)); i--) {
            text.insert(0, front.charAt(i) == ',' ? ',' : left > 0 ? digits.charAt(--left) : '0');
        }
        if (left > 0) {
            return "#".repeat(width);
        }
        text.insert(0, rounded.signum() < 0 ? "-" : "");
        return padded ? " ".repeat(width - text.length()) + text : text.toString();
    }
}
