package org.sqlrite.engine.exec.batch.kernel;

/** OR: each branch is tested on the rows that the ones before it did not pass. */
final class Disjunction implements Selector {
    private final Selector[] branches;
    private final int[] left;
    private final int[] passed;

    Disjunction(Selector[] branches, int capacity) {
        this.branches = branches;
        left = new int[capacity];
        passed = new int[capacity];
    }

    @Override
    public int select(int[] rows, int count, int[] out) {
        System.arraycopy(rows, 0, left, 0, count);
        int leftCount = count;
        for (int i = 0; i < branches.length && leftCount > 0; i++) {
            int passedCount = Selector.run(branches[i], left, leftCount, passed);
            leftCount = passedCount == 0 ? leftCount : Selector.without(left, leftCount, passed, passedCount, left);
        }
        return Selector.without(rows, count, left, leftCount, out);
    }
}
