package org.sqlrite.engine.sql.ast;

import org.jspecify.annotations.Nullable;

/** The action of an ALTER TABLE. */
public sealed interface Alteration {
    /** RENAME TO. */
    record RenameTable(Name name) implements Alteration {}

    /** RENAME [COLUMN]. */
    record RenameColumn(Name column, Name name) implements Alteration {}

    /** ADD [COLUMN] [IF NOT EXISTS]. */
    record AddColumn(Definition.ColumnSpec column, boolean ifNotExists) implements Alteration {}

    /** DROP [COLUMN] [IF EXISTS]. A trailing CASCADE or RESTRICT is accepted. */
    record DropColumn(Name column, boolean ifExists) implements Alteration {}

    /** ADD [CONSTRAINT name] with a table constraint. */
    record AddConstraint(Constraint constraint) implements Alteration {}

    /** DROP CONSTRAINT [IF EXISTS]. */
    record DropConstraint(Name name, boolean ifExists) implements Alteration {}

    /** DROP PRIMARY KEY. */
    record DropPrimaryKey() implements Alteration {}

    /** ALTER [COLUMN] c [SET DATA] TYPE t, or H2's ALTER COLUMN c t. */
    record SetType(Name column, TypeName type) implements Alteration {}

    /** ALTER [COLUMN] c SET DEFAULT, with the expression's text; DROP DEFAULT has none. */
    record SetDefault(Name column, @Nullable Span value) implements Alteration {}

    /** ALTER [COLUMN] c RESTART [WITH n]. */
    record Restart(Name column, @Nullable Long value) implements Alteration {}

    /** ALTER [COLUMN] c SET NOT NULL, or DROP NOT NULL (also spelt SET NULL). */
    record SetNotNull(Name column, boolean notNull) implements Alteration {}
}
