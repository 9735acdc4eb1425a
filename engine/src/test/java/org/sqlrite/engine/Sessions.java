package org.sqlrite.engine;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.sqlrite.engine.database.Database;
import org.sqlrite.engine.database.Option;
import org.sqlrite.engine.database.Settings;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.spill.BatchLimits;
import org.sqlrite.engine.exec.spill.Scratch;
import org.sqlrite.engine.io.Storage;
import org.sqlrite.engine.value.Value;

/** Short ways to run SQL on a session in tests. */
public final class Sessions {
    private Sessions() {}

    /** Opens the file "db" with options such as {@code "synchronous=normal"}. */
    public static Session open(Storage storage, String... options) {
        Settings settings = new Settings();
        for (String option : options) {
            settings.set(Option.find(option.split("=")[0]), option.split("=")[1]);
        }
        return Session.open(storage, "db", settings);
    }

    /** Has every loop start in batches, on one thread. No option does that, so it replaces the database's limits. */
    public static void batchAtOnce(Session session) {
        Database database = session.view.database;
        BatchLimits limits = new BatchLimits(0, 64, 0, 1, 0);
        try {
            Field scratch = Database.class.getField("scratch");
            scratch.setAccessible(true);
            scratch.set(database, new Scratch(database.scratch.storage(), database.scratch.budget(), limits));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the way from a database to its Scratch has changed", e);
        }
    }

    public static void run(Session session, String... statements) {
        for (String sql : statements) {
            rows(session, sql);
        }
    }

    /** The rows of a statement, each as its values joined by {@code |}. One that hangs is timed out. */
    public static List<String> rows(Session session, String sql) {
        Cancellation cancellation = new Cancellation();
        cancellation.start(60_000);
        List<String> rows = new ArrayList<>();
        try (Cursor cursor =
                session.prepare(sql, null).execute(new Value[0], cancellation).rows()) {
            while (cursor != null && cursor.next()) {
                StringJoiner row = new StringJoiner("|");
                for (int i = 0; i < cursor.columns().size(); i++) {
                    row.add(cursor.get(i).isNull() ? "null" : cursor.get(i).asText());
                }
                rows.add(row.toString());
            }
        }
        return rows;
    }
}
