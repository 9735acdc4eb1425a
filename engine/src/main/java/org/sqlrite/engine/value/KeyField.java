package org.sqlrite.engine.value;

/** How one value of a key is ordered. */
public record KeyField(Collation collation, boolean descending, boolean nullsFirst) {
    public static final KeyField PLAIN = ascending(Collation.BINARY);

    public static KeyField ascending(Collation collation) {
        return new KeyField(collation, false, true);
    }

    /** Whether NULL sorts as the smallest value, as it does unless NULLS FIRST or NULLS LAST says otherwise. */
    public boolean nullIsSmallest() {
        return nullsFirst != descending;
    }
}
