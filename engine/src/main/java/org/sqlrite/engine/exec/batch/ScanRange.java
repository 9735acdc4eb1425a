package org.sqlrite.engine.exec.batch;

import org.sqlrite.engine.btree.LeafWalk;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.exec.StandInTrees;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.scan.TableScan;
import org.sqlrite.engine.pager.PageSource;

/** The part of a table that one run of a pipeline scans: the rowids from the first to the last, and their leaves. */
record ScanRange(PageSource pages, long first, long last, LeafWalk walk) {
    boolean isBounded() {
        return first > Long.MIN_VALUE || last < Long.MAX_VALUE;
    }

    /** What the scan would read from that rowid on. */
    static ScanRange of(StatementRun run, TableScan scan, Table table, long from) {
        scan.open();
        long first = Math.max(from, scan.first());
        StandInTrees.Tree tree = run.rows(table);
        return new ScanRange(
                tree.pages(), first, scan.last(), new LeafWalk(tree.pages(), tree.root(), first, scan.last()));
    }
}
