/**
 * Runs plans: streaming operators and compiled expressions. Uses {@code plan} and the layers below it.
 *
 * <p>A plan is shared and immutable; an {@link org.sqlrite.engine.exec.Execution} compiles it, once for a connection,
 * into objects that own their registers, cursors and buffers and are used again for every run. Rows are never copied
 * between operators: each source has one {@link org.sqlrite.engine.value.Row}, which a scan points at page bytes and an
 * expression reads.
 */
@NullMarked
package org.sqlrite.engine.exec;

import org.jspecify.annotations.NullMarked;
