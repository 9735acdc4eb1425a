package org.sqlrite.engine.txn;

import java.util.ArrayList;
import java.util.List;
import org.sqlrite.engine.exec.Cancellation;

/** The open results that read uncommitted pages, and so must be set aside before those pages change. */
public final class ExposedResults {
    private final List<Result> open = new ArrayList<>();

    /** One such result. It leaves the list as it lets go of its pages. */
    public interface Result {
        /** Whether it stays open when its transaction ends. */
        boolean isHeld();

        /** Reads its remaining rows now, unless the statement that waits for this is stopped. */
        void setAside(Cancellation waiting);

        /** Closes it unread. */
        void expire();
    }

    public void add(Result result) {
        open.add(result);
    }

    public void remove(Result result) {
        open.remove(open.lastIndexOf(result));
    }

    void setAside(Cancellation cancellation) {
        while (!open.isEmpty()) {
            open.get(open.size() - 1).setAside(cancellation);
        }
    }

    /** The transaction is about to end: sets aside the results that outlast it, and closes the others. */
    void end(Cancellation cancellation) {
        for (int i = open.size() - 1; i >= 0; i--) {
            if (open.get(i).isHeld()) {
                open.get(i).setAside(cancellation);
            }
        }
        while (!open.isEmpty()) {
            open.get(open.size() - 1).expire();
        }
    }
}
