package org.sqlrite.engine.exec.batch;

import org.sqlrite.engine.exec.spill.KeyedRows;

/** The row operator of a hash join, whose table the batches use too. */
public interface JoinTable {
    /** The table, which is built if it has not been. */
    KeyedRows built();
}
