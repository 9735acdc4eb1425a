package org.sqlrite.tck;

import java.lang.reflect.Field;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.function.UnaryOperator;
import org.sqlrite.engine.exec.spill.BatchLimits;
import org.sqlrite.engine.exec.spill.Scratch;
import org.sqlrite.engine.io.MemoryStorage;

/** Makes even a few rows spill, or run in batches on several threads. No option does that, so it reaches into the connection's database. */
public final class TinyOperators {
    private static final int BYTES = 64;
    private static final int CORES = 3;

    private TinyOperators() {}

    /** Like the others, it holds for the statements that are compiled from now on. */
    public static void spill(Connection connection) {
        change(connection, usual -> new Scratch(new MemoryStorage(), BYTES, usual.batches()));
    }

    /** Has every loop go over to small batches at once or after a few rows, and scans of a snapshot use threads. Those
     * rest only for as long as they were waited for, which keeps a busy machine from slowing a test more than twofold.
     */
    public static void batch(Connection connection, int seed) throws SQLException {
        int[] sizes = {1, 2, 5, 24, 1024};
        BatchLimits limits = new BatchLimits(seed % 4 == 3 ? 3 : 0, sizes[seed % sizes.length], 0, CORES, 1);
        change(connection, usual -> new Scratch(usual.storage(), usual.budget(), limits));
        Sql.run(connection, "PRAGMA threads = " + (CORES - 1));
    }

    /** Has every scan of a snapshot use threads, however little they help. */
    public static void alwaysUseThreads(Connection connection) throws SQLException {
        change(connection, usual -> new Scratch(usual.storage(), usual.budget(), new BatchLimits(0, 64, 0, CORES, 0)));
        Sql.run(connection, "PRAGMA threads = " + (CORES - 1));
    }

    /** Keeps every loop to the row operators. */
    public static void neverBatch(Connection connection) {
        BatchLimits limits = new BatchLimits(Integer.MAX_VALUE, 1, 0, 1, 0);
        change(connection, usual -> new Scratch(usual.storage(), usual.budget(), limits));
    }

    private static void change(Connection connection, UnaryOperator<Scratch> change) {
        try {
            Object holder = connection;
            for (String name : List.of("handle", "session", "view", "database")) {
                holder = field(holder, name).get(holder);
            }
            Field scratch = field(holder, "scratch");
            scratch.set(holder, change.apply((Scratch) scratch.get(holder)));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the way from a connection to its Scratch has changed", e);
        }
    }

    static Field field(Object holder, String name) throws NoSuchFieldException {
        for (Class<?> type = holder.getClass(); type != null; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if (field.getName().equals(name)) {
                    field.setAccessible(true);
                    return field;
                }
            }
        }
        throw new NoSuchFieldException(name);
    }
}
