package org.sqlrite.engine.pager;

import org.jspecify.annotations.Nullable;

/** Makes the attachment of a state that no transaction of this process has committed. */
public interface Attacher {
    /** @param previous that of the state before; null if there is none, or a program that does not share has written */
    @Nullable
    Object attachmentOf(Snapshot snapshot, @Nullable Object previous);
}
