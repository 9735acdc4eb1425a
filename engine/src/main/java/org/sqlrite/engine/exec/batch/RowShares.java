package org.sqlrite.engine.exec.batch;

import org.sqlrite.engine.btree.LeafRun;

/**
 * Shares of the rows that the first few steps find, for a join that starts from too little to divide, such as one
 * nation, and grows from there. A lane of its own runs those steps, and each share is a copy of some of its rows.
 */
final class RowShares implements Shares {
    private static final int ENOUGH_ROWS = 16;
    /** So that a stage can show at once whether it has enough. */
    private static final int FIRST_ROOM = 4 * ENOUGH_ROWS;

    private final Lane feeder;
    private final LeafShares leaves;
    private final int[] rows;
    private boolean hasLeaves;
    /** The stage whose rows are dealt; negative until that is chosen. */
    private int level = -1;

    private int position;
    private int count;
    private long dealt;

    /** The lane must have at least two stages. */
    RowShares(Lane feeder, LeafShares leaves) {
        this.feeder = feeder;
        this.leaves = leaves;
        rows = new int[feeder.first.frame.rows.length];
        feeder.stages.forEach(stage -> stage.frame.room = Math.min(rows.length, FIRST_ROOM));
        hasLeaves = leaves.deal(feeder, LeafRun.LONGEST);
    }

    @Override
    public boolean deal(Lane lane, int size) {
        int taken = Math.min(size, count - position);
        Frame found = feeder.stages.get(level).frame;
        System.arraycopy(found.rows, position, rows, 0, taken);
        Stage stage = lane.stages.get(level);
        stage.frame.copyFrom(found, rows, taken);
        stage.hold(true);
        position += taken;
        dealt += taken;
        return position < count;
    }

    @Override
    public boolean refill() {
        boolean choosing = level < 0;
        level = Math.max(0, level);
        boolean found = advance();
        // The first stage that has enough rows, which leaves the most work to the others.
        while (choosing && found && count < Math.min(ENOUGH_ROWS, rows.length) && level < feeder.stages.size() - 2) {
            feeder.stages.get(level++).hold(false);
            found = advance();
        }
        return found;
    }

    private boolean advance() {
        Stage stage = feeder.stages.get(level);
        while (!stage.next()) {
            if (!hasLeaves) {
                return false;
            }
            hasLeaves = leaves.deal(feeder, LeafRun.LONGEST);
        }
        position = 0;
        count = stage.frame.count;
        return true;
    }

    @Override
    public long dealt() {
        return dealt;
    }

    @Override
    public long left() {
        return count - position;
    }
}
