package org.sqlrite.engine.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Recognises the file systems that several machines, or a machine and its host, can have open at once. */
final class NetworkFileSystems {
    private static final Set<String> TYPES = Set.of(
            "nfs",
            "nfs4",
            "cifs",
            "smb3",
            "smbfs",
            "afs",
            "afpfs",
            "webdav",
            "9p",
            "ceph",
            "lustre",
            "gpfs",
            "gfs2",
            "ocfs2",
            "vboxsf",
            "virtiofs",
            "drvfs",
            "fakeowner",
            "prl_fs");

    private NetworkFileSystems() {}

    /** The type of the file's file system if it is one of those, or else null. */
    static @Nullable String typeOf(Path file) {
        if (file.toString().startsWith("\\\\")) {
            return "smb";
        }
        try {
            String type = Files.getFileStore(file).type().toLowerCase(Locale.ROOT);
            return isNetwork(type) ? type : null;
        } catch (IOException unknown) {
            return null;
        }
    }

    /** Most file systems in user space stand for a server; those named here stand for a local disk. */
    static boolean isNetwork(String type) {
        return TYPES.contains(type)
                || (type.startsWith("fuse.") && !type.contains("overlay") && !type.contains("crypt"));
    }

    /** Whether the system turns {@code flock} into a lock on the whole range of bytes, as for NFS and SMB. */
    static boolean emulatesFlock(@Nullable String type) {
        return type != null && (type.startsWith("nfs") || type.startsWith("smb") || type.equals("cifs"));
    }
}
