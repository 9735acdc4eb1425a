package org.sqlrite.jdbc;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a SQLRite connection can do beyond JDBC. Get it with {@code connection.unwrap(SqlriteConnection.class)}.
 *
 * <p>Functions and collations belong to this connection alone, and must not call it. Their arguments are null, Long,
 * Double, Boolean, BigDecimal, String, byte[] or float[]; a result is anything that {@code setObject} takes. An
 * exception from one fails the statement with SQLState 38000 and becomes the cause.
 */
public interface SqlriteConnection extends Connection {
    /**
     * Defines a scalar function, which hides any other of that name and argument count.
     *
     * @param arguments how many it takes, or -1 for any number
     * @param deterministic whether equal arguments always give equal results, so that calls may be saved
     */
    void createFunction(
            String name, int arguments, boolean deterministic, Function<List<@Nullable Object>, @Nullable Object> body)
            throws SQLException;

    /**
     * Defines an aggregate function, which also works over a window.
     *
     * @param arguments how many it takes, or -1 for any number
     * @param start gives the state of an empty group
     * @param step gives the state after one more row
     * @param result gives the answer for a state, which it must not change
     */
    <S> void createAggregate(
            String name,
            int arguments,
            Supplier<S> start,
            BiFunction<S, List<@Nullable Object>, S> step,
            Function<S, @Nullable Object> result)
            throws SQLException;

    /** Defines an order of text for {@code COLLATE name}. */
    void createCollation(String name, Comparator<String> order) throws SQLException;

    /** Copies the database, as of one commit, to a new file. Other connections carry on reading and writing. */
    void backup(Path target) throws SQLException;
}
