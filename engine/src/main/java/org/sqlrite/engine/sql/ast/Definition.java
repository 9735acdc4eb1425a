package org.sqlrite.engine.sql.ast;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A statement that changes the schema. */
public sealed interface Definition extends Statement {
    /** CREATE TABLE with a column list. */
    record CreateTable(
            QualifiedName name,
            boolean temporary,
            boolean ifNotExists,
            List<ColumnSpec> columns,
            List<Constraint> constraints,
            boolean strict,
            boolean withoutRowid)
            implements Definition {}

    /** CREATE TABLE ... AS. */
    record CreateTableAs(QualifiedName name, boolean temporary, boolean ifNotExists, Query query)
            implements Definition {}

    /** A column definition; {@code span} covers its name, type and constraints. */
    record ColumnSpec(Name name, @Nullable TypeName type, List<Constraint> constraints, Span span) {}

    /**
     * CREATE INDEX.
     *
     * @param method the word after USING, in lower case
     * @param options the entries of WITH (...) in order, with keys in lower case and values without quotes
     */
    record CreateIndex(
            QualifiedName name,
            boolean unique,
            boolean ifNotExists,
            Name table,
            @Nullable String method,
            List<OrderTerm> terms,
            Map<String, String> options,
            @Nullable Expr where)
            implements Definition {}

    /** CREATE [OR REPLACE] VIEW. */
    record CreateView(
            QualifiedName name,
            boolean temporary,
            boolean ifNotExists,
            boolean orReplace,
            List<Name> columns,
            Query query)
            implements Definition {}

    /** CREATE TRIGGER. Each step is a {@link Query} or a {@link Change}. */
    record CreateTrigger(
            QualifiedName name,
            boolean temporary,
            boolean ifNotExists,
            Timing timing,
            Event event,
            List<Name> columns,
            QualifiedName table,
            @Nullable Expr when,
            List<Statement> steps)
            implements Definition {}

    /** When a trigger runs; BEFORE if not written. */
    enum Timing {
        BEFORE,
        AFTER,
        INSTEAD_OF
    }

    /** The write that a trigger runs for. */
    enum Event {
        INSERT,
        UPDATE,
        DELETE
    }

    /** DROP. RESTRICT is the default. */
    record Drop(ObjectKind kind, QualifiedName name, boolean ifExists, boolean cascade) implements Definition {}

    /** The kinds of schema object. */
    enum ObjectKind {
        TABLE,
        INDEX,
        VIEW,
        TRIGGER
    }

    /** COMMENT ON a table or a view, or on one column of a table. No text removes the comment. */
    record Comment(
            QualifiedName relation,
            @Nullable Name column,
            @Nullable String text) implements Definition {}

    /** A statement about a sequence. */
    sealed interface OfSequence extends Definition {
        QualifiedName name();
    }

    /** CREATE SEQUENCE. */
    record CreateSequence(QualifiedName name, boolean ifNotExists, SequenceOptions options) implements OfSequence {}

    /** ALTER SEQUENCE, with options or with RENAME TO. */
    record AlterSequence(
            QualifiedName name,
            boolean ifExists,
            SequenceOptions options,
            @Nullable Name newName) implements OfSequence {}

    /** DROP SEQUENCE. */
    record DropSequence(QualifiedName name, boolean ifExists) implements OfSequence {}

    /** ALTER TABLE, with one action. */
    record AlterTable(QualifiedName table, boolean ifExists, Alteration action) implements Definition {}
}
