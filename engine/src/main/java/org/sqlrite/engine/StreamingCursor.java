package org.sqlrite.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.spill.RowBuffer;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.Transaction;
import org.sqlrite.engine.plan.Field;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** Rows that are computed as they are read, from pages that the cursor holds until its last row or its close. */
final class StreamingCursor implements Cursor {
    private final Session session;
    private final Executable.Reader reader;
    private final PageSource main;
    private final @Nullable PageSource temp;
    private final Row row;
    /** Whether the reader is still this cursor's. */
    private boolean running = true;
    /** Whether the reader is on a row that {@link #next} has not given yet. */
    private boolean ahead;
    /** The remaining rows, once the pages under the reader were about to change. */
    private @Nullable BufferedCursor rest;
    /** What stopped those rows short, to be thrown when they are used up. */
    private @Nullable RuntimeException failure;

    /** Its neighbours in the session's list of running cursors. */
    @Nullable
    StreamingCursor previous;

    @Nullable
    StreamingCursor following;

    StreamingCursor(Session session, Executable.Reader reader, PageSource main, @Nullable PageSource temp) {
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
    public boolean next() {
        if (ahead) {
            ahead = false;
            return true;
        } else if (running) {
            return advance();
        } else if (rest != null && rest.next()) {
            return true;
        } else if (failure != null) {
            throw failure;
        }
        return false;
    }

    private boolean advance() {
        boolean found = false;
        try {
            found = reader.rows.next();
            return found;
        } finally {
            if (!found) {
                finish();
            }
        }
    }

    @Override
    public Value get(int column) {
        return rest == null ? row.get(column) : rest.get(column);
    }

    /** Reads all the remaining rows now. The current row stays current. */
    void setAside() {
        RowBuffer rows = new RowBuffer(session.scratch());
        rest = new BufferedCursor(columns(), rows);
        try {
            do {
                rows.add(row.all(), row.width());
            } while (advance());
        } catch (RuntimeException error) {
            failure = error;
            finish();
        }
        rest.next();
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
            Work.release(main);
            Work.release(temp);
        }
    }
}
