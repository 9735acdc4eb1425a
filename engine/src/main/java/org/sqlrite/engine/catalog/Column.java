package org.sqlrite.engine.catalog;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.sql.ast.Constraint;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.OnConflict;
import org.sqlrite.engine.value.DataType;

/**
 * A column of a table.
 *
 * @param declared its type as written, or the empty string
 * @param notNull what a NULL in it causes; null if it may hold NULL
 * @param declaredNotNull whether NOT NULL was written, which a primary key does not need
 * @param sequence the sequence behind it, if it is an identity column that the rowid cannot serve
 * @param remarks what COMMENT ON says of it
 */
public record Column(
        String name,
        DataType type,
        String declared,
        @Nullable OnConflict notNull,
        boolean declaredNotNull,
        @Nullable Expr defaultValue,
        @Nullable String defaultText,
        String collation,
        Constraint.@Nullable Generated generated,
        @Nullable String sequence,
        @Nullable String remarks) {
    private static final Pattern DRAWS = Pattern.compile("(?i)\\bnextval\\s*\\(|\\bnext\\s+value\\s+for\\b");

    /** Whether its default takes a sequence's next value. In SQLite's dialect, no other default counts for the rowid. */
    public boolean drawsFromSequence() {
        return sequence != null
                || (defaultText != null && DRAWS.matcher(defaultText).find());
    }
}
