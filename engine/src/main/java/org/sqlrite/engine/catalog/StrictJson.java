package org.sqlrite.engine.catalog;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The JSON that the Rust engine takes as a default: RFC 8259, not deep, with finite numbers and no lone surrogate. */
final class StrictJson {
    private static final int DEEPEST = 127;
    /** Below the largest double, since that engine rounds in its own way near it. */
    private static final double LARGEST = 1e308;

    private static final Pattern STRING = Pattern.compile("\"(?:[^\"\\\\\\x00-\\x1F]++|\\\\[\"\\\\/bfnrt]"
            + "|\\\\u[dD][89abAB]\\p{XDigit}{2}\\\\u[dD][c-fC-F]\\p{XDigit}{2}"
            + "|\\\\u(?![dD][89a-fA-F])\\p{XDigit}{4})*+\"");
    private static final Pattern NUMBER = Pattern.compile("-?(?:0|[1-9]\\d*+)(?:\\.\\d++)?(?:[eE][-+]?\\d++)?");

    private final String text;
    private int at;

    private StrictJson(String text) {
        this.text = text;
    }

    static boolean accepts(String text) {
        StrictJson reader = new StrictJson(text);
        return reader.value(0) && reader.skipSpace() == text.length();
    }

    private boolean value(int depth) {
        if (take("[")) {
            return members("]", depth + 1);
        } else if (take("{")) {
            return members("}", depth + 1);
        } else if (take("true") || take("false") || take("null") || take(STRING)) {
            return true;
        }
        int start = at;
        return take(NUMBER) && Math.abs(Double.parseDouble(text.substring(start, at))) <= LARGEST;
    }

    private boolean members(String closer, int depth) {
        if (depth > DEEPEST) {
            return false;
        } else if (take(closer)) {
            return true;
        }
        do {
            if ((closer.equals("}") && !(take(STRING) && take(":"))) || !value(depth)) {
                return false;
            }
        } while (take(","));
        return take(closer);
    }

    private boolean take(String token) {
        boolean found = text.startsWith(token, skipSpace());
        at += found ? token.length() : 0;
        return found;
    }

    private boolean take(Pattern token) {
        Matcher matcher = token.matcher(text).region(skipSpace(), text.length());
        boolean found = matcher.lookingAt();
        at = found ? matcher.end() : at;
        return found;
    }

    private int skipSpace() {
        while (at < text.length() && " \t\n\r".indexOf(text.charAt(at)) >= 0) {
            at++;
        }
        return at;
    }
}
