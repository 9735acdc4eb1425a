package org.sqlrite.engine.database;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.plan.Planned;
import org.sqlrite.engine.sql.ast.Parsed;

/** Parsed statements and their plans, by text, for all the connections to one database. */
public final class StatementCache {
    /** Longer text is mostly literal data, and is not seen again. */
    public static final int LONGEST = 8192;

    private static final int CAPACITY = 512;

    private final Map<Object, Prepared> entries = new ConcurrentHashMap<>();

    /** A statement, and its plan for the last schema that it ran on. */
    public static final class Prepared {
        public final Parsed parsed;
        volatile @Nullable Plan plan;

        public Prepared(Parsed parsed) {
            this.parsed = parsed;
        }
    }

    /** A plan with the schema and the options that it was made under. */
    record Plan(Schema schema, Map<Option, String> options, Planned planned) {}

    /** The key of a statement that is asked for those generated keys. */
    public static Object key(String sql, @Nullable List<String> keys) {
        return keys == null ? sql : List.of(sql, keys);
    }

    public Prepared get(Object key, Supplier<Parsed> parser) {
        Prepared known = entries.get(key);
        if (known != null) {
            return known;
        }
        Prepared fresh = new Prepared(parser.get());
        if (fresh.parsed.sql().length() <= LONGEST) {
            // Each connection keeps the statements that it uses most, so forgetting all of these costs little.
            if (entries.size() >= CAPACITY) {
                entries.clear();
            }
            entries.put(key, fresh);
        }
        return fresh;
    }
}
