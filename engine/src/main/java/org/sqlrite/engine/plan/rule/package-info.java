/** The rewrite phase: one class for each rule, run in the order that {@code Rules} lists. Uses {@code plan.tree}. */
@NullMarked
package org.sqlrite.engine.plan.rule;

import org.jspecify.annotations.NullMarked;
