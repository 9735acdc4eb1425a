package org.sqlrite.engine.catalog;

import java.util.List;
import org.sqlrite.engine.sql.Definition.ObjectKind;

/** {@code sqlite_sequence}: a view of each AUTOINCREMENT table's last rowid, which can be written as in SQLite. */
public final class SequenceView {
    public static final String NAME = "sqlite_sequence";
    /** The table function that gives the rows. */
    public static final String READ = "sqlrite_sequences";
    /** The function, of a table's name and a rowid, that the view's triggers call. */
    public static final String WRITE = "sqlrite_set_sequence";

    static final Schema SCHEMA = Schema.of(List.of(
            new Entry(1, ObjectKind.VIEW, NAME, "CREATE VIEW " + NAME + " AS SELECT name, seq FROM " + READ, 0, 0),
            trigger(2, "INSERT", "new.name, new.seq"),
            trigger(3, "UPDATE", "old.name, new.seq"),
            trigger(4, "DELETE", "old.name, 0")));

    private SequenceView() {}

    private static Entry trigger(long rowid, String event, String arguments) {
        String name = NAME + "_" + event;
        String sql = "CREATE TRIGGER " + name + " INSTEAD OF " + event + " ON " + NAME + " BEGIN SELECT " + WRITE + "("
                + arguments + "); END";
        return new Entry(rowid, ObjectKind.TRIGGER, name, sql, 0, 0);
    }
}
