package org.sqlrite.engine.catalog;

/** A table or a view. */
public sealed interface Relation permits Table, View {
    String name();

    Entry entry();

    boolean temporary();
}
