package org.sqlrite.engine.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

class SystemErrorsTest {
    @Test
    @EnabledOnOs(OS.LINUX)
    void aDeviceWithNoSpaceIsAFullDiskAndAnotherErrorIsNot() throws IOException {
        Path device = Path.of("/dev/full");
        try (DiskFile full = new DiskFile("full", DiskFile.channel(device, Set.of(StandardOpenOption.WRITE)), null)) {
            EngineException e = assertThrows(EngineException.class, () -> full.write(0, new byte[1], 0, 1));
            assertEquals(ErrorKind.DISK_FULL, e.kind());
            assertTrue(e.getMessage().endsWith(": " + SystemErrors.noSpaceText()), e.getMessage());
        }
        assertFalse(SystemErrors.isDiskFull(new IOException("Eingabe-/Ausgabefehler"), "db"));
    }

    @Test
    void fileSystemsWithAServerAreToldFromLocalOnes() {
        for (String type : new String[] {"nfs4", "cifs", "fuse.sshfs", "9p"}) {
            assertTrue(NetworkFileSystems.isNetwork(type), type);
        }
        for (String type : new String[] {"ext4", "overlay", "tmpfs", "apfs", "fuse.fuse-overlayfs"}) {
            assertFalse(NetworkFileSystems.isNetwork(type), type);
        }
    }
}
