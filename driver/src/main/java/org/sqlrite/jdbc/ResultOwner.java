package org.sqlrite.jdbc;

/** A connection as its statements and results see it: the way into the session, and what it keeps about results. */
abstract class ResultOwner extends GuardedConnection {
    final OpenResults results = new OpenResults();
    final ColumnsCache columns;

    ResultOwner(Link link, ColumnsCache columns) {
        super(link);
        this.columns = columns;
    }
}
