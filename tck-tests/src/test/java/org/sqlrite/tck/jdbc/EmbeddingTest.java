package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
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
    private static final String CLASS_PATH = System.getProperty("java.class.path");

    /** Soft references give way to memory pressure, which this stands in for. */
    private static final String NO_SOFT_REFERENCES = "-XX:SoftRefLRUPolicyMSPerMB=0";

    private static final String PATIENCE = "-Dpatience=90000";

    @RegisterExtension
    final TestDatabase db = TestDatabase.file();

    /** A small application, which prints its answer and any thread that it leaves. */
    public static final class Application {
        public static void main(String[] arguments) throws Exception {
            Set<Thread> before = Thread.getAllStackTraces().keySet();
            System.out.println(run(arguments[0]) + " " + threadsSince(before));
        }

        static List<String> threadsSince(Set<Thread> before) throws InterruptedException {
            List<String> left = new ArrayList<>();
            for (Thread thread : Thread.getAllStackTraces().keySet()) {
                if (!before.contains(thread)) {
                    thread.join(Long.getLong("patience", 1));
                    if (thread.isAlive()) {
                        left.add(thread.getName());
                    }
                }
            }
            return left;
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

    /** Runs the application in a class loader of its own, and prints what is left of either. */
    public static final class Container {
        private static WeakReference<ClassLoader> deployed = new WeakReference<>(null);

        public static void main(String[] arguments) throws Exception {
            Set<Thread> before = Thread.getAllStackTraces().keySet();
            Object answer = deploy(arguments[0]);
            List<String> left = Application.threadsSince(before);
            for (int i = 0; i < 20 && deployed.get() != null; i++) {
                System.gc();
                Thread.sleep(20);
            }
            if (deployed.get() != null) {
                left.add("the class loader");
            }
            System.out.println(answer + " " + left);
        }

        private static Object deploy(String url) throws Exception {
            List<URL> urls = new ArrayList<>();
            for (String entry : System.getProperty("deployed").split(File.pathSeparator)) {
                urls.add(Path.of(entry).toUri().toURL());
            }
            try (URLClassLoader loader =
                    new URLClassLoader(urls.toArray(new URL[0]), ClassLoader.getPlatformClassLoader())) {
                deployed = new WeakReference<>(loader);
                return loader.loadClass(Application.class.getName())
                        .getMethod("run", String.class)
                        .invoke(null, url);
            }
        }
    }

    private static Path location(Class<?> type) throws URISyntaxException {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }

    private void assertLeavesNothing(Class<?> main, String classPath, String lock, String... options) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath));
        command.addAll(List.of(options));
        command.addAll(List.of(main.getName(), db.url("lock=" + lock)));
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
    void noThreadOrClassLoaderIsLeftAfterDeregistering() throws Exception {
        assertLeavesNothing(
                Container.class,
                location(Container.class).toString(),
                "java",
                "-Ddeployed=" + CLASS_PATH,
                NO_SOFT_REFERENCES);
    }

    @Test
    @Tag("long")
    void nothingOfANativeLockLasts() throws Exception {
        assertLeavesNothing(
                Container.class,
                location(Container.class).toString(),
                "native",
                "-Ddeployed=" + CLASS_PATH,
                NO_SOFT_REFERENCES,
                PATIENCE);
    }

    @Test
    void itWorksWithoutATemporaryDirectoryOrNativeAccess() throws Exception {
        String unusable =
                Files.createFile(db.directory().resolve("not-a-directory")).toString();
        assertLeavesNothing(
                Application.class,
                CLASS_PATH,
                "native",
                "-Djava.io.tmpdir=" + unusable,
                "-Djna.tmpdir=" + unusable,
                Runtime.version().feature() >= 24 ? "--illegal-native-access=deny" : "-Djna.nosys=true");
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
        assertLeavesNothing(Application.class, all + File.pathSeparator + location(Application.class), "java");
    }
}
