package org.sqlrite.engine.pager;

import org.sqlrite.engine.io.SharedMemory;

/** The right to write, which the members take in turn. It is taken from one that has died, and from no other. */
final class SharedTurn {
    /** What lies past the last commit in the WAL: nothing; something unknown; what a member may have left there. */
    private static final long CLEAN = 1;

    private static final long UNKNOWN = 0;
    private static final long ABANDONED = 2;
    /** Commits after invalid data, which must be copied aside before they are cut off. */
    private static final long PRECIOUS = 3;
    /** A waiter that has not looked for this long, as under a debugger, loses its place. */
    private static final long PLACE_KEPT_MILLIS = 50;

    private final Members members;
    private final SharedMemory memory;

    SharedTurn(Members members) {
        this.members = members;
        this.memory = members.memory;
    }

    /** Whether another process is waiting, and so comes before anything new in this one. */
    boolean isAwaited() {
        long next = memory.get(Cells.NEXT);
        if (next == 0 || next == members.ticket) {
            return false;
        } else if (Math.abs(System.currentTimeMillis() - memory.get(Cells.NEXT_LOOKED)) < PLACE_KEPT_MILLIS) {
            return true;
        }
        memory.replace(Cells.NEXT, next, 0);
        return false;
    }

    /** Takes the turn, or else the place after its holder if that is free. */
    boolean tryTake() {
        if (isAwaited()) {
            return false;
        }
        long holder = memory.get(Cells.TURN);
        if ((holder == 0 || !members.isAlive(holder)) && memory.replace(Cells.TURN, holder, members.ticket)) {
            if (holder != 0 && !isTailPrecious()) {
                memory.set(Cells.TAIL, ABANDONED);
            }
            stopWaiting();
            return true;
        }
        memory.set(Cells.NEXT_LOOKED, System.currentTimeMillis());
        memory.replace(Cells.NEXT, 0, members.ticket);
        return false;
    }

    void stopWaiting() {
        if (memory.get(Cells.NEXT) == members.ticket) {
            memory.replace(Cells.NEXT, members.ticket, 0);
        }
    }

    /** Whether no other process has had the turn since this one last {@linkplain #becomeLastWriter did}. */
    boolean isLastWriter() {
        return memory.get(Cells.LAST_WRITER) == members.ticket;
    }

    void becomeLastWriter() {
        memory.set(Cells.LAST_WRITER, members.ticket);
    }

    boolean isTailClean() {
        return memory.get(Cells.TAIL) == CLEAN;
    }

    /** Whether the files must be just as the cells say, since no other member is or was writing them. */
    boolean isQuiet() {
        long holder = memory.get(Cells.TURN);
        return (holder == 0 || holder == members.ticket) && memory.get(Cells.TAIL) != ABANDONED;
    }

    /** Call after a recovery. */
    void noteTail(boolean precious) {
        memory.set(Cells.TAIL, precious ? PRECIOUS : UNKNOWN);
    }

    boolean isTailPrecious() {
        return memory.get(Cells.TAIL) == PRECIOUS;
    }

    void release(boolean tailIsClean) {
        if (tailIsClean != isTailClean()) {
            memory.set(Cells.TAIL, tailIsClean ? CLEAN : ABANDONED);
        }
        memory.replace(Cells.TURN, members.ticket, 0);
    }
}
