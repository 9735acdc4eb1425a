package org.sqlrite.engine.catalog;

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
        Constraint.@Nullable Generated generated) {}
