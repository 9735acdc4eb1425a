package org.sqlrite.engine.pager;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.io.Refusals;
import org.sqlrite.engine.io.SharedMemory;
import org.sqlrite.engine.io.Storage;

/**
 * Chooses how a process has a database open: as a member, through the {@code -shm} file, or alone under its own locks.
 *
 * <pre>
 * a writer, or a guest    a member; alone where there can be no shared file
 * mode=ro, not a guest    a member if guests are there; else alone, under shared locks that let other readers in
 * </pre>
 */
final class Opening {
    static final String OUTSIDER =
            "that process does not share it: it has mode=ro, is the Rust engine or an older release, or has the file open"
                    + " under another name or without this -shm file";

    private static final int ATTEMPTS_AFTER_DEATH = 200;
    private static final long PAUSE_NANOS = 10_000_000;

    private final Storage storage;
    private final String path;
    private final Pager.Mode mode;
    private final int newFileVersion;
    private final boolean guest;
    private final List<String> obstacles = new ArrayList<>();

    Opening(Storage storage, String path, Pager.Mode mode, int newFileVersion, boolean guest) {
        this.storage = storage;
        this.path = path;
        this.mode = mode;
        this.newFileVersion = newFileVersion;
        this.guest = guest;
    }

    static Members.Role role(boolean guest, boolean readOnly) {
        return guest ? Members.Role.GUEST : readOnly ? Members.Role.READER : Members.Role.OWNER;
    }

    Pager open() {
        boolean readOnly = mode == Pager.Mode.READ_ONLY;
        if ((mode != Pager.Mode.CREATE && !storage.exists(path))
                || (readOnly && !guest && !storage.exists(storage.identity(path) + "-shm"))) {
            return alone();
        }
        Members members = join();
        if (members == null) {
            return unshared();
        } else if (members.isFirst && readOnly && !guest) {
            members.leave();
            return alone();
        }
        Pager pager;
        try {
            pager = openAs(members);
        } catch (RuntimeException | Error failure) {
            members.leave();
            if (!(failure instanceof EngineException refusal) || refusal.kind() != ErrorKind.LOCKED) {
                throw failure;
            } else if (readOnly) {
                obstacles.add(OUTSIDER);
                return unshared();
            }
            throw guest ? Refusals.notShared(refusal, OUTSIDER) : refusal;
        }
        if (pager.isUnborn()) {
            pager.close();
            return alone();
        }
        members.memory.admitOthers();
        return pager;
    }

    private Pager openAs(Members members) {
        Storage.Access access = members.isFirst ? Storage.Access.READ_WRITE : Storage.Access.UNLOCKED;
        for (int attempt = 1; ; attempt++) {
            try {
                return new Pager(new DatabaseFiles(storage, path, mode, access), members, newFileVersion);
            } catch (EngineException refusal) {
                if (refusal.kind() != ErrorKind.LOCKED || !members.followsDeath || attempt == ATTEMPTS_AFTER_DEATH) {
                    throw refusal;
                }
                SharedMemory.pause(PAUSE_NANOS);
            }
        }
    }

    /** Null where the database cannot be shared. */
    @Nullable
    Members join() {
        if (storage.isWriteProtected(path) || storage.isWriteProtected(storage.identity(path) + "-wal")) {
            obstacles.add("this user cannot write the file");
            return null;
        }
        for (int attempt = 0; attempt < 2; attempt++) {
            SharedMemory memory = storage.share(path, mode == Pager.Mode.CREATE, obstacles::add);
            Members members =
                    memory == null ? null : Members.join(memory, path, role(guest, mode == Pager.Mode.READ_ONLY));
            if (memory == null || members != null) {
                return members;
            }
        }
        obstacles.add("its -shm file is of another file, and cannot be removed");
        return null;
    }

    private Pager unshared() {
        try {
            return alone();
        } catch (EngineException refusal) {
            throw guest && !obstacles.isEmpty() ? Refusals.notShared(refusal, obstacles.get(0)) : refusal;
        }
    }

    Pager alone() {
        Storage.Access access = switch (mode) {
            case READ_ONLY, SALVAGE -> Storage.Access.READ_ONLY;
            case READ_WRITE -> Storage.Access.READ_WRITE;
            case CREATE -> Storage.Access.CREATE;
        };
        return new Pager(new DatabaseFiles(storage, path, mode, access), null, newFileVersion);
    }
}
