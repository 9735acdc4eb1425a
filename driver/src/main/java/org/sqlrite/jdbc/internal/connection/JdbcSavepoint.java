package org.sqlrite.jdbc.internal.connection;

import java.sql.SQLException;
import java.sql.Savepoint;
import org.jspecify.annotations.Nullable;
import org.sqlrite.jdbc.internal.Errors;

/** A savepoint, which JDBC knows by a name or by a number but never both. */
record JdbcSavepoint(
        JdbcConnection connection,
        Object mark,
        int id,
        @Nullable String name) implements Savepoint {
    @Override
    public int getSavepointId() throws SQLException {
        if (name != null) {
            throw Errors.misuse("a named savepoint has no id");
        }
        return id;
    }

    @Override
    public String getSavepointName() throws SQLException {
        if (name == null) {
            throw Errors.misuse("the savepoint has no name");
        }
        return name;
    }
}
