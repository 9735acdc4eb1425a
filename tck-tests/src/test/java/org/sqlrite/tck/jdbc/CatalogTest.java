package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.DatabaseMetaData;
import java.sql.JDBCType;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sqlrite.tck.TestDatabase;

class CatalogTest extends JdbcFixture {
    private DatabaseMetaData metadata;

    @BeforeEach
    void items() throws SQLException {
        createItems();
        metadata = connection.getMetaData();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            supportsAlterTableWithAddColumn   | ALTER TABLE item ADD COLUMN x INT
            supportsAlterTableWithDropColumn  | CREATE TABLE t (a, b); ALTER TABLE t DROP COLUMN b
            supportsConvert                   | SELECT {fn CONVERT('1', SQL_INTEGER)}
            supportsOrderByUnrelated          | SELECT id FROM item ORDER BY name
            supportsGroupByUnrelated          | SELECT count(*) FROM item GROUP BY name
            supportsLikeEscapeClause          | SELECT 'a' LIKE 'a' ESCAPE '!'
            supportsFullOuterJoins            | SELECT * FROM item a FULL JOIN item b ON a.id = b.id + 1
            supportsSchemasInDataManipulation | SELECT main.item.id FROM main.item; DELETE FROM main.item
            supportsSchemasInTableDefinitions | CREATE TABLE main.t (a)
            supportsSchemasInIndexDefinitions | CREATE INDEX main.i ON main.item (name)
            supportsSelectForUpdate           | SELECT * FROM item FOR UPDATE
            supportsCorrelatedSubqueries      | SELECT (SELECT 1 FROM item b WHERE b.id = a.id) FROM item a
            supportsSubqueriesInQuantifieds   | SELECT * FROM item WHERE id >= ALL (SELECT id FROM item)
            supportsUnionAll                  | SELECT 1 UNION ALL SELECT 2
            supportsPositionedDelete          | DELETE FROM item WHERE CURRENT OF c
            supportsStoredProcedures          | {call p()}
            supportsMixedCaseIdentifiers      | CREATE TABLE Item (a)
            supportsMixedCaseQuotedIdentifiers | CREATE TABLE "Item" (a)
            supportsCatalogsInDataManipulation | SELECT * FROM db.main.item
            supportsCoreSQLGrammar            | GRANT SELECT ON item TO someone
            """)
    void aFlagIsTrueExactlyWhenItsFeatureWorks(String flag, String sql) throws ReflectiveOperationException {
        boolean works = true;
        try {
            statement.execute(sql);
        } catch (SQLException refused) {
            works = false;
        }
        assertEquals(works, DatabaseMetaData.class.getMethod(flag).invoke(metadata));
    }

    @Test
    void everyListedEscapeFunctionExists() throws SQLException {
        String all = String.join(
                ",",
                metadata.getNumericFunctions(),
                metadata.getStringFunctions(),
                metadata.getSystemFunctions(),
                metadata.getTimeDateFunctions());
        Map<String, String> special = Map.of(
                "EXTRACT",
                "YEAR FROM NULL",
                "POSITION",
                "'a' IN 'b'",
                "TIMESTAMPADD",
                "SQL_TSI_DAY, 1, NULL",
                "TIMESTAMPDIFF",
                "SQL_TSI_DAY, NULL, NULL");
        List<String> missing = new ArrayList<>();
        for (String name : all.split(",")) {
            Stream<String> calls = special.containsKey(name)
                    ? Stream.of(special.get(name))
                    : Stream.of("", "1", "1, 1", "1, 1, 1", "1, 1, 1, 1", "'2024-01-01'");
            if (calls.noneMatch(arguments -> runs("SELECT {fn " + name + "(" + arguments + ")}"))) {
                missing.add(name);
            }
        }
        assertEquals(List.of(), missing);
    }

    private boolean runs(String sql) {
        try {
            return statement.execute(sql);
        } catch (SQLException refused) {
            return false;
        }
    }

    @Test
    void everySupportedConversionWorks() throws SQLException {
        Map<JDBCType, String> samples = Map.of(
                JDBCType.BIGINT,
                "1",
                JDBCType.DOUBLE,
                "1.0",
                JDBCType.DECIMAL,
                "CAST(1 AS DECIMAL)",
                JDBCType.BOOLEAN,
                "TRUE",
                JDBCType.VARBINARY,
                "x'41'",
                JDBCType.DATE,
                "{d '2024-01-01'}",
                JDBCType.TIME,
                "{t '01:02:03'}",
                JDBCType.TIMESTAMP,
                "{ts '2024-01-01 01:02:03'}");
        samples.forEach((from, sample) -> samples.keySet()
                .forEach(to -> assertTrue(
                        !supports(from, to) || runs("SELECT {fn CONVERT(" + sample + ", SQL_" + to + ")}"),
                        from + " to " + to)));
        assertTrue(supports(JDBCType.TIMESTAMP, JDBCType.DATE));
        assertFalse(supports(JDBCType.BIGINT, JDBCType.DATE));
    }

    private boolean supports(JDBCType from, JDBCType to) {
        return org.junit.jupiter.api.Assertions.assertDoesNotThrow(
                () -> metadata.supportsConvert(from.getVendorTypeNumber(), to.getVendorTypeNumber()));
    }

    @Test
    void temporaryTablesHaveTheirOwnSchema() throws SQLException {
        assertRows(metadata.getSchemas(), "main|null");
        db.execute("CREATE TEMP TABLE scratch (x)");
        assertEquals(
                List.of("temp|scratch|LOCAL TEMPORARY", "main|ITEM|TABLE"),
                TestDatabase.rows(
                        metadata.getTables(null, null, "%", null), "TABLE_SCHEM", "TABLE_NAME", "TABLE_TYPE"));
        assertEquals(List.of("ITEM"), TestDatabase.rows(metadata.getTables("", "", "%", null), "TABLE_NAME"));
    }

    @Test
    void keyCallsTakeAMatchAllTableName() throws SQLException {
        db.execute("CREATE TABLE other (k TEXT PRIMARY KEY)");
        assertEquals(List.of("ID", "k"), TestDatabase.rows(metadata.getPrimaryKeys(null, null, "%"), "COLUMN_NAME"));
        assertRows(metadata.getPrimaryKeys(null, null, "othe_"));
    }

    @Test
    void aBrokenViewOrReferenceHidesNothingElse() throws SQLException {
        db.execute(
                "CREATE TABLE gone (x)",
                "CREATE VIEW broken AS SELECT x FROM gone",
                "DROP TABLE gone",
                "CREATE TABLE orphan (x REFERENCES gone (y))");
        assertEquals(
                List.of("ID|YES", "NAME|NO", "x|NO"),
                TestDatabase.rows(metadata.getColumns(null, null, null, null), "COLUMN_NAME", "IS_AUTOINCREMENT"));
        assertEquals(
                List.of("gone|y"),
                TestDatabase.rows(metadata.getImportedKeys(null, null, "orphan"), "PKTABLE_NAME", "PKCOLUMN_NAME"));
    }

    @Test
    void indexesIncludeTheRowidKeyAndAPartialIndexsCondition() throws SQLException {
        db.execute("CREATE INDEX \"where\" ON item (name) WHERE id > 1");
        assertEquals(
                List.of("0|ID|null", "0|NAME|null", "1|NAME|id > 1"),
                TestDatabase.rows(
                        metadata.getIndexInfo(null, null, "item", false, false),
                        "NON_UNIQUE",
                        "COLUMN_NAME",
                        "FILTER_CONDITION"));
    }

    @Test
    void aTableWithoutAKeyIsIdentifiedAndEditedByItsRowid() throws SQLException {
        db.execute(
                "CREATE TABLE \"a \"\"b\" (rowid TEXT, \"x y\" INT)",
                "INSERT INTO \"a \"\"b\" VALUES ('same', 1), ('same', 1)");
        assertEquals(
                List.of("_rowid_"),
                TestDatabase.rows(metadata.getBestRowIdentifier(null, null, "a \"b", 0, true), "COLUMN_NAME"));
        Statement editing = connection.createStatement(ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_UPDATABLE);
        assertEquals(
                ResultSet.CONCUR_READ_ONLY,
                editing.executeQuery("SELECT * FROM \"a \"\"b\"").getConcurrency());
        assertNotNull(editing.getWarnings());
        ResultSet result = onFirstRow(editing.executeQuery("SELECT _rowid_, \"x y\" AS z FROM \"a \"\"b\""));
        result.updateString("z", "5");
        result.updateRow();
        assertTrue(result.rowUpdated());
        assertRows("SELECT \"x y\" FROM \"a \"\"b\"", "5", "1");
        onFirstRow(result).deleteRow();
        assertTrue(result.rowDeleted());
        assertState("24000", () -> result.getInt(1));
    }

    @Test
    void functionsAreListedWithTheirColumns() throws SQLException {
        assertEquals(
                List.of("json_each|2"),
                TestDatabase.rows(metadata.getFunctions(null, null, "json\\_each"), "FUNCTION_NAME", "FUNCTION_TYPE"));
        assertEquals(
                List.of("4|TEXT", "1|ANY"),
                TestDatabase.rows(metadata.getFunctionColumns(null, null, "upper", null), "COLUMN_TYPE", "TYPE_NAME"));
    }

    @Test
    void theProductHasItsOwnNameAndItsDialectsVersion() throws SQLException {
        assertEquals("SQLRite", metadata.getDatabaseProductName());
        assertEquals(3, metadata.getDatabaseMajorVersion());
        assertEquals(System.getProperty("project.version", metadata.getDriverVersion()), metadata.getDriverVersion());
        assertEquals(db.url(), metadata.getURL());
    }
}
