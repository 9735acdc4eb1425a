package org.sqlrite.engine.sql.ast;

import org.jspecify.annotations.Nullable;

/** The name of a schema object, with {@code main.} or {@code temp.} if that was written. */
public record QualifiedName(@Nullable Name schema, Name name) {}
