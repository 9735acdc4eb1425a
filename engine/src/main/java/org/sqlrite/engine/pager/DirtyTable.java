package org.sqlrite.engine.pager;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.io.Reservation;

/** The changed pages of a transaction, of which a bounded number are in memory, chosen by second chance. */
final class DirtyTable {
    static final int MIN_RESIDENT = 2 * PageStore.EDIT_WINDOW;

    /** The pages that it may keep when the budget has nothing left. */
    private static final int FREE_RESIDENT = 16;

    private static final @Nullable DirtyPage[] NO_BUCKETS = new DirtyPage[1];

    private final SpillFile spill;
    private final Reservation memory;
    private final ArrayDeque<DirtyPage> resident = new ArrayDeque<>();
    /** Readers share a table that is no longer written, but loading a page still changes it. */
    private final ReentrantLock loading = new ReentrantLock();

    private @Nullable DirtyPage[] buckets = new DirtyPage[16];
    private int size;
    private int edits;

    DirtyTable(SpillFile spill, Reservation memory) {
        this.spill = spill;
        this.memory = memory.atLeast((long) FREE_RESIDENT * Page.SIZE);
    }

    @Nullable
    DirtyPage find(int page) {
        DirtyPage entry = buckets[page & (buckets.length - 1)];
        while (entry != null && entry.page != page) {
            entry = entry.nextInBucket;
        }
        return entry;
    }

    byte[] image(DirtyPage entry) {
        byte[] image = entry.image;
        if (image == null) {
            return load(entry);
        }
        if (!entry.referenced) {
            entry.referenced = true;
        }
        return image;
    }

    private byte[] load(DirtyPage entry) {
        loading.lock();
        try {
            byte[] image = entry.image;
            if (image == null) {
                makeRoom();
                image = spill.read(entry.slot);
                entry.unsaved = false;
                setImage(entry, image);
            }
            return image;
        } finally {
            loading.unlock();
        }
    }

    /** The contents, without keeping them in memory if they are not there. */
    byte[] peek(DirtyPage entry) {
        byte[] image = entry.image;
        return image != null ? image : spill.read(entry.slot);
    }

    /** Notes that the caller is about to write to the entry's image. */
    void touch(DirtyPage entry) {
        entry.unsaved = true;
        entry.editedAt = ++edits;
    }

    DirtyPage add(int page, byte[] image) {
        makeRoom();
        if (size == buckets.length) {
            @Nullable DirtyPage[] old = buckets;
            buckets = new DirtyPage[size * 2];
            for (DirtyPage head : old) {
                for (DirtyPage entry = head; entry != null; ) {
                    DirtyPage next = entry.nextInBucket;
                    link(entry);
                    entry = next;
                }
            }
        }
        DirtyPage entry = new DirtyPage(page);
        link(entry);
        size++;
        setImage(entry, image);
        return entry;
    }

    private void link(DirtyPage entry) {
        int bucket = entry.page & (buckets.length - 1);
        entry.nextInBucket = buckets[bucket];
        buckets[bucket] = entry;
    }

    void setImage(DirtyPage entry, byte[] image) {
        entry.image = image;
        if (!entry.queued) {
            resident.add(entry);
            entry.queued = true;
        }
    }

    /** Puts back earlier contents, given as an image or else as a slot, with no I/O that could fail. */
    void restore(DirtyPage entry, byte @Nullable [] image, int slot) {
        if (image != null) {
            entry.unsaved = true;
            setImage(entry, image);
        } else {
            spill.release(entry.slot);
            entry.slot = slot;
            entry.image = null;
        }
    }

    void remove(DirtyPage entry) {
        int bucket = entry.page & (buckets.length - 1);
        DirtyPage before = buckets[bucket];
        if (before == entry) {
            buckets[bucket] = entry.nextInBucket;
        } else {
            while (requireNonNull(before).nextInBucket != entry) {
                before = before.nextInBucket;
            }
            before.nextInBucket = entry.nextInBucket;
        }
        size--;
        restore(entry, null, SpillFile.NO_SLOT);
    }

    /** Spills until one more image fits, not counting those that may still be written to. If that fails, nothing is lost. */
    void makeRoom() {
        for (int writable = 0; !memory.covers((resident.size() - writable + 1L) * Page.SIZE); ) {
            DirtyPage entry = resident.element();
            byte[] image = entry.image;
            int age = edits - entry.editedAt;
            boolean inWindow = age >= 0 && age < PageStore.EDIT_WINDOW;
            if (image != null && (entry.referenced || inWindow)) {
                writable += inWindow ? 1 : 0;
                entry.referenced = false;
                resident.add(resident.remove());
                continue;
            }
            if (image != null && entry.unsaved) {
                if (entry.slot == SpillFile.NO_SLOT) {
                    entry.slot = spill.add(image);
                } else {
                    spill.write(entry.slot, image);
                }
            }
            entry.image = null;
            entry.queued = false;
            resident.remove();
        }
    }

    boolean isEmpty() {
        return size == 0;
    }

    /** The changed pages below {@code limit}, ascending. */
    int[] pagesBelow(int limit) {
        int[] pages = new int[size];
        int count = 0;
        for (DirtyPage head : buckets) {
            for (DirtyPage entry = head; entry != null; entry = entry.nextInBucket) {
                if (entry.page < limit) {
                    pages[count++] = entry.page;
                }
            }
        }
        Arrays.sort(pages, 0, count);
        return count == size ? pages : Arrays.copyOf(pages, count);
    }

    void clear() {
        // A rollback must work on a full heap, so this allocates nothing.
        buckets = NO_BUCKETS;
        size = 0;
        resident.clear();
        memory.release();
    }
}
