package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.lang.ref.WeakReference;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.sqlrite.jdbc.SqlriteDriver;
import org.sqlrite.tck.TestDatabase;

/**
 * The driver as a guest in someone else's JVM. Before Java 22, taking a native lock starts two daemon threads of JNA's,
 * which end by themselves within a minute. So the quick tests use {@code lock=java} and the long ones wait for those.
 */
class EmbeddingTest {
    @RegisterExtension
    final TestDatabase db = TestDatabase.file();

    /** A small application, for a JVM or a class loader of its own. It prints its answer and any thread it leaves. */
    public static final class Application {
        public static void main(String[] arguments) throws Exception {
            Set<Thread> before = Thread.getAllStackTraces().keySet();
            String answer = run(arguments[0]);
            List<String> left = new ArrayList<>();
            for (Thread thread : Thread.getAllStackTraces().keySet()) {
                if (!before.contains(thread)) {
                    thread.join(Long.getLong("patience", 1));
                    if (thread.isAlive()) {
                        left.add(thread.getName());
                    }
                }
            }
            System.out.println(answer + " " + left);
        }

        public static String run(String url) throws Exception {
            Class.forName("org.sqlrite.jdbc.SqlriteDriver");
            try (Connection connection = DriverManager.getConnection(url);
                    Statement statement = connection.createStatement()) {
                statement.setQueryTimeout(30);
                statement.execute("CREATE TABLE t (x INT); INSERT INTO t VALUES (40), (2)");
                ResultSet sum = statement.executeQuery("SELECT sum(x) FROM t");
                sum.next();
                return sum.getString(1);
            } finally {
                DriverManager.deregisterDriver(DriverManager.getDriver(url));
            }
        }
    }

    private static Path location(Class<?> type) throws URISyntaxException {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }

    private void assertRunsAlone(String classPath, String lock, String... options) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath));
        command.addAll(List.of(options));
        command.addAll(List.of(Application.class.getName(), db.url("lock=" + lock)));
        Path output = db.directory().resolve("output");
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertTrue(process.waitFor(240, TimeUnit.SECONDS), "the JVM exits when main returns");
        } finally {
            process.destroyForcibly();
        }
        List<String> lines = Files.readAllLines(output);
        assertEquals("42 []", lines.get(lines.size() - 1), lines::toString);
    }

    @Test
    void noThreadIsLeftAfterATimedQuery() throws Exception {
        assertRunsAlone(System.getProperty("java.class.path"), "java");
    }

    @Test
    @Tag("long")
    void noThreadOfTheNativeLockLasts() throws Exception {
        assertRunsAlone(System.getProperty("java.class.path"), "native", "-Dpatience=90000");
    }

    @Test
    void itWorksWithoutATemporaryDirectoryOrNativeAccess() throws Exception {
        String unusable =
                Files.createFile(db.directory().resolve("not-a-directory")).toString();
        assertRunsAlone(
                System.getProperty("java.class.path"),
                "native",
                "-Djava.io.tmpdir=" + unusable,
                "-Djna.tmpdir=" + unusable,
                Runtime.version().feature() >= 24 ? "--illegal-native-access=deny" : "-Djna.nosys=true");
    }

    @Test
    void theClassLoaderIsCollectedAfterDeregistering() throws Exception {
        assertCollected(runInOwnLoader("java"), 20);
    }

    @Test
    @Tag("long")
    void theClassLoaderIsCollectedAfterANativeLockToo() throws Exception {
        assertCollected(runInOwnLoader("native"), 2000);
    }

    private static void assertCollected(WeakReference<ClassLoader> loader, int pauseMillis)
            throws InterruptedException {
        for (int i = 0; i < 50 && loader.get() != null; i++) {
            System.gc();
            Thread.sleep(pauseMillis);
        }
        assertNull(loader.get());
    }

    private WeakReference<ClassLoader> runInOwnLoader(String lock) throws Exception {
        List<URL> urls = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
            urls.add(Path.of(entry).toUri().toURL());
        }
        // Looking for drivers starts every one that the loader can see, and the peers would then pin it.
        urls.removeIf(url -> url.getPath().matches(".*/(h2|sqlite-jdbc)-[^/]*"));
        try (URLClassLoader loader =
                new URLClassLoader(urls.toArray(new URL[0]), ClassLoader.getPlatformClassLoader())) {
            assertEquals(
                    "42",
                    loader.loadClass(Application.class.getName())
                            .getMethod("run", String.class)
                            .invoke(null, db.url("lock=" + lock)));
            return new WeakReference<>(loader);
        }
    }

    @Test
    void theJarsHideTheirParserAndTheLargerOneRunsAlone() throws Exception {
        Path jar = location(SqlriteDriver.class);
        Path all = jar.resolveSibling("sqlrite-jdbc-all.jar");
        Assumptions.assumeTrue(Files.isRegularFile(jar) && Files.exists(all), "the jars are built by mvn verify");
        for (Path each : List.of(jar, all)) {
            try (JarFile file = new JarFile(each.toFile())) {
                assertEquals(
                        "org.sqlrite.jdbc",
                        file.getManifest().getMainAttributes().getValue("Automatic-Module-Name"));
                Set<String> roots = file.stream()
                        .map(JarEntry::getName)
                        .filter(name -> name.endsWith(".class"))
                        .map(name -> name.replaceFirst("^(org/sqlrite|com/sun/jna)/.*", "$1"))
                        .collect(Collectors.toSet());
                assertEquals(each == jar ? Set.of("org/sqlrite") : Set.of("org/sqlrite", "com/sun/jna"), roots);
            }
        }
        assertRunsAlone(all + File.pathSeparator + location(Application.class), "java");
    }
}
