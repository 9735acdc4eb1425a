package org.sqlrite.engine.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.io.Storage.Access;

class DiskStorageTest {
    private static final Path FLOCK = Path.of("/usr/bin/flock");

    private final Storage storage = new DiskStorage(true);

    @TempDir
    Path directory;

    private String path() {
        return directory.resolve("db").toString();
    }

    private StorageFile open(Access access) {
        return storage.open(path(), access, warning -> fail(warning));
    }

    private boolean flockSucceeds(String kind) throws Exception {
        return new ProcessBuilder(FLOCK.toString(), "-n", kind, path(), "true")
                        .start()
                        .waitFor()
                == 0;
    }

    @Test
    void diskMemoryAndDeferredFilesBehaveAlike() {
        Random random = new Random(1);
        try (StorageFile disk = open(Access.CREATE);
                StorageFile deferred = new DeferredFile(storage, 60_000)) {
            List<StorageFile> files = List.of(disk, new MemoryFile(), deferred);
            for (int step = 0; step < 500; step++) {
                int position = random.nextInt(1 + step * 200);
                byte[] bytes = new byte[1 + random.nextInt(20_000)];
                random.nextBytes(bytes);
                for (StorageFile file : files) {
                    if (step % 3 == 0) {
                        file.truncate(position);
                    } else {
                        file.write(position, bytes, 0, bytes.length);
                    }
                    byte[] expected = new byte[40_000];
                    byte[] actual = new byte[40_000];
                    assertEquals(
                            disk.read(position / 2, expected, 1, 39_999), file.read(position / 2, actual, 1, 39_999));
                    assertArrayEquals(expected, actual);
                }
            }
        }
    }

    @Test
    void anInterruptStopsNoCallAndStaysSet() {
        Thread.currentThread().interrupt();
        try (StorageFile file = open(Access.CREATE)) {
            file.write(0, new byte[] {1, 2, 3}, 0, 3);
            file.truncate(2);
            file.sync();
            storage.syncDirectory(path());
            assertEquals(2, file.read(0, new byte[3], 0, 3));
        } finally {
            assertTrue(Thread.interrupted());
        }
    }

    @Test
    void aMissingFileOrADirectoryCannotBeOpened() {
        assertEquals(
                ErrorKind.CANNOT_OPEN,
                assertThrows(EngineException.class, () -> open(Access.READ_WRITE))
                        .kind());
        assertFalse(storage.exists(path()));
        EngineException e = assertThrows(
                EngineException.class, () -> storage.open(directory.toString(), Access.CREATE, warning -> {}));
        assertEquals(ErrorKind.CANNOT_OPEN, e.kind());
    }

    @Test
    @EnabledOnOs({OS.LINUX, OS.MAC})
    void everyNameOfAFileHasOneIdentity() throws IOException {
        Path link = Files.createSymbolicLink(directory.resolve("link"), Path.of("db"));
        String identity = storage.identity(path());
        assertEquals(identity, storage.identity(link.toString()));
        assertEquals(
                identity,
                storage.identity(
                        Path.of("").toAbsolutePath().relativize(Path.of(path())).toString()));
        try (StorageFile file = open(Access.CREATE)) {
            assertEquals(0, file.size());
            Path hard = Files.createLink(directory.resolve("hard"), Path.of(path()));
            for (String name : List.of(path(), link.toString(), hard.toString())) {
                assertEquals(identity, storage.identity(name));
            }
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void flockSeesOurLocks() throws Exception {
        assumeTrue(Files.exists(FLOCK));
        StorageFile writer = open(Access.CREATE);
        assertFalse(flockSucceeds("-s"));
        writer.close();
        StorageFile reader = open(Access.READ_ONLY);
        assertTrue(flockSucceeds("-s"));
        assertFalse(flockSucceeds("-x"));
        reader.close();
        assertTrue(flockSucceeds("-x"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"-x", "-s"})
    @EnabledOnOs(OS.LINUX)
    void weSeeTheLocksOfFlock(String kind) throws Exception {
        assumeTrue(Files.exists(FLOCK));
        Process holder = new ProcessBuilder(FLOCK.toString(), kind, path(), "sh", "-c", "echo; cat").start();
        try {
            assertEquals('\n', holder.getInputStream().read());
            EngineException e = assertThrows(EngineException.class, () -> open(Access.READ_WRITE));
            assertEquals(ErrorKind.LOCKED, e.kind());
            assertTrue(e.getMessage().contains("is in use (another process"), e.getMessage());
            if (kind.equals("-s")) {
                open(Access.READ_ONLY).close();
            } else {
                e = assertThrows(EngineException.class, () -> open(Access.READ_ONLY));
                assertTrue(e.getMessage().contains("is locked for writing"), e.getMessage());
            }
        } finally {
            holder.getOutputStream().close();
            holder.waitFor();
        }
        open(Access.READ_WRITE).close();
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aSecondClassLoaderIsRefusedAndTheFirstKeepsItsLock() throws Exception {
        URL[] classes = {DiskStorage.class.getProtectionDomain().getCodeSource().getLocation()};
        StorageFile first = open(Access.CREATE);
        try (URLClassLoader loader = new URLClassLoader(classes, ClassLoader.getPlatformClassLoader())) {
            Class<?> type = loader.loadClass(DiskStorage.class.getName());
            Class<?> access = loader.loadClass(Access.class.getName());
            Object other = type.getConstructor(boolean.class).newInstance(false);
            Consumer<String> warnings = warning -> {};
            InvocationTargetException e = assertThrows(
                    InvocationTargetException.class,
                    () -> type.getMethod("open", String.class, access, Consumer.class)
                            .invoke(other, path(), access.getField("READ_WRITE").get(null), warnings));
            assertTrue(
                    e.getCause().getMessage().contains("is in use"),
                    e.getCause().getMessage());
            String inode = ":" + Files.getAttribute(Path.of(path()), "unix:ino") + " ";
            assertTrue(Files.readAllLines(Path.of("/proc/locks")).stream()
                    .anyMatch(line -> line.contains("POSIX") && line.contains(inode)));
        } finally {
            first.close();
        }
    }

    @Test
    void temporaryFilesWorkWithoutATempDirectoryAndLeaveNothing() throws IOException {
        String before = System.setProperty(
                "java.io.tmpdir", directory.resolve("missing").toString());
        try {
            try (StorageFile onHeap = storage.temporary()) {
                onHeap.write(10, new byte[5], 0, 5);
                assertEquals(15, onHeap.size());
                EngineException tooLarge = assertThrows(
                        EngineException.class,
                        () -> onHeap.write(Runtime.getRuntime().maxMemory(), new byte[5], 0, 5));
                assertTrue(tooLarge.getMessage()
                        .contains(directory.resolve("missing").toString()));
            }
            open(Access.CREATE).close();
            try (StorageFile file = storage.temporary()) {
                assertInstanceOf(DiskFile.class, file);
                file.write(10, new byte[5], 0, 5);
                assertEquals(15, file.size());
            }
        } finally {
            System.setProperty("java.io.tmpdir", before);
        }
        try (Stream<Path> left = Files.list(directory)) {
            assertEquals(List.of(Path.of(path())), left.toList());
        }
    }
}
