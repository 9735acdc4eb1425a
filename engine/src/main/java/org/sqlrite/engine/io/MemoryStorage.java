package org.sqlrite.engine.io;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

/** Files on the heap. They live as long as this object, and are not locked since no other process can see them. */
public final class MemoryStorage implements Storage {
    private final Map<String, MemoryFile> files = new ConcurrentHashMap<>();

    @Override
    public StorageFile open(String path, Access access, Consumer<String> warnings) {
        MemoryFile file =
                access == Access.CREATE ? files.computeIfAbsent(path, name -> new MemoryFile()) : files.get(path);
        if (file == null) {
            throw new EngineException(ErrorKind.CANNOT_OPEN, "cannot open '" + path + "': no such file");
        }
        return file;
    }

    @Override
    public boolean exists(String path) {
        return files.containsKey(path);
    }

    @Override
    public void delete(String path) {
        files.remove(path);
    }

    @Override
    public void syncDirectory(String path) {}

    @Override
    public StorageFile temporary() {
        return new MemoryFile();
    }

    @Override
    public String identity(String path) {
        return path;
    }
}
