/** Index upkeep: computes keys, and builds, copies and checks the trees of every kind of index. Uses {@code exec.expr}. */
@NullMarked
package org.sqlrite.engine.exec.access;

import org.jspecify.annotations.NullMarked;
