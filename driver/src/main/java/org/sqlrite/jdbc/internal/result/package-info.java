/**
 * Result sets, the rows behind them and their descriptions. It uses {@code convert}, and knows a connection only as a {@code ResultOwner} and a statement only as a {@code ProducingStatement}.
 */
@NullMarked
package org.sqlrite.jdbc.internal.result;

import org.jspecify.annotations.NullMarked;
