package org.sqlrite.engine.exec.write;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.TableDefinition;
import org.sqlrite.engine.catalog.Trigger;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.ConstraintViolation;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.sql.ast.OnConflict;

/** What a statement shares with the triggers and foreign-key actions that it sets off. It is kept from run to run. */
public final class WriteContext {
    private static final int NESTED_ACTIONS = 12;

    final WritableDatabase database;
    final StatementRun run;
    /** The foreign keys to check again when the statement ends. */
    final PendingForeignKeyChecks immediate;
    /** The triggers that are running, outermost first. */
    final List<Trigger> running = new ArrayList<>();

    /** Whether the statement inserts a row because it found none with that key, as MERGE does. */
    boolean insertsIfAbsent;

    private final Map<List<Object>, ForeignKeyLink> links = new HashMap<>();
    private final Deque<Runnable> actions = new ArrayDeque<>();
    private int acting;

    public WriteContext(WritableDatabase database, StatementRun run) {
        this.database = database;
        this.run = run;
        this.immediate = new PendingForeignKeyChecks(database.scratch());
    }

    ForeignKeyLink link(Table child, TableDefinition.ForeignKey key) {
        return links.computeIfAbsent(
                List.of(child.temporary(), child.name(), key.name()), id -> new ForeignKeyLink(this, child, key));
    }

    /**
     * Runs a foreign-key action. Those that it sets off run inside it, as in SQLite, but only so deep: past that they
     * wait their turn, so a long cascade needs no deep stack.
     */
    void act(Runnable action) {
        if (acting == NESTED_ACTIONS) {
            actions.add(action);
            return;
        }
        acting++;
        try {
            for (Runnable next = action; next != null; next = actions.poll()) {
                next.run();
            }
        } catch (ConstraintViolation failure) {
            // FAIL would keep the parent's change without all that must follow from it.
            throw ConstraintViolation.policyOf(failure) != OnConflict.FAIL
                    ? failure
                    : new ConstraintViolation(
                            OnConflict.ABORT,
                            ErrorKind.FOREIGN_KEY,
                            "FOREIGN KEY constraint failed: its action was stopped by: " + failure.getMessage());
        } finally {
            acting--;
            actions.clear();
        }
    }

    /** Checks the foreign keys that the statement left in doubt. */
    public void finish() {
        immediate.verify(this);
    }

    /** Ends a run, whether or not it succeeded. */
    public void end() {
        immediate.clear();
        running.clear();
    }
}
