package org.sqlrite.engine.txn;

import java.util.function.Function;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.StatementRun;

/**
 * A small transaction beside a connection's own, which commits at once and outlives that one's rollback. It waits for no
 * transaction of this process unless that one has locked the same rows, and fails at once if that is the caller's.
 */
public final class SideTransaction {
    private SideTransaction() {}

    /**
     * Runs ordinary row writes on the newest commit, and commits them. The action may be run more than once, so it should
     * have no other effect. The run that it is given has a {@link ConnectionView} of its own as its connection.
     */
    public static <T> T run(ConnectionView view, Cancellation cancellation, Function<StatementRun, T> action) {
        TransactionControl side = new TransactionControl(view.sibling());
        side.side = true;
        side.use(view.locks.owner.statement());
        return side.write(
                TransactionControl.Reach.ROWS,
                cancellation,
                (main, temp) -> action.apply(new StatementRun(side.view)
                        .begin(main, temp, cancellation)
                        .writing()));
    }
}
