/** Transactions that are open at the same time: lending, row locks, and the anomalies that each level rules out. */
package org.sqlrite.tck.isolation;
