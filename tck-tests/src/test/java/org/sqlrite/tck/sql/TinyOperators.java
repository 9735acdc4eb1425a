package org.sqlrite.tck.sql;

import java.lang.reflect.Field;
import java.sql.Connection;
import java.util.List;
import org.sqlrite.engine.exec.spill.Scratch;
import org.sqlrite.engine.io.MemoryStorage;

/** Makes even a few rows spill. No option does that, so it reaches into the connection's database. */
final class TinyOperators {
    private static final int BYTES = 64;

    private TinyOperators() {}

    /** Call it before the connection's first statement. */
    static void install(Connection connection) {
        try {
            Object holder = connection;
            for (String name : List.of("handle", "session", "view", "database")) {
                holder = field(holder, name).get(holder);
            }
            field(holder, "scratch").set(holder, new Scratch(new MemoryStorage(), BYTES));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the way from a connection to its Scratch has changed", e);
        }
    }

    private static Field field(Object holder, String name) throws NoSuchFieldException {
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
