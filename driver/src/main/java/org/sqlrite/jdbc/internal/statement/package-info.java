/**
 * Statements, their parameters and their batches. It uses {@code result} and {@code convert}.
 */
@NullMarked
package org.sqlrite.jdbc.internal.statement;

import org.jspecify.annotations.NullMarked;
