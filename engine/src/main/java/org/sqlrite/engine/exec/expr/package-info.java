/** Compiled expressions, and the program that owns their rows and parameters. Uses {@code exec}. */
@NullMarked
package org.sqlrite.engine.exec.expr;

import org.jspecify.annotations.NullMarked;
