package org.sqlrite.engine.io;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.EnumSet;
import java.util.Set;

/** Makes a file that holds a database's data as readable as that database, and no more. */
final class Permissions {
    private static final Set<PosixFilePermission> OWNER = Set.copyOf(PosixFilePermissions.fromString("rw-------"));
    private static final Set<PosixFilePermission> GROUP = Set.copyOf(PosixFilePermissions.fromString("---rwx---"));
    private static final Set<PosixFilePermission> DATA = Set.copyOf(PosixFilePermissions.fromString("rw-rw-rw-"));

    private Permissions() {}

    /** Creates the file like the model if {@code create} says so. One that exists loses what the model lacks. */
    static void protectLike(Path file, Path model, boolean create) throws IOException {
        if (!file.getFileSystem().supportedFileAttributeViews().contains("posix") || !Files.exists(model)) {
            if (create) {
                createIfMissing(file);
            }
            return;
        }
        PosixFileAttributes wanted = Files.readAttributes(model, PosixFileAttributes.class);
        Set<PosixFilePermission> allowed = EnumSet.copyOf(OWNER);
        allowed.addAll(wanted.permissions());
        allowed.retainAll(DATA);
        boolean created = create && !Files.exists(file) && createPrivate(file);
        try {
            PosixFileAttributeView view = Files.getFileAttributeView(file, PosixFileAttributeView.class);
            PosixFileAttributes found = view.readAttributes();
            if (!created) {
                allowed.retainAll(found.permissions());
            } else if (!handOver(view, found, wanted)) {
                allowed.removeAll(GROUP);
            }
            if (!allowed.equals(found.permissions())) {
                view.setPermissions(allowed);
            }
        } catch (IOException notOurs) {
            // It is missing or another user's, or the file system has no permissions.
        }
    }

    static void createIfMissing(Path file) throws IOException {
        try {
            if (!Files.exists(file)) {
                Files.createFile(file);
            }
        } catch (FileAlreadyExistsException e) {
            // Another opener was quicker; the lock decides between the two.
        }
    }

    private static boolean createPrivate(Path file) throws IOException {
        try {
            Files.createFile(file, PosixFilePermissions.asFileAttribute(OWNER));
            return true;
        } catch (FileAlreadyExistsException e) {
            return false;
        }
    }

    /** Gives the file the model's group and, which only root can, its owner. Says whether the groups are the same. */
    private static boolean handOver(
            PosixFileAttributeView view, PosixFileAttributes found, PosixFileAttributes wanted) {
        boolean sameGroup = found.group().equals(wanted.group());
        try {
            if (!sameGroup) {
                view.setGroup(wanted.group());
                sameGroup = true;
            }
            if (!found.owner().equals(wanted.owner())) {
                view.setOwner(wanted.owner());
            }
            return true;
        } catch (IOException notAllowed) {
            return sameGroup;
        }
    }
}
