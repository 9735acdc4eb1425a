package org.sqlrite.engine.catalog;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.List;
import org.sqlrite.engine.sql.ast.Definition.ObjectKind;

/** {@code sqlite_sequence}: a view of each AUTOINCREMENT table's last rowid, which can be written as in SQLite. */
public final class SequenceView {
    public static final String NAME = "sqlite_sequence";
    private static final Schema MAIN = schema(false);
    private static final Schema TEMP = schema(true);

    private SequenceView() {}

    /** The table function that gives the rows. */
    public static String reader(boolean temporary) {
        return temporary ? "sqlrite_temp_sequences" : "sqlrite_sequences";
    }

    /** The function, of a table's name and a rowid, that the view's triggers call. */
    public static String writer(boolean temporary) {
        return temporary ? "sqlrite_set_temp_sequence" : "sqlrite_set_sequence";
    }

    /** The view of the main or of the temporary tables. */
    static Relation of(boolean temporary) {
        return requireNonNull((temporary ? TEMP : MAIN).relation(NAME));
    }

    static Collection<Trigger> triggers(Relation view) {
        return (view == of(true) ? TEMP : MAIN).triggers();
    }

    private static Schema schema(boolean temporary) {
        String query = "SELECT name, seq FROM " + reader(temporary);
        return Schema.of(List.of(
                new Entry(1, ObjectKind.VIEW, NAME, "CREATE VIEW " + NAME + " AS " + query, 0, 0),
                trigger(2, "INSERT", writer(temporary) + "(new.name, new.seq)"),
                trigger(3, "UPDATE", writer(temporary) + "(old.name, new.seq)"),
                trigger(4, "DELETE", writer(temporary) + "(old.name, 0)")));
    }

    private static Entry trigger(long rowid, String event, String call) {
        String name = NAME + "_" + event;
        String sql =
                "CREATE TRIGGER " + name + " INSTEAD OF " + event + " ON " + NAME + " BEGIN SELECT " + call + "; END";
        return new Entry(rowid, ObjectKind.TRIGGER, name, sql, 0, 0);
    }
}
