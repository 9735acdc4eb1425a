package org.sqlrite.engine.sql.ast;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A constraint of a column or of a table. In a column's constraint, the column lists of keys name that column.
 *
 * @param span the whole constraint, with {@code CONSTRAINT name} if written
 */
public record Constraint(@Nullable Name name, Rule rule, Span span) {
    /** What the constraint says. */
    public sealed interface Rule {}

    /** PRIMARY KEY or UNIQUE. */
    public record Key(
            boolean primary,
            List<OrderTerm> terms,
            @Nullable OnConflict onConflict) implements Rule {}

    /**
     * AUTOINCREMENT, AUTO_INCREMENT or GENERATED ... AS IDENTITY. The word inside {@code PRIMARY KEY (a
     * AUTOINCREMENT)} is a table constraint of its own, after the key and with an empty span.
     */
    public record AutoIncrement() implements Rule {}

    /** GENERATED ... AS IDENTITY with options in parentheses. */
    public record Identity(SequenceOptions options) implements Rule {}

    /** COMMENT IS, which is how a column's definition keeps what COMMENT ON says. */
    public record Remark(String text) implements Rule {}

    /** NOT NULL. A bare NULL leaves no constraint. */
    public record NotNull(@Nullable OnConflict onConflict) implements Rule {}

    /** CHECK; {@code text} is inside the parentheses. */
    public record Check(Expr condition, Span text) implements Rule {}

    /** DEFAULT; {@code text} is inside the parentheses, if any. A bare or double-quoted name is a string literal. */
    public record Default(Expr value, Span text) implements Rule {}

    /** COLLATE. */
    public record Collate(Name collation) implements Rule {}

    /** [GENERATED ALWAYS] AS (...). */
    public record Generated(Expr value, boolean stored) implements Rule {}

    /** REFERENCES or FOREIGN KEY; no parent columns means the parent's primary key. */
    public record References(
            List<Name> columns,
            Name parent,
            List<Name> parentColumns,
            Action onDelete,
            Action onUpdate,
            boolean deferred)
            implements Rule {}

    /** What happens to child rows when their parent's key goes. */
    public enum Action {
        NO_ACTION,
        RESTRICT,
        SET_NULL,
        SET_DEFAULT,
        CASCADE
    }
}
