package org.sqlrite.engine.plan.tree;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Some rows of a table, drawn at random, from which the planner estimates. A column one past the last is the rowid. */
public interface Sample {
    /** The two sizes that the planner asks for. */
    int SMALL = 64;

    int LARGE = 1024;

    int size();

    /** Whether it has every row that the table had. */
    boolean isWhole();

    /** The rows that pass a condition on the columns of {@code source}, or null if testing one raised an error. */
    @Nullable
    BitSet matches(Scalar condition, Source source);

    /** The table's rows divided by the number that share these columns with a typical row. */
    double distinct(List<Integer> columns);

    /** Whether the column's values mostly rise with the rowid, so that rows with near values are on near pages. */
    boolean ascends(int column);
}
