package org.sqlrite.frameworks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.net.URL;
import java.net.URLClassLoader;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.Driver;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The calls that DBeaver makes, on the jar in a class loader of its own. DBeaver itself is not run. */
class DBeaverTest extends FileFixture {
    private URLClassLoader loader;
    private Connection db;

    @BeforeEach
    void connect() throws Exception {
        run("""
                CREATE TABLE an_author (id INTEGER PRIMARY KEY AUTOINCREMENT, name VARCHAR(40) UNIQUE, fee DECIMAL(8, 2));
                CREATE TABLE anXauthor (other TEXT);
                CREATE TABLE book (id INTEGER PRIMARY KEY, author INTEGER REFERENCES an_author);
                CREATE VIEW names AS SELECT name FROM an_author;
                INSERT INTO an_author (name) VALUES ('Ada')""");
        loader = new URLClassLoader(
                new URL[] {selfContainedJar().toUri().toURL()}, ClassLoader.getPlatformClassLoader());
        Driver driver = (Driver) loader.loadClass("org.sqlrite.jdbc.SqlriteDriver")
                .getConstructor()
                .newInstance();
        Properties blank = new Properties();
        blank.putAll(Map.of("user", "", "password", ""));
        db = driver.connect(url(), blank);
        assertSame(loader, db.getClass().getClassLoader());
    }

    @AfterEach
    void disconnect() throws Exception {
        if (db != null) {
            db.close();
            loader.close();
        }
    }

    @Test
    void theNavigatorFindsEveryObject() throws SQLException {
        DatabaseMetaData meta = db.getMetaData();
        assertEquals(List.of(), column(meta.getCatalogs(), "TABLE_CAT"));
        assertEquals(List.of(), column(meta.getProcedures(null, "main", "%"), "PROCEDURE_NAME"));
        assertTrue(column(meta.getSchemas(), "TABLE_SCHEM").contains("main"));
        assertTrue(column(meta.getTableTypes(), "TABLE_TYPE").containsAll(List.of("TABLE", "VIEW")));
        assertTrue(column(meta.getTables(null, "main", "%", null), "TABLE_NAME")
                .containsAll(List.of("an_author", "book", "names")));
        String escaped = "an" + meta.getSearchStringEscape() + "_author";
        assertEquals(List.of("id", "name", "fee"), column(meta.getColumns(null, "main", escaped, "%"), "COLUMN_NAME"));
        assertEquals(
                Set.of("an_author", "book"), Set.copyOf(column(meta.getPrimaryKeys(null, "main", "%"), "TABLE_NAME")));
        assertEquals(List.of("an_author"), column(meta.getImportedKeys(null, "main", "%"), "PKTABLE_NAME"));
        assertEquals(List.of("book"), column(meta.getExportedKeys(null, "main", "an_author"), "FKTABLE_NAME"));
        assertTrue(column(meta.getIndexInfo(null, "main", "%", false, true), "COLUMN_NAME")
                .contains("name"));
    }

    @Test
    void theTypeListAgreesWithTheColumns() throws SQLException {
        Map<String, Integer> types = new HashMap<>();
        for (ResultSet type = db.getMetaData().getTypeInfo(); type.next(); ) {
            types.put(type.getString("TYPE_NAME"), type.getInt("DATA_TYPE"));
        }
        ResultSet columns = db.getMetaData().getColumns(null, "main", "an_author", "%");
        assertTrue(columns.next());
        do {
            assertEquals(types.get(columns.getString("TYPE_NAME")), columns.getInt("DATA_TYPE"));
        } while (columns.next());
    }

    @Test
    void theSqliteDriverTypeFindsDefinitionsAndSequences() throws SQLException {
        String definition = """
                SELECT sql FROM sqlite_master WHERE type = 'view' AND tbl_name = 'names'
                UNION ALL SELECT sql FROM sqlite_temp_master WHERE type = 'view' AND tbl_name = 'names'""";
        assertEquals(
                List.of("CREATE VIEW names AS SELECT name FROM an_author"),
                column(db.createStatement().executeQuery(definition), "sql"));
        assertEquals(List.of("1"), column(db.createStatement().executeQuery("SELECT * FROM sqlite_sequence"), "seq"));
    }

    @Test
    void aResultIsTracedToItsTableAndEditedByKey() throws SQLException {
        ResultSet row = db.createStatement().executeQuery("SELECT a.id, a.name AS who FROM main.an_author a");
        assertTrue(row.next());
        ResultSetMetaData columns = row.getMetaData();
        String table = columns.getSchemaName(2) + "." + columns.getTableName(2);
        String key = column(
                        db.getMetaData().getPrimaryKeys(null, columns.getSchemaName(2), columns.getTableName(2)),
                        "COLUMN_NAME")
                .get(0);
        PreparedStatement update = db.prepareStatement(
                "UPDATE %s SET %s = ? WHERE %s = ?".formatted(table, columns.getColumnName(2), key),
                Statement.RETURN_GENERATED_KEYS);
        update.setString(1, "Grace");
        update.setObject(2, row.getObject(key));
        assertEquals(1, update.executeUpdate());
        assertFalse(update.getGeneratedKeys().next());
        db.close();
        assertEquals(List.of("1|Grace"), query("SELECT id, name FROM an_author"));
    }

    private static List<String> column(ResultSet rows, String label) throws SQLException {
        try (rows) {
            List<String> values = new ArrayList<>();
            while (rows.next()) {
                values.add(rows.getString(label));
            }
            return values;
        }
    }
}
