/** Statements and expressions as written: immutable records, with no name resolved. */
@NullMarked
package org.sqlrite.engine.sql.ast;

import org.jspecify.annotations.NullMarked;
