package org.sqlrite.engine.sql.ast;

import java.util.List;

/**
 * A declared type.
 *
 * @param words its words in upper case, joined by single spaces, without the arguments: {@code TIMESTAMP WITH TIME
 *     ZONE}
 * @param arguments the numbers in its parentheses
 * @param labels the strings in the parentheses of an ENUM
 * @param span the whole type as written
 */
public record TypeName(String words, List<Integer> arguments, List<String> labels, Span span) {
    public TypeName(String words, List<Integer> arguments, Span span) {
        this(words, arguments, List.of(), span);
    }
}
