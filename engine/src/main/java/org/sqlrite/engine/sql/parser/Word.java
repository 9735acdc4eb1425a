package org.sqlrite.engine.sql.parser;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.sql.Identifiers;

/**
 * A bare word, in the forms that parsing asks for. A program uses the same few words over and over, so recent ones are
 * kept, which spares each token two strings and their hashes.
 */
record Word(String text, String upper, boolean reserved) {
    private static final int LONGEST_KEPT = 40;
    /** Threads race on it, which is harmless since a word is immutable. */
    private static final @Nullable Word[] RECENT = new Word[1024];

    /** The word that is that part of the text, and has that hash. */
    static Word at(String sql, int start, int end, int hash) {
        int slot = (hash ^ hash >>> 10 ^ hash >>> 20) & (RECENT.length - 1);
        Word known = RECENT[slot];
        if (known != null && known.text.length() == end - start && sql.startsWith(known.text, start)) {
            return known;
        }
        String text = sql.substring(start, end);
        String upper = Identifiers.upper(text);
        Word word = new Word(text, upper, Identifiers.isReserved(upper));
        if (text.length() <= LONGEST_KEPT) {
            RECENT[slot] = word;
        }
        return word;
    }
}
