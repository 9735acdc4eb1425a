package org.sqlrite.frameworks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SqllineTest extends FileFixture {
    @Test
    void browsesAndQueriesWithOnlyTheSelfContainedJar() throws Exception {
        run("""
                CREATE TABLE author (id INTEGER PRIMARY KEY, name VARCHAR(40) NOT NULL);
                CREATE TABLE book (author_id INTEGER CONSTRAINT written_by REFERENCES author, title TEXT);
                CREATE INDEX by_title ON book (title)""");
        Path script = Files.writeString(folder.resolve("script"), """
                !tables
                !columns author
                !primarykeys author
                !importedkeys book
                !indexes book
                !dbinfo
                INSERT INTO author (name) VALUES ('Ada');
                SELECT id, upper(name) FROM author;
                """);
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> Path.of(entry).getFileName().toString().matches("(sqlline|jline|jansi).*"))
                .collect(Collectors.joining(File.pathSeparator, "", File.pathSeparator + selfContainedJar()));
        Path log = folder.resolve("log");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Duser.home=" + folder,
                        "-cp",
                        classPath,
                        "sqlline.SqlLine",
                        "-u",
                        url(),
                        "-n",
                        "",
                        "-p",
                        "",
                        "--outputformat=csv",
                        "--run=" + script)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            process.getOutputStream().close();
            assertTrue(process.waitFor(2, TimeUnit.MINUTES));
        } finally {
            process.destroyForcibly();
        }
        String output = Files.readString(log);
        assertEquals(0, process.exitValue(), output);
        for (String expected : List.of(
                "'main','book','TABLE'",
                "'author','name','12','VARCHAR','40'",
                "'author','id','1','author_pkey'",
                "'written_by'",
                "'by_title'",
                "getDatabaseProductName +SQLRite",
                "'1','ADA'")) {
            assertTrue(Pattern.compile(expected).matcher(output).find(), expected + " is not in:\n" + output);
        }
        assertFalse(output.contains("Error"), output);
    }
}
