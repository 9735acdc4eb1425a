/** SQL text to syntax trees: the tokenizer, the readers and the bridge to JSqlParser, none of whose types leaves it. */
@NullMarked
package org.sqlrite.engine.sql.parser;

import org.jspecify.annotations.NullMarked;
