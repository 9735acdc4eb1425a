package org.sqlrite.engine.exec.expr;

import java.time.Instant;
import java.time.ZoneId;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.function.CallContext;
import org.sqlrite.engine.value.Collation;

/**
 * The context of one function call in a statement.
 *
 * @param stored whether the result goes into an index or a generated column
 */
public record CallSite(StatementRun run, Collation collation, boolean stored) implements CallContext {
    @Override
    public Instant now() {
        if (stored) {
            throw EngineException.invalid("the current time cannot be used in an index or a generated column");
        }
        return run.now();
    }

    @Override
    public ZoneId zone() {
        if (stored) {
            throw EngineException.invalid("the local time zone cannot be used in an index or a generated column");
        }
        return run.zone();
    }

    @Override
    public boolean likeHeedsCase() {
        return !stored && run.connection().likeHeedsCase();
    }

    @Override
    public long lastInsertRowid() {
        return run.connection().counters().lastInsertRowid;
    }

    @Override
    public long changes() {
        return run.connection().counters().changes;
    }

    @Override
    public long totalChanges() {
        return run.connection().counters().totalChanges;
    }

    @Override
    public void checkCancelled() {
        run.checkCancelled();
    }
}
