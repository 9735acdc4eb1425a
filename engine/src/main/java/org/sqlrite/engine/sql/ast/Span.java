package org.sqlrite.engine.sql.ast;

/** A range of the statement's text, from {@code start} up to {@code end}. */
public record Span(int start, int end) {
    public String in(String sql) {
        return sql.substring(start, end);
    }
}
