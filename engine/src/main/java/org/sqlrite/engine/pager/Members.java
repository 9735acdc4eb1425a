package org.sqlrite.engine.pager;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.io.Refusals;
import org.sqlrite.engine.io.SharedMemory;

/**
 * The processes that have one database open, each with a slot in the shared file, and their open snapshots.
 *
 * <p>A member is alive while it holds its slot's lock, or has lost that by copying the file and still has it open.
 *
 * <p>A reader adds to one of its slot's two counts before it looks for new commits. To learn that nobody reads anything
 * older than the newest commit, a checkpoint sends new readers to the other count and waits for the first to drain. So a
 * process whose readers always overlap holds nothing back.
 */
final class Members {
    /** At most one process is an owner, and then none is a reader. Any number may be guests. */
    enum Role {
        GUEST(1),
        READER(2),
        OWNER(3);

        final int code;

        Role(int code) {
            this.code = code;
        }
    }

    private static final long MAGIC = 0x01_4D48_5352_4C51L;
    private static final int SLOTS = (SharedMemory.CELLS - Cells.FIRST_SLOT) / Cells.SLOT_CELLS;
    private static final int SLOT_BITS = 8;
    private static final long PAUSE_NANOS = 100_000;

    final SharedMemory memory;
    final long ticket;
    /** Whether nobody else was there, so that this process must recover the files and start the cells. */
    final boolean isFirst;

    /** Whether the last holder of the locks died. The system may take a moment longer to drop those than its slot's. */
    final boolean followsDeath;

    private final String path;
    private final int slot;
    private final int readers;
    private Role role = Role.GUEST;

    /**
     * Joins, and keeps the door until {@link SharedMemory#admitOthers} or {@link #leave}. If it throws, it has left.
     *
     * @return null if the members had open a file that is no longer at the path. They have been told, and the shared file
     *     has been removed, so that a new one can be started.
     */
    static @Nullable Members join(SharedMemory memory, String path, Role role) {
        if (memory.get(Cells.MAGIC) == MAGIC
                && memory.get(Cells.OWN_KEY) == memory.ownKey()
                && memory.get(Cells.DATABASE_KEY) != memory.databaseKey()) {
            memory.set(Cells.MAGIC, 0);
            memory.set(Cells.PROGRESS, 0);
            memory.close(true);
            return null;
        }
        Members members = null;
        try {
            members = new Members(memory, path);
            members.become(role);
            return members;
        } catch (RuntimeException | Error refused) {
            if (members != null) {
                members.leave();
            } else {
                memory.close(false);
            }
            throw refused;
        }
    }

    private Members(SharedMemory memory, String path) {
        this.memory = memory;
        this.path = path;
        boolean valid = memory.get(Cells.MAGIC) == MAGIC && memory.get(Cells.OWN_KEY) == memory.ownKey();
        boolean anybody = memory.isHeld(0, SLOTS);
        for (int each = 0; valid && !anybody && each < slotsUsed(); each++) {
            anybody = isTaken(each);
        }
        isFirst = !anybody;
        followsDeath = isFirst && valid && memory.get(Cells.LOCK_HOLDER) != 0;
        if (isFirst) {
            for (int cell = 0; cell < SharedMemory.CELLS; cell++) {
                memory.set(cell, 0);
            }
        } else if (!valid) {
            throw inUse("by another process, whose -shm file is damaged or from another release");
        }
        slot = freeSlot();
        readers = cell(slot, Cells.READERS);
        ticket = memory.add(Cells.TICKETS_GIVEN, 1) << SLOT_BITS | slot;
        memory.set(cell(slot, Cells.TICKET), 0);
        memory.set(readers, 0);
        memory.set(readers + 1, 0);
        memory.set(cell(slot, Cells.PROCESS_ID), memory.processId());
        memory.set(cell(slot, Cells.PROCESS_START), memory.processStart());
        memory.set(cell(slot, Cells.ROLE), role.code);
        memory.set(Cells.SLOTS_USED, Math.max(slotsUsed(), slot + 1));
        memory.set(cell(slot, Cells.TICKET), ticket);
        memory.set(Cells.DATABASE_KEY, memory.databaseKey());
        memory.set(Cells.OWN_KEY, memory.ownKey());
        memory.set(Cells.MAGIC, MAGIC);
    }

    private EngineException inUse(String how) {
        return new EngineException(ErrorKind.LOCKED, "database '" + path + "' is in use " + how);
    }

    private static int cell(int slot, int field) {
        return Cells.FIRST_SLOT + slot * Cells.SLOT_CELLS + field;
    }

    private int slotsUsed() {
        return (int) Math.min(SLOTS, memory.get(Cells.SLOTS_USED));
    }

    private int freeSlot() {
        for (int each = 0; each < SLOTS; each++) {
            if (!isTaken(each) && memory.tryHold(each)) {
                return each;
            }
        }
        throw inUse("by " + SLOTS + " other processes, which is the most that can share it");
    }

    /** Whether a living process has that slot, which must not be this one's. */
    private boolean isTaken(int other) {
        return memory.get(cell(other, Cells.TICKET)) != 0
                && (memory.isHeld(other, 1)
                        || memory.isOpenIn(
                                memory.get(cell(other, Cells.PROCESS_ID)),
                                memory.get(cell(other, Cells.PROCESS_START))));
    }

    boolean isAlive(long member) {
        int other = (int) member & ((1 << SLOT_BITS) - 1);
        return member == ticket
                || (member != 0
                        && other < SLOTS
                        && other != slot
                        && memory.get(cell(other, Cells.TICKET)) == member
                        && isTaken(other));
    }

    /** Whether the file is still the one that this process joined through, with its slot as it was. */
    boolean isIntact() {
        return memory.get(Cells.MAGIC) == MAGIC && memory.get(cell(slot, Cells.TICKET)) == ticket;
    }

    boolean has(Role wanted) {
        return role.code >= wanted.code;
    }

    /** Takes on a higher role, or throws. The caller holds the door. */
    void become(Role wanted) {
        for (int other = 0; wanted != Role.GUEST && other < slotsUsed(); other++) {
            long theirs = memory.get(cell(other, Cells.ROLE));
            boolean excludes = theirs == Role.OWNER.code || (theirs == Role.READER.code && wanted == Role.OWNER);
            if (other != slot && excludes && isTaken(other)) {

                throw Refusals.inUse(path, wanted == Role.READER);
            }
        }
        role = wanted;
        memory.set(cell(slot, Cells.ROLE), wanted.code);
    }

    /** Counts a snapshot that is about to be taken, and returns what {@link #countRead} knows it by. */
    int beginRead() {
        int side = (int) memory.get(Cells.PHASE) & 1;
        countRead(side, 1);
        return side;
    }

    void countRead(int side, int change) {
        memory.add(readers + side, change);
    }

    /** Waits until each snapshot in another process is of the newest commit. Only for the holder of the turn. */
    boolean awaitReaders(long patienceNanos) {
        long deadline = System.nanoTime() + patienceNanos;
        int side = (int) memory.get(Cells.PHASE) & 1;
        if (!drains(1 - side, deadline)) {
            return false;
        }
        memory.set(Cells.PHASE, 1 - side);
        return drains(side, deadline);
    }

    private boolean drains(int side, long deadline) {
        for (int other = 0; other < slotsUsed(); other++) {
            while (other != slot && memory.get(cell(other, Cells.READERS) + side) != 0 && isTaken(other)) {
                if (System.nanoTime() - deadline >= 0) {
                    return false;
                }
                SharedMemory.pause(PAUSE_NANOS);
            }
        }
        return true;
    }

    List<OtherProcess> others() {
        List<OtherProcess> found = new ArrayList<>();
        for (int other = 0; other < slotsUsed(); other++) {
            if (other != slot && isTaken(other)) {
                int counts = cell(other, Cells.READERS);
                found.add(new OtherProcess(
                        memory.get(cell(other, Cells.PROCESS_ID)),
                        memory.get(counts) != 0 || memory.get(counts + 1) != 0,
                        memory.get(Cells.TURN) == memory.get(cell(other, Cells.TICKET))));
            }
        }
        return found;
    }

    /** Asks the locks as well as the cells, which may be damaged. */
    boolean isAlone() {
        return (slot == 0 || !memory.isHeld(0, slot))
                && (slot == SLOTS - 1 || !memory.isHeld(slot + 1, SLOTS - slot - 1))
                && others().isEmpty();
    }

    /** The last to leave removes the file. */
    void leave() {
        boolean last = false;
        try {
            last = memory.enter() && isAlone();
            memory.set(cell(slot, Cells.TICKET), 0);
        } finally {
            memory.close(last);
        }
    }
}
