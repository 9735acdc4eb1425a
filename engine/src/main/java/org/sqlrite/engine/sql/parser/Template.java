package org.sqlrite.engine.sql.parser;

import org.sqlrite.engine.value.Value;

/**
 * A statement split into its shape and some of its literals, so that many statements can share one plan.
 *
 * @param sql the statement with a {@code ?} for each of the values
 */
public record Template(String sql, Value[] values) {}
