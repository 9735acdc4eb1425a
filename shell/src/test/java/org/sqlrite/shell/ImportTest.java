package org.sqlrite.shell;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ImportTest {
    private static final String CLEAN = """
            id,name,zip,price,day,paid
            1,"Müller, Zoë",01234,1234.5,2024-01-31,true
            2,Café €,99999,-0.25,2024-02-01,false
            3,"two
            lines",,7,,true
            """;
    private static final String EXPECTED = """
            id INTEGER,name TEXT,zip TEXT,price REAL,day DATE,paid BOOLEAN
            1,"Müller, Zoë",01234,1234.5,2024-01-31,1
            2,Café €,99999,-0.25,2024-02-01,0
            3,"two
            lines",,7.0,,1
            """;
    private static final String MARK = Character.toString(0xFEFF);

    @TempDir
    Path folder;

    private static String delimited(String delimiter) {
        return CLEAN.replace(",", delimiter).replace("Müller" + delimiter, "Müller,");
    }

    private static String dated(String first, String second) {
        return CLEAN.replace("2024-01-31", first).replace("2024-02-01", second);
    }

    static Stream<Arguments> savedForms() {
        return Stream.of(
                Arguments.of("clean", CLEAN, "UTF-8"),
                Arguments.of("a byte-order mark", MARK + CLEAN, "UTF-8"),
                Arguments.of("UTF-16 with tabs", MARK + delimited("\t").replace("\n", "\r\n"), "UTF-16LE"),
                Arguments.of("big-endian UTF-16 with no mark", CLEAN, "UTF-16BE"),
                Arguments.of("a Windows code page", CLEAN, "windows-1252"),
                Arguments.of(
                        "semicolons and decimal commas",
                        delimited(";").replace("1234.5", "1.234,5").replace("0.25", "0,25"),
                        "UTF-8"),
                Arguments.of("a declared delimiter", "sep=|\n" + delimited("|"), "UTF-8"),
                Arguments.of("grouped digits", CLEAN.replace("1234.5", "\"1,234.50\""), "UTF-8"),
                Arguments.of(
                        "carriage returns alone, and no last one", CLEAN.strip().replace("\n", "\r"), "UTF-8"),
                Arguments.of(
                        "empty rows", "\n" + CLEAN.replace("false\n", "false\n\n,,,,,\n  \n") + ",,,,,\n", "UTF-8"),
                Arguments.of("a title", "Sales report\nExported,2024-03-01\n\n" + CLEAN, "UTF-8"),
                Arguments.of("a padded title", "Sales report;;;;;\n;;;;;\n" + delimited(";"), "UTF-8"),
                Arguments.of(
                        "an empty last column",
                        CLEAN.replace("paid\n", "paid,\n").replace("e\n", "e,\n"),
                        "UTF-8"),
                Arguments.of("spaces after commas", delimited(", "), "UTF-8"),
                Arguments.of("guarded codes", CLEAN.replace("01234", "\"=\"\"01234\"\"\""), "UTF-8"),
                Arguments.of("day first", dated("31/01/2024", "01/02/2024"), "UTF-8"),
                Arguments.of("month first", dated("1/31/24", "2/1/24"), "UTF-8"),
                Arguments.of("dotted dates", dated("31.01.2024", "1.2.2024"), "UTF-8"),
                Arguments.of("named months", dated("31-Jan-24", "\"February 1, 2024\""), "UTF-8"),
                Arguments.of("midnights", dated("2024/01/31 00:00", "2024-02-01T00:00:00"), "UTF-8"),
                Arguments.of("JSON Lines", MARK + """
                        {"id":1,"name":"Müller, Zoë","zip":"01234","price":1234.5,"day":"2024-01-31","paid":true}

                        {"name":"Café €","id":2,"zip":"99999","price":-25e-2,"day":"2024-02-01","paid":false}
                        {"id":3,"name":"two\\nlines","zip":null,"price":7,"paid":true}
                        """, "UTF-16LE"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("savedForms")
    void aFileAsPeopleSaveItGivesTheSameTable(String form, String text, String encoding) throws IOException {
        assertEquals(EXPECTED, load(text.getBytes(encoding), "").ok().replaceFirst("two\r\n?", "two\n"));
    }

    @Test
    void aCommaIsADecimalPointOnlyWithEvidence() throws IOException {
        String lists = "id,v\n1,7\n2,\"3,12\"\n3,\"1,10\"\n";
        Outcome doubtful = load(lists, "");
        assertEquals("id INTEGER,v TEXT\n1,7\n2,\"3,12\"\n3,\"1,10\"\n", doubtful.ok());
        assertTrue(doubtful.err().contains("v stays text, since '3,12'"), doubtful.err());
        assertEquals(
                "id INTEGER,v REAL\n1,7.0\n2,3.12\n3,1.1\n",
                load(lists, "--decimal comma").ok());
        Outcome guessed = load(lists + "4,\"0,05\"\n", "");
        assertTrue(guessed.ok().startsWith("id INTEGER,v REAL\n"));
        assertTrue(guessed.err().contains("a decimal comma, so '3,12' is 3.12"), guessed.err());
    }

    @Test
    void aColumnOfListsSaysNothingAboutTheOthers() throws IOException {
        String text = "v,kg\n7,1.234\n\"3,12\",2.125\n";
        assertEquals("v TEXT,kg REAL\n7,1.234\n\"3,12\",2.125\n", load(text, "").ok());
        assertEquals(load(text, "").ok(), load(text, "--decimal point").ok());
        assertTrue(load("a;b\n0,5;1.234\n", "").err().contains("b is read with points that group digits"));
    }

    @Test
    void aRealIsOnlyInferredIfEveryDigitSurvives() throws IOException {
        assertEquals(
                "a DECIMAL,b REAL\n9007199254740993,0.1\n1.5,0.0\n",
                load("a,b\n9007199254740993,0.10000000000000001\n1.5,0.0\n", "").ok());
    }

    @Test
    void theLossOfOffsetsIsNoted() throws IOException {
        assertTrue(load("at\n2024-03-05T10:00+01:00\n", "").err().contains("at keeps its times as instants in UTC"));
    }

    @Test
    void textIsKeptExactlyAsWritten() throws IOException {
        assertEquals(
                "s TEXT,n INTEGER\n\"  a \",1\n\"b\r\nc\",\n\"\",\n,2\n",
                load("s,n\n  a , 1\n\"b\r\nc\",\"\"\n\"\",NA\n-,2\n", "--null NA,-")
                        .ok());
    }

    @Test
    void aRepeatedNameGetsANumber() throws IOException {
        assertEquals(
                "a INTEGER,A_3 INTEGER,a_2 INTEGER\n1,2,3\n",
                load("a,A,a_2\n1,2,3\n", "").ok());
    }

    @Test
    void rowsOfUnitsAndTotalsArePointedOut() throws IOException {
        String rows = "a,1\nb,2\nc,4\n";
        assertTrue(
                load("what,mass\n,kg\n" + rows, "").err().contains("line 2 looks like a row of units ('kg' in mass)"));
        assertTrue(load("what,mass\n" + rows + "Total,7\n", "").err().contains("line 5 looks like a row of totals"));
        assertTrue(load("what,mass\n" + rows + ",7\n", "").err().contains("its mass is the sum of those above"));
        assertEquals(
                "Imported 4 rows into t",
                load("what,mass\n" + rows + "d,7\n", "").err().strip());
    }

    @Test
    void standardInputCanBeImported() {
        byte[] text = "n\n1\n2\n".getBytes(StandardCharsets.UTF_8);
        assertEquals(
                "s\n3\n",
                Outcome.piped(text, "-csv", ":memory:", ".import - t", "SELECT sum(n) AS s FROM t")
                        .ok());
        Outcome.piped(".import - t".getBytes(StandardCharsets.UTF_8)).failsWith("standard input has the commands");
    }

    @Test
    void anAmbiguousFileNamesTheFlagThatSettlesIt() throws IOException {
        load("day\n01/02/2024\n", "").failsWith("line 2", "'01/02/2024'", "--dates");
        assertEquals(
                "day DATE\n2024-01-02\n",
                load("day\n01/02/2024\n", "--dates mdy").ok());
        load("a;b\nx;1.234\n", "").failsWith("line 2", "'1.234'", "--decimal");
        assertEquals(
                "a TEXT,b INTEGER\nx,1234\n",
                load("a;b\nx;1.234\n", "--decimal comma").ok());
        assertEquals(
                "a REAL,b INTEGER\n0.5,1234\n", load("a;b\n0,5;1.234\n", "").ok());
        byte[] russian = "city\nМосква\n".getBytes("windows-1251");
        load(russian, "").failsWith("line 2", "--encoding");
        assertEquals(
                "city TEXT\nМосква\n", load(russian, "--encoding windows-1251").ok());
        load(russian, "--encoding UTF-8").failsWith("not valid UTF-8");
    }

    @Test
    void aTypeIsOnlyInferredIfItLosesNothing() throws IOException {
        assertEquals(
                "long TEXT,phone TEXT,exact DECIMAL,mixed TEXT,at TIMESTAMP\n"
                        + "12345678901234567890,+4930123,0.12345678901234567891,1,2024-01-05 13:30:00\n1,+1,2,n/a,2024-01-06 00:00:00\n",
                load(
                                "long,phone,exact,mixed,at\n12345678901234567890,+4930123,0.12345678901234567891,1,5 Jan 2024 1:30 PM\n"
                                        + "1,+1,2,n/a,2024-01-06\n",
                                "")
                        .ok());
        assertEquals(
                "a JSON,b TEXT\n\"{\"\"x\"\":[1.10]}\",12\n",
                load("{\"a\":{\"x\":[1.10]},\"b\":\"12\"}", "").ok());
        assertEquals(
                "column1 INTEGER,column2 TEXT\n1,a\n",
                load("1,a\n", "--no-header").ok());
    }

    @Test
    void anExistingTableTakesColumnsByNameAndKeepsItsTypes() throws IOException {
        String table = "CREATE TABLE t (id INTEGER PRIMARY KEY, code TEXT, price DECIMAL(6,2), day DATE)";
        assertEquals(
                "id INTEGER,code TEXT,price DECIMAL(6,2),day DATE\n1,1.50,2.50,2024-12-31\n",
                load("Day;PRICE;code\n31.12.2024;2,5;1.50\n", "", table).ok());
        load("7,x,1,2024-01-01\n", "", table).failsWith("no column named '7'", "--no-header");
    }

    @Test
    void aBadRowIsReportedByItsLineAndNothingIsImported() throws IOException {
        load("a,b\n1,\"x\ny\"\n\n2,z\n3,z,extra\n", "").failsWith("line 6", "3 fields where 2");
        load("a,b\n1,x\n2,\"open\n", "").failsWith("line 3", "quoted");
        load("{\"a\":1}\n{\"a\":}\n", "").failsWith("line 2", "malformed JSON");
        load(new byte[] {'P', 'K', 3, 4, 0, 0}, "").failsWith("not a text file");
        assertEquals("", Outcome.of(folder.resolve("db"), ".tables").ok());
        load("a\n1\n2\noops\n", "", "CREATE TABLE t (a INTEGER)").failsWith("line 4", "'oops'", "nothing was imported");
        assertEquals("", Outcome.of(folder.resolve("db"), "SELECT * FROM t").ok());
    }

    @Test
    void aFileNamedAsJsonIsNeverReadAsCsv() throws IOException {
        Path file = Files.writeString(folder.resolve("notes.JSONL"), "# exported\n{\"a\":1}\n");
        Outcome.of(folder.resolve("db"), ".import '" + file + "' t").failsWith("line 1", "malformed JSON");
    }

    @Test
    @Tag("long")
    void aMillionRowsImportIn256Megabytes() throws Exception {
        Path file = folder.resolve("million.csv");
        try (BufferedWriter out = Files.newBufferedWriter(file)) {
            out.write("id,name,price,day,note\n");
            for (int i = 1; i <= 1_000_000; i++) {
                out.write(i + ",name " + i + "," + i % 1000 + ".25,2024-01-" + (10 + i % 20) + "," + "x".repeat(300)
                        + "\n");
            }
        }
        String output = Outcome.inSmallHeap(
                folder.resolve("db").toString(),
                ".import " + file + " t",
                ".mode csv",
                "SELECT count(*) AS n, sum(id) AS ids FROM t");
        assertTrue(output.endsWith("1000000,500000500000\n"), output);
    }

    private Outcome load(String text, String options, String... before) throws IOException {
        return load(text.getBytes(StandardCharsets.UTF_8), options, before);
    }

    /** Imports into a fresh database, and prints the table's columns and rows. */
    private Outcome load(byte[] bytes, String options, String... before) throws IOException {
        List<String> commands = new ArrayList<>(List.of("DROP TABLE IF EXISTS t"));
        commands.addAll(List.of(before));
        commands.add(".import " + Files.write(folder.resolve("data.txt"), bytes) + " t " + options);
        commands.addAll(List.of(
                ".mode csv --raw",
                ".headers off",
                "SELECT group_concat(name || ' ' || type) FROM pragma_table_info('t')",
                "SELECT * FROM t"));
        Outcome outcome = Outcome.of(folder.resolve("db"), commands.toArray(String[]::new));
        return new Outcome(outcome.exit(), outcome.out().replaceFirst("^\"(.*)\"\n", "$1\n"), outcome.err());
    }
}
