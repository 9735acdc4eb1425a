package org.sqlrite.frameworks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.sql.SQLException;
import java.util.List;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class FlywayTest extends FileFixture {
    @Test
    void cleanDropsSequencesToo() throws SQLException {
        run("CREATE SEQUENCE s; CREATE TABLE t (n SERIAL)");
        Flyway.configure()
                .dataSource(url(), null, null)
                .cleanDisabled(false)
                .load()
                .clean();
        assertEquals(List.of(), query("SELECT * FROM information_schema.sequences"));
    }

    @BeforeEach
    void writeMigrations() throws IOException {
        write("V1__tables.sql", """
                CREATE TABLE author (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL);
                CREATE TABLE book (id INTEGER PRIMARY KEY, author INTEGER REFERENCES author, title TEXT);
                CREATE TRIGGER first_book AFTER INSERT ON author BEGIN
                    INSERT INTO book (author, title) VALUES (new.id, CASE WHEN new.id = 1 THEN 'a; b' END);
                END;
                INSERT INTO author (name) VALUES ('Ada');
                """);
        write("V2__unique_names.sql", "ALTER TABLE author ADD CONSTRAINT one_name UNIQUE (name);");
        write("R__view.sql", "CREATE OR REPLACE VIEW titles AS SELECT title FROM book;");
    }

    @Test
    void migratesOnceAndValidates() throws Exception {
        assertEquals(3, flyway().load().migrate().migrationsExecuted);
        assertEquals(0, flyway().load().migrate().migrationsExecuted);
        assertEquals(List.of("a; b"), query("SELECT * FROM titles"));
        assertEquals("23505", failure("INSERT INTO author (name) VALUES ('Ada')"));
        assertNotNull(flyway().load().info().current().getInstalledOn());
        assertTrue(flyway().load().validateWithResult().validationSuccessful);

        write("V2__unique_names.sql", "SELECT 1;");
        assertFalse(flyway().load().validateWithResult().validationSuccessful);
    }

    @Test
    void aFailedMigrationLeavesNothing() throws Exception {
        flyway().load().migrate();
        List<String> before = objects();
        write("V3__bad.sql", "CREATE TABLE extra (a); DELETE FROM book; INSERT INTO author (name) VALUES (NULL);");
        assertThrows(FlywayException.class, () -> flyway().load().migrate());
        assertEquals(before, objects());
        assertEquals(List.of("1|3"), query("SELECT (SELECT count(*) FROM book), count(*) FROM flyway_schema_history"));

        write("V3__bad.sql", "CREATE TABLE extra (a);");
        assertEquals(1, flyway().load().migrate().migrationsExecuted);
    }

    @Test
    void cleanDropsEverything() throws SQLException {
        Flyway flyway = flyway().cleanDisabled(false).load();
        flyway.migrate();
        flyway.clean();
        assertEquals(List.of(), objects());
        assertEquals(3, flyway.migrate().migrationsExecuted);
    }

    @Test
    void anExistingDatabaseCanBeBaselined() throws SQLException {
        run("CREATE TABLE author (id INTEGER PRIMARY KEY, name TEXT); CREATE TABLE book (title TEXT)");
        assertEquals(2, flyway().baselineOnMigrate(true).load().migrate().migrationsExecuted);
    }

    @Test
    void sqliteIsStillSqlite() {
        String peer = "jdbc:sqlite:" + folder.resolve("peer.db");
        assertEquals(
                1,
                flyway().dataSource(peer, null, null)
                        .target("1")
                        .repeatableSqlMigrationPrefix("none")
                        .load()
                        .migrate()
                        .migrationsExecuted);
    }

    private FluentConfiguration flyway() {
        return Flyway.configure().dataSource(url(), null, null).locations("filesystem:" + folder);
    }

    private void write(String name, String sql) throws IOException {
        Files.writeString(folder.resolve(name), sql);
    }
}
