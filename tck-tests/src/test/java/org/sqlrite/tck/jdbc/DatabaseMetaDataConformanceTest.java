package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.tck.TestDatabase;

class DatabaseMetaDataConformanceTest extends JdbcFixture {
    private DatabaseMetaData metadata;
    private String schema;

    @BeforeEach
    void schema() throws SQLException {
        db.execute(
                "CREATE TABLE PARENT (B INT NOT NULL, A INT NOT NULL, CONSTRAINT PARENT_KEY PRIMARY KEY (B, A))",
                "CREATE TABLE CHILD (W INT, X INT, Y INT, Z INT, PRICE DECIMAL (10, 5) DEFAULT 1.5 NOT NULL, TWICE INT GENERATED ALWAYS AS (W * 2), THRICE INT GENERATED ALWAYS AS (W * 3), "
                        + "FOREIGN KEY (W, X) REFERENCES PARENT (B, A) ON DELETE CASCADE, FOREIGN KEY (Y, Z) REFERENCES PARENT ON UPDATE SET NULL)",
                "CREATE UNIQUE INDEX BY_PRICE ON CHILD (PRICE DESC, W)",
                "CREATE INDEX BY_Z ON CHILD (Z)",
                "CREATE VIEW A_VIEW AS SELECT W, PRICE AS P FROM CHILD");
        metadata = connection.getMetaData();
        schema = connection.getSchema();
    }

    private static void assertListed(ResultSet result, String labels, String... expected) throws SQLException {
        assertEquals(List.of(expected), TestDatabase.rows(result, labels.split(" ")));
    }

    @Test
    void tablesAreSortedByTypeAndName() throws SQLException {
        assertListed(
                metadata.getTables(null, schema, "%", new String[] {"TABLE", "VIEW"}),
                "TABLE_NAME",
                "CHILD",
                "PARENT",
                "A_VIEW");
        assertListed(
                metadata.getTables(null, schema, null, new String[] {"VIEW"}), "TABLE_NAME TABLE_TYPE", "A_VIEW|VIEW");
    }

    @Test
    void patternsHaveWildcardsAndAnEscape() throws SQLException {
        db.execute("CREATE TABLE AXVIEW (X INT)");
        assertListed(metadata.getTables(null, schema, "A_VI%", null), "TABLE_NAME", "AXVIEW", "A_VIEW");
        assertListed(
                metadata.getTables(null, schema, "A" + metadata.getSearchStringEscape() + "_VIEW", null),
                "TABLE_NAME",
                "A_VIEW");
    }

    @Test
    void anUnknownSchemaOrTableHasNothing() throws SQLException {
        assertRows(metadata.getTables(null, "ELSEWHERE", "%", null));
        assertRows(metadata.getColumns(null, null, "MISSING", "%"));
        assertRows(metadata.getPrimaryKeys(null, null, "MISSING"));
        assertRows(metadata.getIndexInfo(null, null, "MISSING", false, true));
    }

    @Test
    void aColumnShowsItsDeclaration() throws SQLException {
        assertListed(
                metadata.getColumns(null, null, "CHILD", "PRICE"),
                "DATA_TYPE COLUMN_SIZE DECIMAL_DIGITS NULLABLE IS_NULLABLE COLUMN_DEF ORDINAL_POSITION",
                Types.DECIMAL + "|10|5|0|NO|1.5|5");
    }

    @Test
    void everyGeneratedColumnSaysSo() throws SQLException {
        assertListed(
                metadata.getColumns(null, null, "CHILD", "%ICE"),
                "COLUMN_NAME IS_GENERATEDCOLUMN",
                "PRICE|NO",
                "TWICE|YES",
                "THRICE|YES");
    }

    @Test
    void aViewHasColumns() throws SQLException {
        assertListed(metadata.getColumns(null, null, "A_VIEW", null), "COLUMN_NAME ORDINAL_POSITION", "W|1", "P|2");
    }

    @Test
    void aPrimaryKeyIsSortedByColumnName() throws SQLException {
        assertListed(
                metadata.getPrimaryKeys(null, null, "PARENT"),
                "COLUMN_NAME KEY_SEQ PK_NAME",
                "A|2|PARENT_KEY",
                "B|1|PARENT_KEY");
    }

    @Test
    void theBestRowIdentifierIsThePrimaryKey() throws SQLException {
        assertListed(
                metadata.getBestRowIdentifier(null, null, "PARENT", DatabaseMetaData.bestRowTemporary, false),
                "COLUMN_NAME",
                "B",
                "A");
    }

    @Test
    void twoForeignKeysToOneParentAreToldApart() throws SQLException {
        for (ResultSet keys : List.of(
                metadata.getImportedKeys(null, null, "CHILD"),
                metadata.getExportedKeys(null, null, "PARENT"),
                metadata.getCrossReference(null, null, "PARENT", null, null, "CHILD"))) {
            Map<String, String> byName = new HashMap<>();
            while (keys.next()) {
                assertFalse(keys.getString("FK_NAME").isEmpty());
                byName.merge(
                        keys.getString("FK_NAME"),
                        keys.getShort("KEY_SEQ") + keys.getString("FKCOLUMN_NAME") + keys.getString("PKCOLUMN_NAME"),
                        String::concat);
                String column = keys.getString("FKCOLUMN_NAME");
                assertEquals(
                        "WX".contains(column), keys.getShort("DELETE_RULE") == DatabaseMetaData.importedKeyCascade);
                assertEquals(
                        "YZ".contains(column), keys.getShort("UPDATE_RULE") == DatabaseMetaData.importedKeySetNull);
            }
            assertEquals(Set.of("1WB2XA", "1YB2ZA"), Set.copyOf(byName.values()));
        }
    }

    @Test
    void indexesShowTheirColumnsAndDirections() throws SQLException {
        assertListed(
                metadata.getIndexInfo(null, null, "CHILD", true, true),
                "INDEX_NAME ORDINAL_POSITION COLUMN_NAME ASC_OR_DESC",
                "BY_PRICE|1|PRICE|D",
                "BY_PRICE|2|W|A");
        assertTrue(TestDatabase.rows(metadata.getIndexInfo(null, null, "CHILD", false, true), "INDEX_NAME")
                .contains("BY_Z"));
    }

    @Test
    void everyPerTableCallWorksForEveryTable() throws SQLException {
        List<String> tables = TestDatabase.rows(metadata.getTables(null, schema, "%", null), "TABLE_NAME");
        assertTrue(tables.size() >= 3);
        for (String table : tables) {
            assertTrue(metadata.getColumns(null, schema, table, "%").next(), table);
            for (ResultSet result : List.of(
                    metadata.getPrimaryKeys(null, schema, table),
                    metadata.getImportedKeys(null, schema, table),
                    metadata.getExportedKeys(null, schema, table),
                    metadata.getIndexInfo(null, schema, table, false, false),
                    metadata.getBestRowIdentifier(null, schema, table, 0, true),
                    metadata.getVersionColumns(null, schema, table),
                    metadata.getTablePrivileges(null, schema, table),
                    metadata.getColumnPrivileges(null, schema, table, "%"),
                    metadata.getPseudoColumns(null, schema, table, "%"),
                    metadata.getSuperTables(null, schema, table))) {
                TestDatabase.rows(result);
            }
        }
    }

    @Test
    void typesAreSortedByCodeAndAgreeWithColumns() throws SQLException {
        List<Integer> codes = TestDatabase.rows(metadata.getTypeInfo(), "DATA_TYPE").stream()
                .map(Integer::valueOf)
                .toList();
        assertEquals(codes.stream().sorted().toList(), codes);
        List<String> types = TestDatabase.rows(metadata.getTypeInfo(), "TYPE_NAME", "DATA_TYPE");
        assertTrue(types.containsAll(
                TestDatabase.rows(metadata.getColumns(null, null, "PARENT", "%"), "TYPE_NAME", "DATA_TYPE")));
    }

    @Test
    void whatDoesNotExistIsAnEmptyResult() throws SQLException {
        assertRows(metadata.getProcedures(null, schema, "%"));
        assertRows(metadata.getProcedureColumns(null, schema, "%", "%"));
        assertRows(metadata.getUDTs(null, schema, "%", null));
        assertRows(metadata.getSuperTypes(null, schema, "%"));
        assertRows(metadata.getAttributes(null, schema, "%", "%"));
    }

    @Test
    void resultsHaveTheSpecifiedColumnsInOrder() throws SQLException {
        assertShape(
                metadata.getTables(null, null, "%", null),
                "TABLE_CAT TABLE_SCHEM TABLE_NAME TABLE_TYPE REMARKS TYPE_CAT TYPE_SCHEM TYPE_NAME SELF_REFERENCING_COL_NAME REF_GENERATION",
                "tttttttttt");
        assertShape(
                metadata.getColumns(null, null, "CHILD", "%"),
                "TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME DATA_TYPE TYPE_NAME COLUMN_SIZE BUFFER_LENGTH "
                        + "DECIMAL_DIGITS NUM_PREC_RADIX NULLABLE REMARKS COLUMN_DEF SQL_DATA_TYPE SQL_DATETIME_SUB "
                        + "CHAR_OCTET_LENGTH ORDINAL_POSITION IS_NULLABLE SCOPE_CATALOG SCOPE_SCHEMA SCOPE_TABLE "
                        + "SOURCE_DATA_TYPE IS_AUTOINCREMENT IS_GENERATEDCOLUMN",
                "ttttitiiiiittiiiittttstt");
        assertShape(
                metadata.getPrimaryKeys(null, null, "PARENT"),
                "TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME KEY_SEQ PK_NAME",
                "ttttst");
        assertShape(
                metadata.getImportedKeys(null, null, "CHILD"),
                "PKTABLE_CAT PKTABLE_SCHEM PKTABLE_NAME PKCOLUMN_NAME FKTABLE_CAT FKTABLE_SCHEM FKTABLE_NAME "
                        + "FKCOLUMN_NAME KEY_SEQ UPDATE_RULE DELETE_RULE FK_NAME PK_NAME DEFERRABILITY",
                "ttttttttssstts");
        assertShape(
                metadata.getIndexInfo(null, null, "CHILD", false, true),
                "TABLE_CAT TABLE_SCHEM TABLE_NAME NON_UNIQUE INDEX_QUALIFIER INDEX_NAME TYPE ORDINAL_POSITION "
                        + "COLUMN_NAME ASC_OR_DESC CARDINALITY PAGES FILTER_CONDITION",
                "tttbttssttllt");
        assertShape(
                metadata.getTypeInfo(),
                "TYPE_NAME DATA_TYPE PRECISION LITERAL_PREFIX LITERAL_SUFFIX CREATE_PARAMS NULLABLE CASE_SENSITIVE "
                        + "SEARCHABLE UNSIGNED_ATTRIBUTE FIXED_PREC_SCALE AUTO_INCREMENT LOCAL_TYPE_NAME MINIMUM_SCALE "
                        + "MAXIMUM_SCALE SQL_DATA_TYPE SQL_DATETIME_SUB NUM_PREC_RADIX",
                "tiitttsbsbbbtssiii");
    }

    /** Each letter of {@code types} is a column: text, boolean, short, int or long. */
    private static void assertShape(ResultSet result, String labels, String types) throws SQLException {
        int[] codes = {Types.VARCHAR, Types.BOOLEAN, Types.SMALLINT, Types.INTEGER, Types.BIGINT};
        String[] names = labels.split(" ");
        ResultSetMetaData columns = result.getMetaData();
        for (int i = 0; i < names.length; i++) {
            assertEquals(names[i], columns.getColumnLabel(i + 1));
            assertEquals(codes["tbsil".indexOf(types.charAt(i))], columns.getColumnType(i + 1), names[i]);
        }
    }

    @Test
    void fiveHundredWideTablesAreAllListed() throws SQLException {
        String columns = IntStream.range(0, 40).mapToObj(i -> "C" + i + " INT").collect(Collectors.joining(", "));
        connection.setAutoCommit(false);
        for (int i = 0; i < 500; i++) {
            statement.execute("CREATE TABLE WIDE" + i + " (" + columns + ")");
        }
        connection.commit();
        List<String> tables = TestDatabase.rows(metadata.getColumns(null, null, "%", "%"), "TABLE_NAME");
        assertEquals(
                500 * 40,
                tables.stream().filter(name -> name.startsWith("WIDE")).count());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "it's",
                "a\"b",
                "100%",
                "a_b",
                "two words",
                "back\\slash",
                "\u0130\u0131 \u8868",
                "'); DROP TABLE CHILD; --",
                "TITLE"
            })
    void oddNamesWorkInATurkishLocale(String name) throws SQLException {
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag("tr-TR"));
        try {
            String quoted = '"' + name.replace("\"", "\"\"") + '"';
            String pattern = name.replaceAll("[\\\\%_]", "\\\\$0");
            db.execute(
                    "create table " + quoted + " (" + quoted + " int primary key, ID bigint)",
                    "insert into " + quoted + " values (1, 2)",
                    "create table REFERRER (X int references " + quoted + ")");
            assertListed(metadata.getTables(null, schema, pattern, null), "table_name", name);
            assertListed(
                    metadata.getColumns(null, null, pattern, pattern), "column_name ordinal_position", name + "|1");
            assertListed(metadata.getPrimaryKeys(null, null, name), "column_name", name);
            assertListed(metadata.getExportedKeys(null, null, name), "pktable_name pkcolumn_name", name + "|" + name);
            assertListed(statement.executeQuery("select * from " + quoted), "id", "2");
            assertEquals(1, row("select * from " + quoted).getInt(name));
        } finally {
            Locale.setDefault(before);
        }
    }
}
