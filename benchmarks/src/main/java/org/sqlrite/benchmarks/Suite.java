package org.sqlrite.benchmarks;

/** The workloads that share a table of results. */
enum Suite {
    BASIC("Basic work"),
    APPLICATION("Application work"),
    /** These have no mean. */
    OTHER("Other work");

    final String title;

    Suite(String title) {
        this.title = title;
    }
}
