package org.sqlrite.engine.index.text;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Finds runs of letters and digits in any script, and folds case, accents and compatibility forms.
 *
 * <p>Chinese, Japanese and Korean have no reliable spaces, so a document gives each such character and each adjacent
 * pair. A query gives the pairs, or the character if it stands alone. Thai, Lao, Khmer, Burmese and their kin have
 * no spaces either, but few letters, so there the runs go up to four letters, each with its marks.
 *
 * <p>A Korean syllable is one character even when it is spelt in jamo. Joiners, soft hyphens and variation selectors
 * belong to the character before them, and are left out of its term.
 */
final class UnicodeWords {
    private static final int PAIR = 2;
    private static final int LETTERS = 4;
    private static final String STROKED = "øłđħı";
    private static final String UNSTROKED = "oldhi";

    private final String text;
    private final boolean query;
    private final StringBuilder term;
    private final Tokenizer.Sink sink;
    private int wordStart;

    /** Whether the rules are today's, rather than release 0.1.0's, which knew neither those scripts nor vowel marks. */
    private final boolean current;

    /** The last few characters of a script without spaces, and the most of them that make a term. */
    private final List<Letter> run = new ArrayList<>();

    private int longest;

    private record Letter(String text, int start) {}

    UnicodeWords(String text, boolean query, boolean current, StringBuilder term, Tokenizer.Sink sink) {
        this.current = current;
        this.text = text;
        this.query = query;
        this.term = term;
        this.sink = sink;
    }

    void scan() {
        for (int at = 0, end; at < text.length(); at = end) {
            int c = text.codePointAt(at);
            end = characterEnd(at, c);
            boolean paired = isCjk(c) || (current && isLeadingJamo(c) && isAt(at + 1, 0x1161, 0x1175));
            if (paired || (current && isUnspaced(c))) {
                endWord(at);
                extendRun(at, end, paired ? PAIR : LETTERS);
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
                fold(visible(at, end));
            }
        }
        endWord(text.length());
        endRun(text.length());
    }

    /** Where the character {@code c} ends, with all that belongs to it. */
    private int characterEnd(int start, int c) {
        int end = start + Character.charCount(c);
        if (current && (isLeadingJamo(c) || isSyllable(c))) {
            while (isAt(end, 0x1161, 0x11FF)) {
                end++;
            }
        }
        while (end < text.length()) {
            int next = text.codePointAt(end);
            if (!isMark(text.charAt(end)) && !(current && isInvisible(next))) {
                break;
            }
            end += Character.charCount(next);
        }
        return end;
    }

    private boolean isAt(int at, int lowest, int highest) {
        return at < text.length() && text.charAt(at) >= lowest && text.charAt(at) <= highest;
    }

    private String visible(int start, int end) {
        String character = text.substring(start, end);
        if (!current || character.length() == 1) {
            return character;
        }
        StringBuilder kept = new StringBuilder();
        character.codePoints().filter(c -> !isInvisible(c)).forEach(kept::appendCodePoint);
        return kept.toString();
    }

    private void fold(String character) {
        // Through upper case, so that a sharp s becomes "ss" and both sigmas become one.
        String upper = Normalizer.normalize(character, Normalizer.Form.NFKD)
                .toLowerCase(Locale.ROOT)
                .toUpperCase(Locale.ROOT);
        upper.codePoints().map(Character::toLowerCase).forEach(c -> {
            int stroked = STROKED.indexOf(c);
            boolean accent = (c >= 0x300 && c <= 0x36F) || (current && isVowelMark(c));
            if (!accent && (isWord(c) || isMark(c))) {
                term.appendCodePoint(stroked >= 0 ? UNSTROKED.charAt(stroked) : c);
            }
        });
    }

    private void extendRun(int start, int end, int most) {
        if (most != longest) {
            endRun(start);
            longest = most;
        } else if (run.size() == longest) {
            run.remove(0);
        }
        run.add(new Letter(Normalizer.normalize(visible(start, end), Normalizer.Form.NFKC), start));
        int terms = !query ? run.size() : run.size() == longest ? 1 : 0;
        for (int first = 0; first < terms; first++) {
            emitRun(first, end);
        }
    }

    private void endRun(int end) {
        if (query && !run.isEmpty() && run.size() < longest) {
            emitRun(0, end);
        }
        run.clear();
    }

    private void emitRun(int first, int end) {
        for (int i = first; i < run.size(); i++) {
            term.append(run.get(i).text);
        }
        emit(run.get(first).start, end);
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

    /** The points of Hebrew, Arabic and Syriac, and Arabic's stroke that only lengthens a word. */
    private static boolean isVowelMark(int c) {
        return c == 0x640 || (((c >= 0x591 && c <= 0x74A) || (c >= 0x8D3 && c <= 0x8FF) || c == 0xFB1E) && isMark(c));
    }

    /** The soft hyphen, the joiners and the variation selectors, which change only how a word is drawn. */
    private static boolean isInvisible(int c) {
        boolean joiner = c == 0x200C || c == 0x200D || c == 0x2060;
        boolean selector = (c >= 0xFE00 && c <= 0xFE0F) || (c >= 0xE0100 && c <= 0xE01EF);
        return c == 0xAD || joiner || selector;
    }

    private static boolean isLeadingJamo(int c) {
        return c >= 0x1100 && c <= 0x1112;
    }

    private static boolean isSyllable(int c) {
        return c >= 0xAC00 && c <= 0xD7A3;
    }

    private static boolean isUnspaced(int c) {
        boolean thaiOrLao = c >= 0xE01 && c <= 0xEDF;
        boolean burmeseOrKhmer = (c >= 0x1000 && c <= 0x109F) || (c >= 0x1780 && c <= 0x17DC);
        boolean tai = (c >= 0x1950 && c <= 0x19C9) || (c >= 0x1A20 && c <= 0x1A54);
        boolean balineseOrJavanese = (c >= 0x1B05 && c <= 0x1B4B) || (c >= 0xA984 && c <= 0xA9B2);
        return (thaiOrLao || burmeseOrKhmer || tai || balineseOrJavanese) && Character.isLetter(c);
    }

    private static boolean isCjk(int c) {
        boolean kana = (c >= 0x3041 && c <= 0x30FF) || (c >= 0xFF66 && c <= 0xFF9D);
        boolean han = (c >= 0x3400 && c <= 0x4DBF) || (c >= 0x4E00 && c <= 0x9FFF) || (c >= 0xF900 && c <= 0xFAFF);
        boolean hangul = isSyllable(c);
        return (kana && Character.isLetter(c)) || han || hangul || c == 0x3005 || (c >= 0x20000 && c <= 0x3FFFF);
    }
}
