package org.sqlrite.engine.index.text;

import java.util.Locale;
import java.util.Map;
import org.sqlrite.engine.error.EngineException;

/** Cuts text into terms. */
public enum Tokenizer {
    /** Runs of A-Z, a-z and 0-9, in lower case. */
    ASCII,
    /** See {@link UnicodeWords}. */
    UNICODE,
    /** The same as release 0.1.0 had it, for the indexes that it built. */
    FIRST_UNICODE;

    /** Takes the terms of a text, in order. */
    @FunctionalInterface
    interface Sink {
        /** The term, which is only good during the call, stands for the characters from {@code start} to {@code end}. */
        void accept(StringBuilder term, int start, int end);
    }

    /** The tokenizer that an index's {@code WITH} options name, refusing unknown names and values. */
    public static Tokenizer of(Map<String, String> options) {
        for (String name : options.keySet()) {
            if (!name.equals("tokenizer")) {
                throw EngineException.invalid("unknown option " + name + " of an fts index: use tokenizer");
            }
        }
        String word = options.getOrDefault("tokenizer", "ascii");
        return switch (word.toLowerCase(Locale.ROOT)) {
            case "ascii" -> ASCII;
            case "unicode" -> UNICODE;
            default -> throw EngineException.invalid("unknown tokenizer '" + word + "': use 'ascii' or 'unicode'");
        };
    }

    /** Gives the terms of a document or of a query to the sink, building each in {@code term}. */
    void scan(String text, boolean query, StringBuilder term, Sink sink) {
        term.setLength(0);
        if (this != ASCII) {
            new UnicodeWords(text, query, this == UNICODE, term, sink).scan();
            return;
        }
        for (int i = 0; i <= text.length(); i++) {
            char c = i < text.length() ? text.charAt(i) : ' ';
            if (isAsciiWord(c)) {
                term.append((char) (c | 0x20));
            } else if (term.length() > 0) {
                sink.accept(term, i - term.length(), i);
                term.setLength(0);
            }
        }
    }

    /** Whether the text has a letter that {@link #ASCII} drops. */
    public static boolean hasLettersBeyondAscii(String text) {
        for (int at = 0; at < text.length(); at++) {
            if (text.charAt(at) > Byte.MAX_VALUE && Character.isLetter(text.codePointAt(at))) {
                return true;
            }
        }
        return false;
    }

    /** For these characters, setting the bit 0x20 gives lower case. */
    static boolean isAsciiWord(int c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
    }
}
