package org.sqlrite.engine.exec;

/** Thrown by {@code RAISE(IGNORE)}, and caught where the trigger was fired. */
public final class IgnoreRow extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public IgnoreRow() {
        super(null, null, false, false);
    }
}
