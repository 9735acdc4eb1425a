package org.sqlrite.engine.exec.batch;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.LeafReader;
import org.sqlrite.engine.btree.LeafRun;
import org.sqlrite.engine.exec.StatementRun;

/** The stage that a pipeline starts from: the rows of a scan, or else one empty row for a search to start from. */
final class FirstStage extends Stage {
    private final LeafRun share = new LeafRun();
    private @Nullable ScanRange range;
    private @Nullable LeafReader reader;
    private boolean hasEmptyRow;

    FirstStage(StatementRun run, Frame frame) {
        super(run, frame);
    }

    void open(@Nullable ScanRange scanned) {
        range = scanned;
        reader = scanned == null
                ? null
                : new LeafReader(
                        scanned.pages(),
                        scanned.walk().expected(),
                        frame.needsRowids || scanned.isBounded(),
                        share,
                        frame.copies);
    }

    /** Takes at most that many of the leaves that no lane has had. */
    void takeShare(int leaves) {
        hasEmptyRow = range == null;
        if (range != null) {
            range.walk().take(share, leaves);
            requireNonNull(reader).start();
        }
    }

    @Override
    int fill() {
        if (hasEmptyRow) {
            hasEmptyRow = false;
            frame.selectAll(1);
            return 1;
        } else if (reader == null || !reader.hasMore()) {
            return -1;
        }
        int size = reader.read(frame.room);
        frame.bytes = frame.copies.array();
        frame.selectAll(size);
        frame.adapt(0);
        dropOutside(requireNonNull(range), size);
        return size;
    }

    private void dropOutside(ScanRange bounds, int size) {
        long[] rowids = frame.copies.rowids;
        if (size > 0 && bounds.isBounded() && (rowids[0] < bounds.first() || rowids[size - 1] > bounds.last())) {
            frame.count = 0;
            for (int row = 0; row < size; row++) {
                frame.rows[frame.count] = row;
                frame.count += rowids[row] >= bounds.first() && rowids[row] <= bounds.last() ? 1 : 0;
            }
        }
    }
}
