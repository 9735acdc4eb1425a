package org.sqlrite.jdbc.internal.result;

import org.sqlrite.jdbc.internal.GuardedConnection;
import org.sqlrite.jdbc.internal.SessionHandle;

/** A connection as its statements and results see it: the way into the session, and what it keeps about results. */
public abstract class ResultOwner extends GuardedConnection {
    public final OpenResults results = new OpenResults();
    public final ColumnsCache columns;

    public ResultOwner(SessionHandle handle, ColumnsCache columns) {
        super(handle);
        this.columns = columns;
    }
}
