package org.sqlrite.engine.sql.ast;

import org.jspecify.annotations.Nullable;

/** A statement as written. */
public sealed interface Statement
        permits Query,
                Change,
                Definition,
                Statement.Begin,
                Statement.Commit,
                Statement.Rollback,
                Statement.Savepoint,
                Statement.Release,
                Statement.Pragma,
                Statement.Vacuum,
                Statement.Analyze,
                Statement.Reindex,
                Statement.Explain {

    /** BEGIN or START TRANSACTION. EXCLUSIVE is IMMEDIATE. */
    record Begin(BeginMode mode) implements Statement {}

    /** When a transaction takes the writer's turn: at its first write, at once, or only to commit. */
    enum BeginMode {
        DEFERRED,
        IMMEDIATE,
        CONCURRENT
    }

    /** COMMIT or END. */
    record Commit() implements Statement {}

    /** ROLLBACK, of everything or to a savepoint. */
    record Rollback(@Nullable Name savepoint) implements Statement {}

    /** SAVEPOINT. */
    record Savepoint(Name name) implements Statement {}

    /** RELEASE. */
    record Release(Name name) implements Statement {}

    /** A PRAGMA. The argument, given with {@code =} or in parentheses, has its sign and has lost its quotes. */
    record Pragma(QualifiedName name, @Nullable String argument) implements Statement {}

    /** VACUUM, or VACUUM INTO a file. */
    record Vacuum(@Nullable Expr into) implements Statement {}

    /** ANALYZE. */
    record Analyze(@Nullable QualifiedName target) implements Statement {}

    /** REINDEX. */
    record Reindex(@Nullable QualifiedName target) implements Statement {}

    /** EXPLAIN or EXPLAIN QUERY PLAN. */
    record Explain(Statement statement) implements Statement {}
}
