package org.sqlrite.jdbc;

import java.sql.BatchUpdateException;
import java.sql.SQLException;
import java.util.Arrays;
import org.sqlrite.engine.Command;
import org.sqlrite.engine.Session;
import org.sqlrite.engine.sql.Change;
import org.sqlrite.engine.value.Value;

/**
 * One execution of a batch, which stops at the first entry that fails.
 *
 * <p>In auto-commit mode, each stretch of row writes shares one transaction, and so one sync. The entries before a
 * failure are committed. If the failure or the commit undoes them, they are left out of the counts that are reported.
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

    /** The first entry of the transaction that this batch opened, or -1. */
    private int uncommittedFrom = -1;

    Batch(StatementResults statement, int size) {
        this.statement = statement;
        this.session = statement.connection.link.session;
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
            }
            commit();
            return counts;
        } catch (SQLException | RuntimeException | VirtualMachineError e) {
            throw failed(statement.connection.failure(e));
        }
    }

    void update(Command command, Value[] parameters) {
        if (!(command.parsed().statement() instanceof Change)) {
            commit();
        } else if (uncommittedFrom < 0 && counts.length > 1 && session.getAutoCommit()) {
            session.setAutoCommit(false);
            uncommittedFrom = done;
        }
        counts[done] += statement.update(command, parameters);
    }

    private void commit() {
        if (uncommittedFrom < 0) {
            return;
        }
        try {
            session.commit();
        } catch (RuntimeException | VirtualMachineError e) {
            forgetUncommitted();
            session.rollback();
            throw e;
        } finally {
            uncommittedFrom = -1;
            session.setAutoCommit(true);
        }
    }

    private void forgetUncommitted() {
        if (done > uncommittedFrom) {
            done = uncommittedFrom;
            statement.discardKeys();
        }
    }

    private BatchUpdateException failed(SQLException cause) {
        try {
            if (uncommittedFrom >= 0 && !session.hasPendingWork()) {
                forgetUncommitted();
            }
            commit();
        } catch (RuntimeException e) {
            cause.setNextException(statement.connection.failure(e));
        }
        BatchUpdateException failure = new BatchUpdateException(
                cause.getMessage() + " (" + done + " of the batch's " + counts.length + " entries took effect)",
                cause.getSQLState(),
                cause.getErrorCode(),
                Arrays.copyOf(counts, done),
                cause);
        failure.setNextException(cause);
        return failure;
    }
}
