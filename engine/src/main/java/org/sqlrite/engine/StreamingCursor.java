package org.sqlrite.engine;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.database.CompiledStatement;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.spill.RowBuffer;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.Snapshot;
import org.sqlrite.engine.pager.Transaction;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.txn.ExposedResults;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** Rows that are computed as they are read, from pages that the cursor holds until its last row or its close. */
final class StreamingCursor implements Cursor, ExposedResults.Result {
    private final Session session;
    private final CompiledStatement.Reader reader;
    private final PageSource main;
    private final @Nullable PageSource temp;
    private final Row row;
    /** Whether the reader is still this cursor's. */
    private boolean running = true;
    /** Whether the reader is on a row that {@link #next} has not given yet. */
    private boolean ahead;
    /** The rows that were computed early, because the pages under the reader were about to change. */
    private @Nullable BufferedCursor rest;
    /** What stopped those rows short, to be thrown when they are used up. */
    private @Nullable EngineException failure;

    /** Whether that failure took the current row with it. */
    private boolean rowLost;

    /** How many more rows may be wanted of the reader. */
    private long wanted = Long.MAX_VALUE;

    private boolean held = true;

    /** Its neighbours in the session's list of running cursors. */
    @Nullable
    StreamingCursor previous;

    @Nullable
    StreamingCursor following;

    StreamingCursor(Session session, CompiledStatement.Reader reader, PageSource main, @Nullable PageSource temp) {
        this.session = session;
        this.reader = reader;
        this.main = main;
        this.temp = temp;
        this.row = reader.result;
    }

    /** Finds the first row, so that the statement's errors come from running it rather than from reading it. */
    StreamingCursor start() {
        session.opened(this, isExposed());
        try {
            reader.rows.open();
        } catch (RuntimeException | Error error) {
            finish();
            throw error;
        }
        ahead = advance();
        return this;
    }

    private boolean isExposed() {
        return main instanceof Transaction || temp instanceof Transaction;
    }

    @Override
    public List<Field> columns() {
        return reader.planned.columns();
    }

    @Override
    public void restrict(long mostRows, boolean heldOver) {
        wanted = mostRows - 1;
        held = heldOver;
    }

    @Override
    public boolean isHeld() {
        return held;
    }

    @Override
    public boolean next() {
        if (ahead && !rowLost) {
            ahead = false;
            return true;
        } else if (rest != null && !rowLost && rest.next()) {
            return true;
        } else if (running) {
            dropRest();
            return advance();
        } else if (failure != null) {
            throw failure;
        }
        return false;
    }

    private boolean advance() {
        boolean found = false;
        try {
            found = wanted-- > 0 && reader.rows.next();
            return found;
        } finally {
            if (!found) {
                finish();
            }
        }
    }

    @Override
    public Value get(int column) {
        if (rowLost) {
            throw requireNonNull(failure);
        }
        return rest == null ? row.get(column) : rest.get(column);
    }

    /**
     * The current row stays current, and each row has a fetch's time to itself. If the statement that waits for this is
     * stopped, that is thrown, and this result goes on from where it got to.
     */
    @Override
    public void setAside(Cancellation waiting) {
        Cancellation own = reader.run.cancellation();
        own.holdUp(waiting);
        try {
            if (rest == null) {
                rest = new BufferedCursor(columns(), new RowBuffer(session.scratch()));
                rest.add(row);
            }
            for (own.resume(); !waiting.isStopped() && advance(); own.resume()) {
                rest.add(row);
            }
        } catch (RuntimeException | Error error) {
            finish();
            failure = EngineException.of(error);
        } finally {
            own.holdUp(null);
        }
        restoreRow();
        waiting.check();
    }

    private void restoreRow() {
        if (rest == null || rest.size() == 0) {
            rowLost = true;
            return;
        }
        try {
            rest.reload();
        } catch (RuntimeException | Error error) {
            abandon(EngineException.of(error));
        }
    }

    @Override
    public void expire() {
        abandon(new EngineException(ErrorKind.MISUSE, "the result was closed when its transaction ended"));
    }

    private void abandon(EngineException reason) {
        close();
        failure = reason;
        rowLost = true;
    }

    private void dropRest() {
        if (rest != null) {
            rest.close();
            rest = null;
        }
    }

    @Override
    public BufferedCursor buffer(long most) {
        BufferedCursor all = new BufferedCursor(columns(), new RowBuffer(session.scratch()));
        try {
            all.append(this, most);
        } catch (RuntimeException | Error error) {
            all.close();
            throw error;
        }
        return all;
    }

    @Override
    public void close() {
        ahead = false;
        finish();
        if (rest != null) {
            rest.close();
        }
    }

    private void finish() {
        if (running) {
            running = false;
            session.closed(this, isExposed());
            reader.finish();
            Snapshot.release(main);
            Snapshot.release(temp);
        }
    }
}
