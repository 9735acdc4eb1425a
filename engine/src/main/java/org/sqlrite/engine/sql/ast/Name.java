package org.sqlrite.engine.sql.ast;

/**
 * An identifier as written.
 *
 * @param text the name without its quotes
 * @param quote the opening quote character, or 0 for a bare name
 * @param start offset of its first character (the quote, if any) in the statement's text
 * @param end offset after its last character
 */
public record Name(String text, char quote, int start, int end) {
    /** A name that has no place in any text. */
    public static Name of(String text) {
        return new Name(text, '\0', 0, 0);
    }
}
