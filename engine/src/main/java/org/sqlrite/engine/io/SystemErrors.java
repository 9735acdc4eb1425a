package org.sqlrite.engine.io;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells the system's errors apart. Java gives no error number, only the system's text in the language of the locale. So
 * the text is compared with that of the same error, provoked on a device that always gives it.
 */
final class SystemErrors {
    private static final long NEARLY_NOTHING = 1 << 20;

    private SystemErrors() {}

    static boolean isDiskFull(Throwable failure, String path) {
        String reason = String.valueOf(failure.getMessage());
        if (Stream.of("No space left", "not enough space", "quota exceeded", "File too large")
                .anyMatch(reason::contains)) {
            return true;
        }
        String noSpace = noSpaceText();
        if (noSpace != null) {
            return reason.contains(noSpace);
        }
        File directory = new File(path).getAbsoluteFile().getParentFile();
        return directory != null && directory.getTotalSpace() > 0 && directory.getUsableSpace() < NEARLY_NOTHING;
    }

    /** Whether a sync failed because the file system has no such call. */
    static boolean isSyncUnsupported(IOException failure) {
        String reason = String.valueOf(failure.getMessage());
        return reason.contains("Invalid argument") || reason.contains("not supported") || reason.equals(invalidText());
    }

    static @Nullable String noSpaceText() {
        File device = new File("/dev/full");
        if (!device.exists() || device.isFile()) {
            return null;
        }
        try (FileOutputStream full = new FileOutputStream(device)) {
            try {
                full.write(0);
            } catch (IOException expected) {
                return expected.getMessage();
            }
        } catch (IOException noDevice) {
            return null;
        }
        return null;
    }

    private static @Nullable String invalidText() {
        try (AsynchronousFileChannel device = DiskFile.channel(Path.of("/dev/null"), Set.of(StandardOpenOption.READ))) {
            device.force(true);
            return null;
        } catch (IOException expected) {
            return expected.getMessage();
        }
    }
}
