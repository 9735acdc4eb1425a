/** The command-line shell. It reaches the database through JDBC alone. */
@NullMarked
package org.sqlrite.shell;

import org.jspecify.annotations.NullMarked;
