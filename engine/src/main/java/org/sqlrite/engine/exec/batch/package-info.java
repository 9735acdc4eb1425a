/**
 * Runs long loops a batch of rows at a time, and large scans on several threads. Uses {@code exec.scan}, and
 * {@code exec.batch.kernel} for its expressions.
 *
 * <p>A <em>pipeline</em> is a scan with the filters and joins above it, all of them free of side effects. It starts as
 * ordinary row operators, so a short one costs nothing more. If it proves long it goes on in batches, from where its
 * scan is or else from the start, passing over the rows that it has given. If a batch then throws, for whatever reason,
 * it starts again in rows. So a batch may read ahead, and may give up on anything odd: only the row operators ever
 * report an error, and only one that they reach. Both ways give the same rows in the same order.
 *
 * <pre>
 * SELECT c.city, sum(o.price * o.units) FROM orders o JOIN customers c ON c.code = o.code
 * WHERE o.day &gt;= '2024-01-01' AND c.vip GROUP BY c.city
 *
 * LeafWalk    leaves 1-64 to lane A, 65-128 to lane B, ...
 * each Lane   FirstStage  copies 8 leaves to a Frame              rows 0 1 2 3 4 5 ...
 *               KeyFilter   decodes o.code; is it in the table?   rows 1 2 5 ...
 *               Comparison  decodes on to o.day, for those alone  rows 2 5 ...
 *             JoinStage   a new Frame, with a row for each match and the row that it came from
 *             Kernels     c.city as a key, and o.price * o.units in scaled longs, into a Batch
 * Lanes       hands over A's batches, then B's
 * the caller  finds each row's group and adds to its sum
 * </pre>
 *
 * <p>Only lanes run on other threads. Whatever takes the batches runs on the caller's, in the order of the scan, so a
 * floating-point sum does not depend on the threads and a user's function never meets one. A thread lives only while
 * its scan has work for it.
 */
@NullMarked
package org.sqlrite.engine.exec.batch;

import org.jspecify.annotations.NullMarked;
