package org.sqlrite.engine;

import org.sqlrite.engine.catalog.CatalogPlacement;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.Run;
import org.sqlrite.engine.exec.write.IndexTrees;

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
            IndexTrees.restorePostingCells(work, new Run(work).begin(work.writer(), null, never));
            if (CatalogPlacement.settle(work.writer())) {
                work.reloadSchema(false);
            }
            work.commit(never, false);
        } finally {
            work.close();
        }
    }
}
