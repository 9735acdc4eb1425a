package org.sqlrite.shell;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a source database holds, as the statements that make it here, and how to read its rows. */
final class MigrationPlan {
    /** What the tables need to be there already: sequences. */
    final List<Step> before = new ArrayList<>();

    final List<Table> tables = new ArrayList<>();
    /** What must not act on the rows while they are copied: indexes, views, triggers, counters. */
    final List<Step> after = new ArrayList<>();

    /** The kinds of step. One that guards the data must succeed; any other is reported and left out if it fails. */
    enum Kind {
        SEQUENCE("sequence", true),
        KEY("unique index", true),
        SETTING("setting", true),
        INDEX("index", false),
        VIEW("view", false),
        TRIGGER("trigger", false);

        final String word;
        final boolean essential;

        Kind(String word, boolean essential) {
            this.word = word;
            this.essential = essential;
        }
    }

    record Step(Kind kind, String name, String sql) {}

    /** Has a table's new keys start above that one. */
    void continueAfter(String table, String key) {
        after.add(new Step(
                Kind.SEQUENCE,
                table,
                "INSERT INTO sqlite_sequence VALUES (" + Database.literal(table) + ", " + key + ")"));
    }

    /**
     * @param from how the source's queries name it
     * @param sql creates it here, with the types that the source declares
     * @param rowid a name of the rowid, if the source has rowids that are in no column
     */
    record Table(
            String name,
            String from,
            String sql,
            List<Column> columns,
            @Nullable String rowid) {}

    /**
     * @param source the expression that reads it in the source
     * @param usual the text or number that its default gives, which its type must take too
     */
    record Column(
            String name,
            String type,
            String source,
            ValueReader reader,
            boolean generated,
            boolean inKey,
            @Nullable Object usual) {}
}
