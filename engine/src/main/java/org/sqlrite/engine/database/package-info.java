/**
 * One open database in the JVM, and what its connections share: the registry of open files, options, parsed statements
 * and their plans. Uses {@code exec} and the layers below it.
 */
@NullMarked
package org.sqlrite.engine.database;

import org.jspecify.annotations.NullMarked;
