package org.sqlrite.engine.index.text;

import java.text.Normalizer;
import java.util.Locale;

/**
 * Finds runs of letters and digits in any script, and folds case, accents and compatibility forms.
 *
 * <p>Chinese, Japanese and Korean have no reliable spaces, so a document gives each such character and each adjacent
 * pair. A query gives the pairs, or the character if it stands alone.
 */
final class UnicodeWords {
    private static final String STROKED = "øłđħı";
    private static final String UNSTROKED = "oldhi";

    private final String text;
    private final boolean query;
    private final StringBuilder term;
    private final Tokenizer.Sink sink;
    private int wordStart;

    /** The last character, if it was CJK, and whether it was part of a pair. */
    private String previous = "";

    private int previousStart;
    private boolean paired;

    UnicodeWords(String text, boolean query, StringBuilder term, Tokenizer.Sink sink) {
        this.text = text;
        this.query = query;
        this.term = term;
        this.sink = sink;
    }

    void scan() {
        for (int at = 0, end; at < text.length(); at = end) {
            int c = text.codePointAt(at);
            end = at + Character.charCount(c);
            while (end < text.length() && isMark(text.charAt(end))) {
                end++;
            }
            if (isCjk(c)) {
                endWord(at);
                ideograph(at, end);
                continue;
            }
            endRun(at);
            if (!isWord(c)) {
                endWord(at);
                continue;
            }
            wordStart = term.length() == 0 ? at : wordStart;
            if (c < 0x80 && end == at + 1) {
                term.append((char) (c | 0x20));
            } else {
                fold(text.substring(at, end));
            }
        }
        endWord(text.length());
        endRun(text.length());
    }

    private void fold(String character) {
        // Through upper case, so that a sharp s becomes "ss" and both sigmas become one.
        String upper = Normalizer.normalize(character, Normalizer.Form.NFKD)
                .toLowerCase(Locale.ROOT)
                .toUpperCase(Locale.ROOT);
        upper.codePoints().map(Character::toLowerCase).forEach(c -> {
            int stroked = STROKED.indexOf(c);
            boolean accent = c >= 0x300 && c <= 0x36F;
            if (!accent && (isWord(c) || isMark(c))) {
                term.appendCodePoint(stroked >= 0 ? UNSTROKED.charAt(stroked) : c);
            }
        });
    }

    private void ideograph(int start, int end) {
        String current = Normalizer.normalize(text.substring(start, end), Normalizer.Form.NFKC);
        paired = !previous.isEmpty();
        if (paired) {
            term.append(previous).append(current);
            emit(previousStart, end);
        }
        if (!query) {
            term.append(current);
            emit(start, end);
        }
        previous = current;
        previousStart = start;
    }

    private void endRun(int end) {
        if (query && !paired && !previous.isEmpty()) {
            term.append(previous);
            emit(previousStart, end);
        }
        previous = "";
    }

    private void endWord(int end) {
        if (term.length() > 0) {
            emit(wordStart, end);
        }
    }

    private void emit(int start, int end) {
        sink.accept(term, start, end);
        term.setLength(0);
    }

    /** Past the basic plane, where Unicode keeps growing, ranges decide, so that the Java version does not. */
    private static boolean isWord(int c) {
        return c < 0x80 ? Tokenizer.isAsciiWord(c) : c > 0xFFFF ? c < 0x1F000 : Character.isLetterOrDigit(c);
    }

    private static boolean isMark(int c) {
        if (c < 0x300) {
            return false;
        }
        int type = Character.getType(c);
        boolean halfWidthVoicing = c == 0xFF9E || c == 0xFF9F;
        return type == Character.NON_SPACING_MARK || type == Character.COMBINING_SPACING_MARK || halfWidthVoicing;
    }

    private static boolean isCjk(int c) {
        boolean kana = (c >= 0x3041 && c <= 0x30FF) || (c >= 0xFF66 && c <= 0xFF9D);
        boolean han = (c >= 0x3400 && c <= 0x4DBF) || (c >= 0x4E00 && c <= 0x9FFF) || (c >= 0xF900 && c <= 0xFAFF);
        boolean hangul = c >= 0xAC00 && c <= 0xD7A3;
        return (kana && Character.isLetter(c)) || han || hangul || c == 0x3005 || (c >= 0x20000 && c <= 0x3FFFF);
    }
}
