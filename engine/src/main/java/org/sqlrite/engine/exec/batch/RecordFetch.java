package org.sqlrite.engine.exec.batch;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.RowFetcher;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.exec.StandInTrees;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.batch.kernel.Outlined;
import org.sqlrite.engine.exec.expr.CompiledProgram;

/** Gives a frame the records of a table that its rowids name. */
final class RecordFetch {
    private final StatementRun run;
    private final Table table;
    private @Nullable RowFetcher fetcher;

    RecordFetch(CompiledProgram program, Table table) {
        this.run = program.run();
        this.table = table;
        program.onEnd(() -> fetcher = null);
    }

    /** Drops the selected rows that the table lacks. */
    void into(Frame frame) {
        frame.count = Outlined.call(() -> fetcher().fetch(frame.copies, frame.rows, frame.count));
        frame.bytes = frame.copies.array();
    }

    private RowFetcher fetcher() {
        if (fetcher == null) {
            StandInTrees.Tree tree = run.rows(table);
            fetcher = new RowFetcher(tree.pages(), tree.root());
        }
        return fetcher;
    }
}
