package org.sqlrite.engine.sql.parser;

import java.util.Map;
import java.util.TreeMap;
import org.sqlrite.engine.error.EngineException;

/**
 * A statement that SQLite lacks, on its way to JSqlParser: its real keywords and punctuation in the order they were
 * written, with a numbered placeholder for each name, number and expression, which the project's readers have read.
 *
 * <pre>
 * MERGE INTO t AS a USING (SELECT ...) b ON a.k = b.k WHEN MATCHED AND b.gone THEN DELETE     as written
 * MERGE INTO t0     USING t1             ON x0        WHEN MATCHED AND x1     THEN DELETE     as JSqlParser sees it
 * </pre>
 */
final class Phrase {
    private final Tokens tokens;
    private final StringBuilder text = new StringBuilder();

    /** By its column in the text, the position of the token that each word stands for. */
    private final TreeMap<Integer, Integer> positions = new TreeMap<>();

    Phrase(Tokens tokens) {
        this.tokens = tokens;
    }

    /** Adds a word that stands for what starts at the next token. */
    void add(String word) {
        positions.put(text.length(), tokens.position());
        text.append(word).append(' ');
    }

    /** Moves the next token into the phrase. */
    void take() {
        add(tokens.word());
        tokens.skip();
    }

    /** Moves the next token into the phrase if it is that keyword. */
    boolean accept(String keyword) {
        boolean found = tokens.at(keyword);
        if (found) {
            take();
        }
        return found;
    }

    String text() {
        return text.toString();
    }

    /** The error for a phrase that stops making sense at that column of its text, or at its end if that is 0. */
    EngineException rejectedAt(int column) {
        Map.Entry<Integer, Integer> word = positions.floorEntry(column - 1);
        return tokens.errorAt(word == null ? tokens.position() : word.getValue(), "not expected here");
    }
}
