package org.sqlrite.jdbc.internal.statement;

import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.Command;
import org.sqlrite.engine.Session;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.sql.ast.Span;
import org.sqlrite.jdbc.internal.Errors;

/**
 * Which generated keys a caller asked for.
 *
 * @param names null for none; empty for the table's key
 * @param positions columns of the table, from 1, when they were asked for that way
 */
public record GeneratedKeysRequest(@Nullable List<String> names, List<Integer> positions) {
    public static final GeneratedKeysRequest NONE = new GeneratedKeysRequest(null, List.of());
    private static final GeneratedKeysRequest KEY = new GeneratedKeysRequest(List.of(), List.of());

    public static GeneratedKeysRequest of(int flag) throws SQLException {
        return switch (flag) {
            case Statement.RETURN_GENERATED_KEYS -> KEY;
            case Statement.NO_GENERATED_KEYS -> NONE;
            default -> throw Errors.invalid("the generated-keys flag", flag);
        };
    }

    public static GeneratedKeysRequest of(int @Nullable [] columns) {
        return columns == null
                ? NONE
                : new GeneratedKeysRequest(null, Arrays.stream(columns).boxed().toList());
    }

    public static GeneratedKeysRequest of(String @Nullable [] columns) throws SQLException {
        if (columns == null || columns.length == 0) {
            return NONE;
        }
        for (String column : columns) {
            Errors.required(column, "a key column's name");
        }
        return new GeneratedKeysRequest(List.of(columns), List.of());
    }

    /** The command for text that is known to be one statement, or null. */
    @Nullable
    Command cached(Session session, String sql) {
        return positions.isEmpty() ? session.cached(sql, names) : null;
    }

    /** The command for one statement of the text; {@code only} says that the text has no other. */
    Command prepare(Session session, String sql, Span statement, boolean only) throws SQLException {
        List<String> keys = names;
        if (!positions.isEmpty()) {
            Table table = session.prepare(sql, statement, null).insertTable();
            keys = table == null ? null : namesIn(table);
        }
        return only ? session.prepare(sql, keys) : session.prepare(sql, statement, keys);
    }

    private List<String> namesIn(Table table) throws SQLException {
        List<String> found = new ArrayList<>();
        for (int position : positions) {
            if (position < 1 || position > table.columns().size()) {
                throw Errors.noSuchIndex("column", position, table.columns().size());
            }
            found.add(table.columns().get(position - 1).name());
        }
        return found;
    }
}
