package org.sqlrite.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.sql.parser.LiteralFilter;
import org.sqlrite.engine.sql.parser.LiteralInsert;
import org.sqlrite.engine.sql.parser.Parser;
import org.sqlrite.engine.sql.parser.Template;
import org.sqlrite.engine.value.Dialect;

/** Lets one session's statements that differ only in their literals share a plan, where those could not change it. */
final class SharedShapes {
    private static final int REMEMBERED = 64;

    private final Session session;
    /** The hashes of shapes that were met lately. One that comes only once is not worth planning twice. */
    private final int[] seen = new int[REMEMBERED];

    SharedShapes(Session session) {
        this.session = session;
    }

    /** Null if the statement must be parsed as it is written, which also gives any error its right place. */
    @Nullable
    Command find(String sql, @Nullable List<String> keys) {
        Command insert = insert(sql, keys);
        return insert != null ? insert : filter(sql, keys);
    }

    private @Nullable Command insert(String sql, @Nullable List<String> keys) {
        Template row = LiteralInsert.match(sql);
        try {
            return row == null ? null : new LiteralCommand(prepare(row, keys), row.values());
        } catch (EngineException notPlainAfterAll) {
            return null;
        }
    }

    private @Nullable Command filter(String sql, @Nullable List<String> keys) {
        Template filter = LiteralFilter.match(sql);
        if (filter == null || !wasSeen(filter.sql().hashCode())) {
            return null;
        }
        try {
            Command command = prepare(filter, keys);
            boolean shares = command instanceof PlannedCommand planned
                    && planned.needsNoEstimates()
                    && takesLiteralsAsParameters(session.view.catalog());
            return shares ? new LiteralCommand(command, filter.values()) : null;
        } catch (EngineException notPlainAfterAll) {
            return null;
        }
    }

    private boolean wasSeen(int hash) {
        int slot = (hash ^ hash >>> Short.SIZE) & (REMEMBERED - 1);
        boolean known = seen[slot] == hash;
        seen[slot] = hash;
        return known;
    }

    /** A partial index serves only for a literal, and in the standard dialect a literal's type is checked. */
    private static boolean takesLiteralsAsParameters(Catalog catalog) {
        return catalog.dialect() == Dialect.SQLITE
                && !catalog.main().hasPartialIndex()
                && !catalog.temp().hasPartialIndex();
    }

    private Command prepare(Template template, @Nullable List<String> keys) {
        Command known = session.cached(template.sql(), keys);
        return known != null ? known : session.parse(template.sql(), keys, () -> Parser.parse(template.sql()));
    }
}
