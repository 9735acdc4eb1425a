package org.sqlrite.engine.txn;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.lock.ChangeLog;
import org.sqlrite.engine.pager.Transaction;
import org.sqlrite.engine.sql.Identifiers;

/** A transaction's open savepoints, outermost first, kept in step over its main pages, temporary pages, log and locks. */
final class Savepoints {
    private final ConnectionView view;
    private final List<Savepoint> open = new ArrayList<>();
    private @Nullable Transaction main;

    Savepoints(ConnectionView view) {
        this.view = view;
    }

    boolean isEmpty() {
        return open.isEmpty();
    }

    /** The oldest commit that the transaction may have to look back to, now or after a rollback to one of them. */
    long oldestCommit() {
        TransactionLocks locks = view.locks;
        return Math.min(open.isEmpty() ? locks.seen : open.get(0).seen, locks.readEarlier);
    }

    /** Forgets them all, and returns them. */
    List<Savepoint> takeAll() {
        List<Savepoint> taken = List.copyOf(open);
        clear();
        return taken;
    }

    void clear() {
        open.clear();
        main = null;
    }

    /** The main pages have begun to be written. Each savepoint so far stands for their start. */
    void beginMain(Transaction transaction) {
        main = transaction;
        for (int i = 0; i < open.size(); i++) {
            markMain(open.get(i), transaction);
        }
    }

    /** The same for the temporary pages. */
    void beginTemp(Transaction transaction) {
        for (int i = 0; i < open.size(); i++) {
            markTemp(open.get(i), transaction);
        }
    }

    void push(Savepoint savepoint) {
        ChangeLog log = view.locks.log;
        savepoint.logPosition = log == null ? 0 : log.position();
        savepoint.locks = view.locks.owner.mark();
        reopen(savepoint);
        Transaction temp = view.temporary.transaction();
        if (temp != null) {
            markTemp(savepoint, temp);
        }
    }

    /** Opens a savepoint again on other main pages. Its place in the temporary ones stays. */
    void reopen(Savepoint savepoint) {
        open.add(savepoint);
        if (main != null) {
            markMain(savepoint, main);
        }
    }

    private void markMain(Savepoint savepoint, Transaction transaction) {
        savepoint.main = transaction.savepoint();
        savepoint.mainSchema = view.catalog().main();
        savepoint.seen = view.locks.seen;
    }

    private void markTemp(Savepoint savepoint, Transaction transaction) {
        savepoint.temp = transaction.savepoint();
        savepoint.tempSchema = view.catalog().temp();
    }

    /** The newest one with that name. */
    Savepoint find(String name) {
        for (int i = open.size() - 1; i >= 0; i--) {
            String candidate = open.get(i).name;
            if (candidate != null && Identifiers.same(candidate, name)) {
                return open.get(i);
            }
        }
        throw new EngineException(ErrorKind.NO_SUCH_SAVEPOINT, "no such savepoint: " + name);
    }

    boolean contains(Savepoint savepoint) {
        return !open.isEmpty() && open.lastIndexOf(savepoint) >= 0;
    }

    /** How many are open around it. */
    int depthOf(Object savepoint) {
        int depth = open.lastIndexOf(savepoint);
        if (depth < 0) {
            throw new EngineException(
                    ErrorKind.NO_SUCH_SAVEPOINT,
                    "the savepoint was released or rolled back, or is another connection's");
        }
        return depth;
    }

    /** Undoes everything since the savepoint at that depth, which stays. The locks go too, unless they are to be kept. */
    void rollbackTo(int depth, boolean keepsLocks) {
        Savepoint savepoint = open.get(depth);
        open.subList(depth + 1, open.size()).clear();
        ChangeLog log = view.locks.log;
        Transaction temp = view.temporary.transaction();
        if (main != null) {
            main.rollbackTo(savepoint.main);
            view.locks.seen = savepoint.seen;
        }
        if (log != null) {
            log.truncate(savepoint.logPosition);
            if (!keepsLocks) {
                view.locks.table.releaseTo(view.locks.owner, savepoint.locks);
            }
        }
        if (temp != null) {
            temp.rollbackTo(savepoint.temp);
        }
        view.restore(
                main != null ? savepoint.mainSchema : view.catalog().main(),
                temp != null ? savepoint.tempSchema : view.catalog().temp());
    }

    void releaseIfLast(Savepoint savepoint) {
        if (!open.isEmpty() && open.get(open.size() - 1) == savepoint) {
            releaseFrom(open.size() - 1);
        }
    }

    /** Forgets the savepoint at that depth and those after it. */
    void releaseFrom(int depth) {
        Savepoint savepoint = open.get(depth);
        while (open.size() > depth) {
            open.remove(open.size() - 1);
        }
        Transaction temp = view.temporary.transaction();
        if (main != null) {
            main.release(savepoint.main);
        }
        if (temp != null) {
            temp.release(savepoint.temp);
        }
    }
}
