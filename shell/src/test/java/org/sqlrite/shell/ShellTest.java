package org.sqlrite.shell;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShellTest {
    private static final String MEMORY = ":memory:";
    private static final String SAMPLE =
            "SELECT 1 AS n, '東京' AS city, NULL AS gap UNION ALL SELECT 22.5, 'a|\"b\"' || char(27, 10), x'0a'";

    @TempDir
    Path folder;

    @Test
    void aTableAlignsWideCharactersAndEscapesControlCodes() {
        assertEquals("""
                +------+-------------+-------+
                | n    | city        | gap   |
                +------+-------------+-------+
                |    1 | 東京        | NULL  |
                | 22.5 | a|"b"\\x1b\\n | X'0A' |
                +------+-------------+-------+
                """, Outcome.of(MEMORY, SAMPLE).ok());
    }

    @Test
    void eachModePrintsItsOwnForm() {
        assertEquals(
                "n,city,gap\n1,東京,\n22.5,\"a|\"\"b\"\"\u001b\n\",X'0A'\n",
                Outcome.of(MEMORY, ".mode csv", SAMPLE).ok());
        assertEquals("""
                [{"n":1,"city":"東京","gap":null},
                {"n":22.5,"city":"a|\\"b\\"\\u001B\\n","gap":"X'0A'"}]
                """, Outcome.of(MEMORY, ".mode json", SAMPLE).ok());
        assertEquals(
                "| v    |\n|------|\n| a\\|b |\n",
                Outcome.of(MEMORY, ".mode markdown", "SELECT 'a|b' AS v").ok());
        assertEquals(
                "7\n", Outcome.of(MEMORY, ".mode csv", ".head off", "SELECT 7").ok());
    }

    @Test
    void sqlite3sModesAndSettingsWork() {
        String row = "SELECT 1 AS n, 'it''s' AS word, NULL AS gap";
        assertEquals(
                """
                ┌───┬──────┬─────┐
                │ n │ word │ gap │
                ├───┼──────┼─────┤
                │ 1 │ it's │ ?   │
                └───┴──────┴─────┘
                n  word  gap
                -  ----  ---
                1  it's  ?
                   n = 1
                word = it's
                 gap = ?
                INSERT INTO "t"("n","word","gap") VALUES(1,'it''s',NULL);
                n;word;gap
                1;it's;?
                """,
                Outcome.of(
                                MEMORY,
                                ".nullvalue ?",
                                ".mode box",
                                row,
                                ".mode column",
                                row,
                                ".mode line",
                                row,
                                ".mode insert t",
                                row,
                                ".mode csv",
                                ".separator ;",
                                row)
                        .ok());
        assertEquals(
                "[{\"n\":1}]\n",
                Outcome.piped("SELECT 1 AS n".getBytes(StandardCharsets.UTF_8), "-json")
                        .ok());
    }

    @Test
    void aWideResultWrapsOrTurnsIntoLines() {
        String row = "SELECT 1 AS n, 'the quick brown fox jumps' AS s";
        assertEquals(
                """
                +---+-----------------+
                | n | s               |
                +---+-----------------+
                | 1 | the quick brown |
                |   | fox jumps       |
                +---+-----------------+
                n = 1
                s = the quick brown fox jumps
                """,
                Outcome.of(MEMORY, ".mode --width 23", row, ".mode --width 15", row)
                        .ok());
    }

    @Test
    void openGoesToAnotherDatabaseAndOnceRedirectsOneResult() throws IOException {
        Path file = folder.resolve("db");
        Path text = folder.resolve("once");
        Outcome outcome = Outcome.of(
                MEMORY,
                "BEGIN",
                ".open " + file,
                ".mode list",
                ".once " + text,
                "SELECT 1 AS a",
                "SELECT 2 AS b",
                ".databases");
        assertEquals(
                List.of("b\n2\nmain: " + file + " r/w\n", "a\n1\n"), List.of(outcome.ok(), Files.readString(text)));
        assertTrue(outcome.err().contains("rolled back"), outcome.err());
        assertTrue(Outcome.of(file, "BEGIN; CREATE TABLE t (a)").err().contains("rolled back"));
        assertEquals("", Outcome.of(file, ".tables").ok());
    }

    @Test
    void markdownShowsMarkupAsText() {
        String table = Outcome.of(MEMORY, ".mode markdown", "SELECT '<a> & ![b](c) \\| _d_e' AS \"<h>\"")
                .ok();
        assertEquals("| &lt;h&gt;", table.substring(0, 11));
        assertEquals(
                "| &lt;a&gt; &amp; !\\[b\\](c) \\\\\\| \\_d_e |",
                table.lines().toList().get(2));
    }

    @Test
    void csvDefusesFormulasInTextUnlessRaw() {
        String query = "SELECT '=1+1' AS '@h', '-x' AS b, -5 AS c, ' +1' AS d";
        assertEquals(
                "'@h,b,c,d\n'=1+1,'-x,-5,' +1\n",
                Outcome.of(MEMORY, ".mode csv", query).ok());
        assertEquals(
                "@h,b,c,d\n=1+1,-x,-5,\" +1\"\n",
                Outcome.of(MEMORY, ".mode csv --raw", query).ok());
    }

    @Test
    void aPipedScriptStopsAtItsFirstErrorAndNamesTheLine() {
        Path file = folder.resolve("a?b%20.db");
        String script = """
                .mode csv
                CREATE TABLE t (a TEXT); INSERT INTO t VALUES ('one;
                .two');
                /* a comment;
                .not a command */
                CREATE TRIGGER g AFTER DELETE ON t BEGIN
                  SELECT CASE WHEN 1 THEN 2 END;
                END;
                SELECT length(a) AS n FROM t; -- done;
                BEGIN; DELETE FROM t;

                SELECT missing
                FROM t;
                SELECT 'never';
                """;
        Outcome outcome = Outcome.piped(script.getBytes(StandardCharsets.UTF_8), file.toString());
        outcome.failsWith("Error: line 12: no such column: missing");
        assertEquals("n\n9\n", outcome.out());
        assertTrue(Files.exists(file));
        assertEquals(
                "n\n1\n",
                Outcome.of(file, ".mode csv", "SELECT count(*) AS n FROM t").ok());
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,false", "UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false", "windows-1252,false"})
    void aScriptReadsTheSameInAnyEncodingAndWithAnyLineEnds(String encoding, boolean marked) throws IOException {
        for (String lineEnd : List.of("\n", "\r\n", "\r")) {
            String script = (marked ? Character.toString(0xFEFF) : "")
                    + ".mode csv\n-- note\nSELECT 'café\n€' AS v".replace("\n", lineEnd);
            Path file = Files.write(folder.resolve("script.sql"), script.getBytes(encoding));
            assertEquals("v\n\"café\n€\"\n", Outcome.of(MEMORY, ".read " + file).ok());
            assertEquals(
                    "v\n\"café\n€\"\n",
                    Outcome.piped(Files.readAllBytes(file), MEMORY).ok());
        }
    }

    @Test
    void theSchemaCommandsListWhatIsThere() {
        Path file = folder.resolve("db");
        Outcome.of(file, "CREATE TABLE t (a INTEGER); CREATE TABLE u (b TEXT); CREATE INDEX i ON t (a)")
                .ok();
        assertEquals("t\nu\n", Outcome.of(file, ".tables").ok());
        assertEquals("i\n", Outcome.of(file, ".indexes t").ok());
        assertEquals(
                "CREATE TABLE t (a INTEGER);\nCREATE INDEX i ON t (a);\n",
                Outcome.of(file, ".schema t").ok());
        assertEquals("ok\n", Outcome.of(file, ".check").ok());
        assertTrue(Outcome.of(file, ".dbinfo").ok().startsWith("format version: 4 "));
        assertTrue(Outcome.of(file, "CREATE VIEW v AS SELECT 1", ".dbinfo")
                .ok()
                .contains("extended, because of the view v"));
        assertTrue(Outcome.of(file, ".help").ok().contains(".recover FILE"));
        assertTrue(Outcome.of(file, ".timer on", "SELECT 1").err().startsWith("Run time: "));
    }

    @Test
    void outputAndBackupWriteOtherFilesAndNeverTheDatabase() throws IOException {
        Path file = folder.resolve("db");
        Path text = folder.resolve("my rows.csv");
        Path copy = folder.resolve("copy");
        String shown = Outcome.of(
                        file,
                        "CREATE TABLE t AS SELECT 5 AS a",
                        ".mode csv",
                        ".output '" + text + "'",
                        "SELECT * FROM t",
                        ".output",
                        "SELECT 6 AS b",
                        ".backup " + copy)
                .ok();
        assertEquals(List.of("b\n6\n", "a\n5\n"), List.of(shown, Files.readString(text)));
        assertEquals("t\n", Outcome.of(copy, ".tables").ok());
        Outcome.of(file, ".output " + file).failsWith("part of the open database");
        Outcome.of(file, ".backup " + copy).failsWith("already exists");
        assertEquals(
                "t\n",
                Outcome.of(file, "ALTER TABLE t RENAME TO u", ".restore " + copy, ".tables")
                        .ok());
    }

    @Test
    void mistakesAreExplained() {
        Path file = folder.resolve("db");
        Outcome.piped(new byte[0], "--readonly", file.toString(), "SELECT 1").failsWith("Error: ");
        assertFalse(Files.exists(file));
        Outcome.of(file, "CREATE TABLE t (a INTEGER)").ok();
        Outcome.piped(new byte[0], "--readonly", file.toString(), "DROP TABLE t")
                .failsWith("read-only");
        Outcome.of(file, ".nonsense").failsWith("unknown command .nonsense");
        Outcome.of(file, ".mode xml").failsWith("usage: .mode");
        Outcome.of(file, ".read " + folder.resolve("none.sql")).failsWith("no such file");
        assertEquals(2, Outcome.piped(new byte[0], "--nonsense").exit());
    }
}
