package org.sqlrite.jdbc.adapter;

import org.jspecify.annotations.Nullable;

/** How an adapter tells this database from others. */
final class Product {
    static final String NAME = "SQLRite";
    static final String DRIVER = "org.sqlrite.jdbc.SqlriteDriver";

    private static final String PREFIX = "jdbc:sqlrite:";

    private Product() {}

    static boolean hasUrl(@Nullable String url) {
        return url != null && url.regionMatches(true, 0, PREFIX, 0, PREFIX.length());
    }

    static boolean isInMemory(@Nullable String url) {
        return url != null
                && hasUrl(url)
                && (url.startsWith("mem:", PREFIX.length()) || url.startsWith(":memory:", PREFIX.length()));
    }
}
