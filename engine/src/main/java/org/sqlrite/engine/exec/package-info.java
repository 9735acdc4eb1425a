/**
 * Runs plans. This package has what all of its parts share; they use {@code plan} and the layers below it.
 *
 * <pre>
 * ConnectionContext   the connection, for as long as it is open
 * CompiledProgram     one plan as operators with their registers, kept from run to run (in .expr)
 * StatementRun        one run: its pages, its clock, its cancellation
 *
 * .ddl -&gt; .write -&gt; .operator -&gt; .batch -&gt; .scan -&gt; .access -&gt; .expr -&gt; (this package) -&gt; .spill
 * </pre>
 *
 * <p>Rows are never copied between operators: each source has one {@link org.sqlrite.engine.value.Row}, which a scan
 * points at page bytes and an expression reads.
 */
@NullMarked
package org.sqlrite.engine.exec;

import org.jspecify.annotations.NullMarked;
