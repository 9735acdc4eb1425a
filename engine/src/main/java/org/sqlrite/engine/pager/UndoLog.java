package org.sqlrite.engine.pager;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.io.Reservation;

/**
 * What pages held before they were first changed under each open savepoint. A savepoint is a position in the log.
 *
 * <p>Records and their buffers are reused, and readers never see those buffers, so a savepoint around a small
 * statement costs one copy per page and no allocation. The oldest images spill when there are too many.
 */
final class UndoLog {
    private static final int SPARE_BUFFERS = 32;
    private static final int FREE_RESIDENT = 8;

    private final DirtyTable table;
    private final SpillFile spill;
    private final Reservation memory;
    private final List<Before> records = new ArrayList<>();
    private final ArrayDeque<byte[]> spare = new ArrayDeque<>();
    private int size;
    private int resident;
    /** No record before this one has its image in memory. */
    private int firstResident;

    /** With neither image nor slot, the transaction had not changed the page. */
    private static final class Before {
        DirtyPage entry;
        byte @Nullable [] image;
        int slot;
        int previousIndex;

        Before(DirtyPage entry) {
            this.entry = entry;
        }
    }

    UndoLog(DirtyTable table, SpillFile spill, int maxResident) {
        this.table = table;
        this.spill = spill;
        this.memory = Reservation.small((long) Math.max(SPARE_BUFFERS, maxResident) * Page.SIZE)
                .atLeast((long) FREE_RESIDENT * Page.SIZE);
    }

    int size() {
        return size;
    }

    /** Records that the page had no changes. */
    void recordClean(DirtyPage entry) {
        append(entry, null);
    }

    void record(DirtyPage entry, byte[] image) {
        while (!memory.covers((resident + 1L) * Page.SIZE)) {
            Before oldest = records.get(firstResident);
            if (oldest.image != null) {
                oldest.slot = spill.add(oldest.image);
                dropImage(oldest);
            }
            firstResident++;
        }
        byte[] copy = spare.pollLast();
        if (copy == null) {
            copy = Page.blank();
        }
        System.arraycopy(image, 0, copy, 0, Page.IMAGE_SIZE);
        append(entry, copy);
        resident++;
    }

    private void append(DirtyPage entry, byte @Nullable [] image) {
        if (size == records.size()) {
            records.add(new Before(entry));
        }
        Before record = records.get(size);
        record.entry = entry;
        record.image = image;
        record.slot = SpillFile.NO_SLOT;
        record.previousIndex = entry.undoIndex;
        entry.undoIndex = size++;
    }

    private void dropImage(Before record) {
        if (record.image != null) {
            if (spare.size() < SPARE_BUFFERS) {
                spare.add(record.image);
            }
            record.image = null;
            resident--;
        }
    }

    /** Undoes every change recorded from {@code start} on. */
    void rollBack(int start) {
        while (size > start) {
            Before record = records.get(--size);
            record.entry.undoIndex = record.previousIndex;
            if (record.image == null && record.slot == SpillFile.NO_SLOT) {
                table.remove(record.entry);
            } else {
                table.restore(record.entry, record.image, record.slot);
                resident -= record.image == null ? 0 : 1;
                record.image = null;
            }
        }
        firstResident = Math.min(firstResident, start);
    }

    /**
     * Ends the innermost savepoint, which begins at {@code start}. The one around it inherits the records of pages
     * that it has none for.
     *
     * @param outerStart where that one begins, or -1 if there is none
     */
    void release(int start, int outerStart) {
        int kept = start;
        for (int i = start; i < size; i++) {
            Before record = records.get(i);
            if (record.previousIndex >= outerStart) {
                record.entry.undoIndex = record.previousIndex;
                dropImage(record);
                spill.release(record.slot);
            } else {
                record.entry.undoIndex = kept;
                Collections.swap(records, i, kept++);
            }
        }
        size = kept;
        firstResident = Math.min(firstResident, start);
    }

    void clear() {
        records.clear();
        spare.clear();
        memory.release();
        size = 0;
    }
}
