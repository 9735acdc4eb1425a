/** SQL text to syntax trees: the tokenizer, the bridge to JSqlParser and the AST. No JSqlParser type leaves it. */
@NullMarked
package org.sqlrite.engine.sql;

import org.jspecify.annotations.NullMarked;
