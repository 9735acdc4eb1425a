package org.sqlrite.engine.btree;

/** Some leaves of a table that follow one another: the share of a scan that one thread takes at a time. */
public final class LeafRun {
    public static final int LONGEST = 256;

    /** The leaves, and after them the one that follows in the tree, or 0. */
    final int[] pages = new int[LONGEST + 1];

    int count;
}
