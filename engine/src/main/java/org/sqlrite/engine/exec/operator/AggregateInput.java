package org.sqlrite.engine.exec.operator;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.batch.Batch;
import org.sqlrite.engine.exec.batch.Demand;
import org.sqlrite.engine.exec.batch.DemandTaker;
import org.sqlrite.engine.exec.batch.Pipeline;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.ValueBatch;

/** The rows that an aggregate groups: one by one, or in batches whenever a pipeline has them and the calls allow it. */
final class AggregateInput {
    private final Operator rows;
    private final @Nullable Pipeline pipeline;
    private boolean takesBatches;
    /** Where the key is among the values of a batch, if it is a single integer; otherwise it comes encoded. */
    private int integerKey = -1;

    AggregateInput(Operator rows, Plan.Aggregate plan, Grouping grouping) {
        this.rows = rows;
        this.pipeline = rows instanceof Pipeline batches ? batches : null;
        if (rows instanceof DemandTaker below) {
            below.expect(() -> demand(plan, grouping));
        }
    }

    private Demand demand(Plan.Aggregate plan, Grouping grouping) {
        List<SortKey> keys = plan.keys();
        Demand byRows = Demand.ofRows(plan.inputs(), keys);
        takesBatches = pipeline != null && grouping.takesBatches();
        if (!takesBatches) {
            return byRows;
        }
        List<Scalar> values = new ArrayList<>(grouping.arguments());
        if (keys.size() == 1 && keys.get(0).value().type().kind() == SqlType.INTEGER) {
            integerKey = values.size();
            values.add(keys.get(0).value());
        }
        return new Demand(byRows.reads(), values, integerKey < 0 ? keys : List.of());
    }

    void open() {
        rows.open();
    }

    boolean next() {
        return rows.next();
    }

    /** See {@link Pipeline#nextBatch}. */
    @Nullable
    Batch nextBatch() {
        return takesBatches ? requireNonNull(pipeline).nextBatch() : null;
    }

    /** The values of a key that is declared a single integer, or null if the batch has its keys encoded. */
    @Nullable
    ValueBatch plainKeys(Batch batch) {
        return integerKey < 0 ? null : batch.value(integerKey);
    }
}
