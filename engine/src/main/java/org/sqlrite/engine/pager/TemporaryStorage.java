package org.sqlrite.engine.pager;

import java.util.function.Consumer;
import org.sqlrite.engine.io.DeferredFile;
import org.sqlrite.engine.io.Storage;
import org.sqlrite.engine.io.StorageFile;

/** Storage for a database that nobody else opens and that need not outlive its pager. */
final class TemporaryStorage implements Storage {
    private static final int MEMORY_PER_FILE = 1 << 20;

    private final Storage backing;

    TemporaryStorage(Storage backing) {
        this.backing = backing;
    }

    @Override
    public StorageFile open(String path, Access access, Consumer<String> warnings) {
        return new DeferredFile(backing, MEMORY_PER_FILE);
    }

    @Override
    public boolean exists(String path) {
        return false;
    }

    @Override
    public void delete(String path) {}

    @Override
    public void syncDirectory(String path) {}

    @Override
    public StorageFile temporary() {
        return backing.temporary();
    }

    @Override
    public String identity(String path) {
        return path;
    }
}
