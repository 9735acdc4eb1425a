package org.sqlrite.jdbc.internal.statement;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.sqlrite.engine.Command;
import org.sqlrite.engine.Session;
import org.sqlrite.engine.sql.ast.Span;
import org.sqlrite.engine.sql.parser.Script;
import org.sqlrite.engine.value.Value;
import org.sqlrite.jdbc.internal.Errors;
import org.sqlrite.jdbc.internal.result.ResultMode;
import org.sqlrite.jdbc.internal.result.ResultOwner;

/** A statement that is given its SQL at each execution. */
public final class JdbcStatement extends StatementResults {
    private static final Value[] NO_PARAMETERS = {};

    private List<String> batch = new ArrayList<>();

    /** Receives each statement of a text in turn, so that one may use what an earlier one created. */
    @FunctionalInterface
    private interface Step {
        void take(Command command, boolean last) throws SQLException;
    }

    public JdbcStatement(ResultOwner connection, ResultMode mode) {
        super(connection, mode);
    }

    private void forEach(String sql, GeneratedKeysRequest keys, Wanted wanted, Step step) throws SQLException {
        Session session = connection.handle.session;
        Command known = keys.cached(session, Errors.required(sql, "the SQL"));
        if (known != null) {
            checkFirst(known, wanted);
            step.take(withoutParameters(known), true);
            return;
        }
        CopyCommand copy = CopyCommand.parse(sql);
        if (copy != null) {
            checkFirst(null, wanted);
            copy.run(session, cancellation);
            warnings = Errors.warn(warnings, session.takeWarnings());
            return;
        }
        Span span = Script.next(sql, 0);
        if (span == null) {
            checkFirst(null, wanted);
        }
        for (boolean first = true; span != null; first = false) {
            Span next = Script.next(sql, span.end());
            Command command = keys.prepare(session, sql, span, first && next == null);
            if (first) {
                checkFirst(command, wanted);
            }
            cancellation.check();
            step.take(withoutParameters(command), next == null);
            span = next;
        }
    }

    private static Command withoutParameters(Command command) throws SQLException {
        if (command.parameterCount() > 0) {
            throw Errors.unsetParameter(1);
        }
        return command;
    }

    private void perform(String sql, GeneratedKeysRequest keys, Wanted wanted) throws SQLException {
        begin();
        boolean done = false;
        try {
            forEach(sql, keys, wanted, (command, last) -> run(command, NO_PARAMETERS, wanted, last));
            done = true;
        } finally {
            if (!done) {
                discardResults();
            }
        }
    }

    private boolean execute(String sql, GeneratedKeysRequest keys) throws SQLException {
        return connection.call(session -> {
            perform(sql, keys, Wanted.ANYTHING);
            return hasRows();
        });
    }

    private long executeLargeUpdate(String sql, GeneratedKeysRequest keys) throws SQLException {
        return connection.call(session -> {
            perform(sql, keys, Wanted.COUNT);
            return total();
        });
    }

    @Override
    public ResultSet executeQuery(String sql) throws SQLException {
        return connection.call(session -> {
            perform(sql, GeneratedKeysRequest.NONE, Wanted.ROWS);
            return rows();
        });
    }

    @Override
    public boolean execute(String sql) throws SQLException {
        return execute(sql, GeneratedKeysRequest.NONE);
    }

    @Override
    public boolean execute(String sql, int generatedKeys) throws SQLException {
        return execute(sql, GeneratedKeysRequest.of(generatedKeys));
    }

    @Override
    public boolean execute(String sql, int[] keyColumns) throws SQLException {
        return execute(sql, GeneratedKeysRequest.of(keyColumns));
    }

    @Override
    public boolean execute(String sql, String[] keyColumns) throws SQLException {
        return execute(sql, GeneratedKeysRequest.of(keyColumns));
    }

    @Override
    public int executeUpdate(String sql) throws SQLException {
        return narrow(executeLargeUpdate(sql, GeneratedKeysRequest.NONE));
    }

    @Override
    public int executeUpdate(String sql, int generatedKeys) throws SQLException {
        return narrow(executeLargeUpdate(sql, GeneratedKeysRequest.of(generatedKeys)));
    }

    @Override
    public int executeUpdate(String sql, int[] keyColumns) throws SQLException {
        return narrow(executeLargeUpdate(sql, GeneratedKeysRequest.of(keyColumns)));
    }

    @Override
    public int executeUpdate(String sql, String[] keyColumns) throws SQLException {
        return narrow(executeLargeUpdate(sql, GeneratedKeysRequest.of(keyColumns)));
    }

    @Override
    public long executeLargeUpdate(String sql) throws SQLException {
        return executeLargeUpdate(sql, GeneratedKeysRequest.NONE);
    }

    @Override
    public long executeLargeUpdate(String sql, int generatedKeys) throws SQLException {
        return executeLargeUpdate(sql, GeneratedKeysRequest.of(generatedKeys));
    }

    @Override
    public long executeLargeUpdate(String sql, int[] keyColumns) throws SQLException {
        return executeLargeUpdate(sql, GeneratedKeysRequest.of(keyColumns));
    }

    @Override
    public long executeLargeUpdate(String sql, String[] keyColumns) throws SQLException {
        return executeLargeUpdate(sql, GeneratedKeysRequest.of(keyColumns));
    }

    @Override
    public void addBatch(String sql) throws SQLException {
        connection.run(session -> {
            checkOpen();
            batch.add(Errors.required(sql, "the SQL"));
        });
    }

    @Override
    public void clearBatch() throws SQLException {
        connection.run(session -> {
            checkOpen();
            batch.clear();
        });
    }

    @Override
    public long[] executeLargeBatch() throws SQLException {
        return connection.call(session -> {
            begin();
            List<String> entries = batch;
            batch = new ArrayList<>();
            Batch run = new Batch(this, entries.size());
            return run.execute(entry -> forEach(
                    entries.get(entry),
                    GeneratedKeysRequest.NONE,
                    Wanted.COUNT,
                    (command, last) -> run.update(command, NO_PARAMETERS)));
        });
    }
}
