package org.sqlrite.engine.sql.ast;

/**
 * One parsed statement.
 *
 * @param sql its text from the first token to the last, which the offsets in {@link Name} and {@link Span} refer to
 * @param parameters the highest parameter number in it
 */
public record Parsed(Statement statement, String sql, int parameters) {}
