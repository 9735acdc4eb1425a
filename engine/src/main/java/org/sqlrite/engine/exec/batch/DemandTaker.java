package org.sqlrite.engine.exec.batch;

import java.util.function.Supplier;

/** An operator that can spare work if it is told what the one above it wants: a pipeline, or one that passes the word on. */
public interface DemandTaker {
    /** The demand is worked out only if it comes to batches. */
    void expect(Supplier<Demand> demand);
}
