package org.sqlrite.engine.exec;

/** A compiled {@link Plan} node: a loop that moves the rows of its sources. */
public abstract class Operator {
    /** Starts, or starts again, from the outer rows as they are now. */
    public abstract void open();

    /** Moves to the next row. Once it has returned false, it must be opened before it is called again. */
    public abstract boolean next();
}
