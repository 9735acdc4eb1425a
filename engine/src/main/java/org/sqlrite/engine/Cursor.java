package org.sqlrite.engine;

import java.util.List;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.value.Value;

/** The rows of a result. It starts before the first, and keeps its rows whatever is written or committed meanwhile. */
public sealed interface Cursor extends AutoCloseable permits StreamingCursor, BufferedCursor {
    List<Field> columns();

    boolean next();

    /** A value of the current row, good until the cursor moves or its session runs another statement. */
    Value get(int column);

    /** The rows that {@link #next} has not given yet, in a form that can be read in any order. It replaces this cursor. */
    default BufferedCursor buffer() {
        return buffer(Long.MAX_VALUE);
    }

    /** As {@link #buffer()}, computing no more than that many rows. */
    BufferedCursor buffer(long most);

    /**
     * Says how much of the result can be read, so that no more is computed ahead of a write, a commit or a rollback.
     *
     * @param held whether it stays open when its transaction ends
     */
    default void restrict(long mostRows, boolean held) {}

    @Override
    void close();
}
