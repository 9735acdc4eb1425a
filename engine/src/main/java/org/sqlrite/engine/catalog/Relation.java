package org.sqlrite.engine.catalog;

import org.jspecify.annotations.Nullable;

/** A table or a view. */
public sealed interface Relation permits Table, View {
    String name();

    Entry entry();

    boolean temporary();

    /** What COMMENT ON says of it. */
    @Nullable
    String remarks();

    /** Whether it is the engine's own, and so in no listing. */
    default boolean isHidden() {
        return name().equals(Sequence.TABLE);
    }
}
