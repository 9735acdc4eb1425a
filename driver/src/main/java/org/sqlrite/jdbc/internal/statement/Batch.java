package org.sqlrite.jdbc.internal.statement;

import java.sql.BatchUpdateException;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.util.Arrays;
import org.sqlrite.engine.Command;
import org.sqlrite.engine.Session;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.sql.ast.Change;
import org.sqlrite.engine.value.Value;

/**
 * One execution of a batch, which stops at the first entry that fails.
 *
 * <p>In auto-commit mode, each stretch of row writes shares one transaction, and so one sync. The entries before a
 * failure are committed. Entries that the failure or the commit undoes, in any mode, are left out of the counts that
 * are reported.
 */
final class Batch {
    /** Runs the statements of one entry through {@link #update}. */
    @FunctionalInterface
    interface Entries {
        void run(int entry) throws SQLException;
    }

    private final StatementResults statement;
    private final Session session;
    private final long[] counts;
    private int done;

    /** The first entry that a rollback would undo. */
    private int uncommittedFrom;

    private boolean ownsTransaction;

    Batch(StatementResults statement, int size) {
        this.statement = statement;
        this.session = statement.connection.handle.session;
        this.counts = new long[size];
    }

    static int[] narrow(long[] counts) {
        int[] narrowed = new int[counts.length];
        for (int i = 0; i < counts.length; i++) {
            narrowed[i] = StatementOptions.narrow(counts[i]);
        }
        return narrowed;
    }

    long[] execute(Entries entries) throws SQLException {
        try {
            for (; done < counts.length; done++) {
                statement.cancellation.check();
                entries.run(done);
                if (!session.hasPendingWork()) {
                    uncommittedFrom = done + 1;
                }
            }
            commit(statement.cancellation);
            return counts;
        } catch (SQLException | RuntimeException | VirtualMachineError e) {
            throw failed(statement.connection.failure(e));
        }
    }

    void update(Command command, Value[] parameters) {
        if (!(command.parsed().statement() instanceof Change)) {
            commit(statement.cancellation);
        } else if (!ownsTransaction && counts.length > 1 && session.getAutoCommit()) {
            session.beginBatch();
            ownsTransaction = true;
        }
        counts[done] += statement.update(command, parameters);
    }

    private void commit(Cancellation cancellation) {
        if (!ownsTransaction) {
            return;
        }
        try {
            session.commit(cancellation);
            uncommittedFrom = done;
        } catch (RuntimeException | VirtualMachineError e) {
            forgetUncommitted();
            session.rollback();
            throw e;
        } finally {
            ownsTransaction = false;
            session.setAutoCommit(true);
        }
    }

    private void forgetUncommitted() {
        if (done > uncommittedFrom) {
            done = uncommittedFrom;
            statement.discardKeys();
        }
    }

    /** JDBC wants a timeout thrown as one, so there the counts come second, as its next exception. */
    private SQLException failed(SQLException cause) {
        try {
            if (!session.hasPendingWork()) {
                forgetUncommitted();
            }
            commit(new Cancellation());
        } catch (RuntimeException | VirtualMachineError e) {
            cause.setNextException(statement.connection.failure(e));
        }
        BatchUpdateException failure = new BatchUpdateException(
                cause.getMessage() + " (" + done + " of the batch's " + counts.length + " entries took effect)",
                cause.getSQLState(),
                cause.getErrorCode(),
                Arrays.copyOf(counts, done),
                cause);
        failure.setNextException(cause);
        if (!(cause instanceof SQLTimeoutException)) {
            return failure;
        }
        SQLException timeout =
                new SQLTimeoutException(failure.getMessage(), cause.getSQLState(), cause.getErrorCode(), failure);
        timeout.setNextException(failure);
        return timeout;
    }
}
