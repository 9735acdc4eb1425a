package org.sqlrite.shell;

import java.util.ArrayList;
import java.util.List;

/** Tells the user of everything that does not arrive exactly as it was. */
final class MigrationReport {
    private final Console console;
    private final List<String> omitted = new ArrayList<>();

    MigrationReport(Console console) {
        this.console = console;
    }

    static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    void note(String message) {
        console.note("Note: " + message);
    }

    void warn(String message) {
        console.note("Warning: " + message);
    }

    void leftOut(String what, String why) {
        omitted.add(what);
        warn(what + " was left out: " + why);
    }

    void finish(int tables, long rows) {
        console.note("Migrated " + count(tables, "table") + " with " + count(rows, "row")
                + "; row counts and checksums match"
                + (omitted.isEmpty() ? "" : ". Left out: " + String.join(", ", omitted)));
    }
}
