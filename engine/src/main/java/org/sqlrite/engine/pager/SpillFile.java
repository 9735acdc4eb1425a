package org.sqlrite.engine.pager;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.io.DeferredFile;
import org.sqlrite.engine.io.Storage;
import org.sqlrite.engine.io.StorageFile;

/** Numbered slots for page images, in a temporary file that exists only while it is needed. */
final class SpillFile {
    static final int NO_SLOT = -1;
    private static final int[] NO_SLOTS = {};

    private final Storage storage;
    private final long memoryLimit;
    private volatile @Nullable StorageFile file;
    private int[] freeSlots = NO_SLOTS;
    private int freeCount;
    private int slotCount;

    SpillFile(Storage storage, long memoryLimit) {
        this.storage = storage;
        this.memoryLimit = memoryLimit;
    }

    /** Stores the image in a new slot. */
    int add(byte[] image) {
        int slot = freeCount > 0 ? freeSlots[freeCount - 1] : slotCount;
        write(slot, image);
        if (freeCount > 0) {
            freeCount--;
        } else {
            slotCount++;
        }
        return slot;
    }

    void write(int slot, byte[] image) {
        StorageFile target = file;
        if (target == null) {
            target = new DeferredFile(storage, memoryLimit);
            file = target;
        }
        target.write((long) slot * Page.IMAGE_SIZE, image, 0, Page.IMAGE_SIZE);
    }

    byte[] read(int slot) {
        return read(slot, Page.blank());
    }

    byte[] read(int slot, byte[] image) {
        StorageFile source = file;
        if (source == null || source.read((long) slot * Page.IMAGE_SIZE, image, 0, image.length) < image.length) {
            throw new EngineException(ErrorKind.IO, "a temporary file has lost a page");
        }
        return image;
    }

    void release(int slot) {
        if (slot == NO_SLOT) {
            return;
        }
        if (freeCount == freeSlots.length) {
            freeSlots = Arrays.copyOf(freeSlots, Math.max(16, freeCount * 2));
        }
        freeSlots[freeCount++] = slot;
    }

    boolean isEmpty() {
        return freeCount == slotCount;
    }

    /** Drops every slot and the file. The object can be used again. */
    void clear() {
        StorageFile open = file;
        if (open == null) {
            return;
        }
        file = null;
        freeSlots = NO_SLOTS;
        freeCount = 0;
        slotCount = 0;
        try {
            open.close();
        } catch (EngineException | VirtualMachineError e) {
            // Nothing in the file is wanted any more, and the commit or rollback that got here has succeeded.
        }
    }
}
