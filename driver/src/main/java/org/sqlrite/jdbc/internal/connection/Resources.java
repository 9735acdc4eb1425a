package org.sqlrite.jdbc.internal.connection;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URL;
import java.net.URLConnection;
import java.nio.file.NoSuchFileException;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.Session;
import org.sqlrite.engine.database.Settings;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;

/** Opens a database that is on the class path or inside a jar. It is read into memory once, for all its connections. */
final class Resources {
    private Resources() {}

    static Session open(String name, Settings settings) {
        String address = find(name);
        return Session.openImage(address, suffix -> read(address + suffix), settings);
    }

    private static String find(String name) {
        if (name.startsWith("file:") || name.startsWith("jar:file:")) {
            return name;
        } else if (name.matches("(jar:)?\\w+://.*")) {
            throw EngineException.unsupported("a database at a network address");
        }
        String path = name.startsWith("/") ? name.substring(1) : name;
        ClassLoader context = Thread.currentThread().getContextClassLoader();
        URL found = context == null ? null : context.getResource(path);
        found = found != null ? found : Resources.class.getResource("/" + path);
        if (found == null || path.isEmpty()) {
            throw new EngineException(ErrorKind.CANNOT_OPEN, "cannot open '" + name + "': it is not on the class path");
        }
        return found.toString();
    }

    /** The bytes at the address, or null if there is nothing. */
    private static byte @Nullable [] read(String address) {
        try {
            URLConnection connection =
                    URI.create(address.replace(" ", "%20")).toURL().openConnection();
            connection.setUseCaches(false);
            try (InputStream in = connection.getInputStream()) {
                return in.readAllBytes();
            }
        } catch (FileNotFoundException | NoSuchFileException absent) {
            return null;
        } catch (IOException | IllegalArgumentException failure) {
            throw new EngineException(
                    ErrorKind.CANNOT_OPEN, "cannot read '" + address + "': " + failure.getMessage(), failure);
        }
    }
}
