package org.sqlrite.engine.exec.batch;

/** Finds the rows of one step that belong to each row of the frame before, and puts them in the step's own frame. */
interface Matcher {
    /** Computes what it searches by, for those rows of the frame before. */
    void prepare(int[] rows, int count);

    /**
     * Makes the matches of one of those rows the frame's rows from {@code at} on, and returns the row after them. If
     * that is {@code limit} there may be more, which the next call gives if it is to {@code resume}.
     */
    int append(int inputRow, boolean resume, int at, int limit);

    /** Gives the frame the records of its selected rows, and drops those that turn out not to exist. */
    void load();
}
