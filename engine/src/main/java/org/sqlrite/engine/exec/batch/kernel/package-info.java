/**
 * Expressions and conditions, compiled to run on many rows at once. It knows nothing of tables, joins or threads, and gets
 * its columns from {@code KernelInputs}. Uses {@code exec.expr}.
 *
 * <p>A {@code Selector} narrows a list of rows, and a {@code Kernel} computes a value for each row in such a list. Each
 * looks at the kinds of value that a batch really has. For those that it has no loop for, and for every operation that
 * has no kernel, a {@code RowEvaluator} runs the ordinary compiled expression on each row.
 */
@NullMarked
package org.sqlrite.engine.exec.batch.kernel;

import org.jspecify.annotations.NullMarked;
