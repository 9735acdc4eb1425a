/** Black-box tests, which reach the database through {@code java.sql} and the driver's public classes only. */
@NullMarked
package org.sqlrite.tck;

import org.jspecify.annotations.NullMarked;
