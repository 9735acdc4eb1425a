package org.sqlrite.engine;

import org.sqlrite.engine.exec.Cancellation;

/** The last commit to a file that was written: brings up to date what commits leave behind for the sake of speed. */
final class CleanClose {
    private CleanClose() {}

    static void run(Database database) {
        if (database.path == null || !database.pager.hasWritten() || !database.pager.isWritable()) {
            return;
        }
        Work work = new Work(database, new Preferences(database, new Settings()));
        Cancellation never = new Cancellation();
        try {
            work.takeTurn(never, false);
            work.catalog().main().tables().forEach(work.rowids()::record);
            work.commit(never, false);
        } finally {
            work.close();
        }
    }
}
