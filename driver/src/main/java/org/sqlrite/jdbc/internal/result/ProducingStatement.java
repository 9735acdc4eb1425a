package org.sqlrite.jdbc.internal.result;

import java.sql.SQLException;
import java.sql.Statement;
import org.sqlrite.engine.exec.Cancellation;

/** A statement as its results see it. Unlike JDBC's getters, these work on a closed one. */
public interface ProducingStatement extends Statement {
    int maxFieldSize();

    int fetchSize();

    int fetchDirection();

    /** What stops the statement, and so also the fetching of its rows. */
    Cancellation cancellation();

    /** Called when the user closes one of this statement's results. */
    void resultClosed() throws SQLException;
}
