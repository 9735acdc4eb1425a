package org.sqlrite.engine.exec.batch.kernel;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.value.Value;

/** Where the kernels for one set of rows get the values that they do not compute. */
public interface KernelInputs {
    /** The kernel that gives a column of the rows, or null if that is NULL in all of them. */
    @Nullable
    Kernel column(Op.Read read);

    /** What gives the expression's one value, or null if it reads the rows. */
    @Nullable
    Supplier<Value> invariant(Scalar scalar);

    /** Is told of each expression that will be evaluated row by row, and so may run its subqueries. */
    void noteSubqueries(Scalar scalar);
}
