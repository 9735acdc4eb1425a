/**
 * Changes, inspects, checks and copies the schema and what it describes. Uses {@code exec.write} and the layers below.
 *
 * <p>The catalog's SQL text is the only truth about the schema. So every change edits that text, writes it back, and
 * reads the schema again; a mistake shows up as an error in the same statement, which is then undone.
 */
@NullMarked
package org.sqlrite.engine.exec.ddl;

import org.jspecify.annotations.NullMarked;
