/**
 * The operators that take their rows from others, and the compiler that makes them from a plan. Uses {@code exec.scan}.
 *
 * <p>An operator that holds rows back, such as a sort, saves the columns that are read later with a {@code Carrier}, and
 * puts them back in their sources as each row leaves.
 *
 * <p>A window is a sort and one pass. For {@code sum(x) OVER (PARTITION BY k ORDER BY t ROWS 2 PRECEDING)}, rows are
 * sorted by {@code k} and {@code t}, and {@code Windowed} gathers one partition at a time. For each of its rows {@code
 * FrameBounds} moves the frame's two ends forwards, and {@code WindowFunction} adds the row that entered and takes back
 * the one that left. A function that cannot take a row back starts its frame again. Row numbers and ranks need no
 * frame, so {@code Ranked} gives them without gathering anything.
 */
@NullMarked
package org.sqlrite.engine.exec.operator;

import org.jspecify.annotations.NullMarked;
