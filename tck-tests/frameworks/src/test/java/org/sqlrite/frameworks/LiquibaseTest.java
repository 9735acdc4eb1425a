package org.sqlrite.frameworks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.util.List;
import liquibase.Liquibase;
import liquibase.change.core.CreateViewChange;
import liquibase.database.Database;
import liquibase.database.DatabaseFactory;
import liquibase.exception.LiquibaseException;
import liquibase.resource.ClassLoaderResourceAccessor;
import liquibase.resource.DirectoryResourceAccessor;
import liquibase.snapshot.DatabaseSnapshot;
import liquibase.snapshot.SnapshotControl;
import liquibase.snapshot.SnapshotGeneratorFactory;
import liquibase.structure.core.ForeignKey;
import liquibase.structure.core.UniqueConstraint;
import liquibase.structure.core.View;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.jdbc.adapter.LiquibaseView;

class LiquibaseTest extends FileFixture {
    private static final List<String> HISTORY = List.of("databasechangelog", "databasechangeloglock");

    @Test
    void updatesValidatesAndRollsBack() throws Exception {
        try (Liquibase liquibase = open("library.yaml")) {
            liquibase.update();
            liquibase.validate();
            liquibase.update();
            assertEquals(List.of("4"), query("SELECT count(*) FROM databasechangelog"));
            assertEquals(
                    List.of("1|Ada Lovelace|1|1815-12-10", "2|Grace|1|1906-12-09"),
                    query("SELECT id, full_name, active, born FROM author ORDER BY id"));
            assertEquals(List.of("Notes|9.50|3"), query("SELECT title, price, \"order\" FROM book"));
            assertEquals(List.of("BIGINT"), query("SELECT type FROM pragma_table_info('book') WHERE name = 'order'"));
            assertEquals("23503", failure("INSERT INTO book (author_id, title) VALUES (9, 'x')"));
            assertEquals("23505", failure("INSERT INTO book (author_id, title) VALUES (1, 'Notes')"));
            assertEquals("23502", failure("INSERT INTO book (author_id) VALUES (1)"));

            liquibase.rollback(2, "");
            assertEquals(List.of("Ada"), query("SELECT name FROM author"));
            run("INSERT INTO book (author_id) VALUES (9)");
            liquibase.rollback(2, "");
            assertEquals(HISTORY, objects());
        }
    }

    @Test
    void snapshotsTheSchemaAndDropsItAll() throws Exception {
        try (Liquibase liquibase = open("library.yaml")) {
            liquibase.update();
            Database database = liquibase.getDatabase();
            DatabaseSnapshot snapshot = SnapshotGeneratorFactory.getInstance()
                    .createSnapshot(database.getDefaultSchema(), database, new SnapshotControl(database));
            assertEquals(
                    List.of("book_author"),
                    snapshot.get(ForeignKey.class).stream()
                            .map(ForeignKey::getName)
                            .toList());
            assertEquals(
                    List.of("author_id, title"),
                    snapshot.get(UniqueConstraint.class).stream()
                            .map(UniqueConstraint::getColumnNames)
                            .toList());
            assertEquals(
                    List.of("SELECT title AS name FROM book"),
                    snapshot.get(View.class).stream().map(View::getDefinition).toList());
            liquibase.dropAll();
            assertEquals(List.of(), objects());
        }
    }

    @Test
    void aFailedChangeSetLeavesNothing() throws Exception {
        try (Liquibase liquibase = open("failing.yaml")) {
            LiquibaseException failure = assertThrows(LiquibaseException.class, liquibase::update);
            assertTrue(failure.getMessage().contains("NOT NULL constraint failed"), failure.getMessage());
        }
        assertEquals(HISTORY, objects());
        assertEquals(
                List.of("0|0"),
                query("SELECT locked, (SELECT count(*) FROM databasechangelog) FROM databasechangeloglock"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "addAutoIncrement: {tableName: t, columnName: a, columnDataType: int}",
                "renameView: {oldViewName: v, newViewName: w}"
            })
    void anUnsupportedChangeFailsAndIsNotPassedOver(String change) throws Exception {
        run("CREATE TABLE t (a INT PRIMARY KEY); CREATE VIEW v AS SELECT a FROM t");
        Files.writeString(
                folder.resolve("log.yaml"),
                "databaseChangeLog: [changeSet: {id: a, author: test, changes: [" + change + "]}]");
        try (Liquibase liquibase = new Liquibase("log.yaml", new DirectoryResourceAccessor(folder), connect(url()))) {
            assertThrows(LiquibaseException.class, liquibase::update);
        }
        assertEquals(List.of("0"), query("SELECT count(*) FROM databasechangelog"));
    }

    @Test
    void sequencesAndRemarksAreMade() throws Exception {
        try (Liquibase liquibase = open("sequences.yaml")) {
            liquibase.update();
            assertEquals(
                    List.of("tickets|100|5|1000|YES|4"),
                    query(
                            "SELECT sequence_name, start_value, increment, maximum_value, cycle_option, cache FROM information_schema.sequences WHERE is_identity = 'NO'"));
            assertEquals(List.of("100|7"), query("SELECT id, serial FROM ticket"));
            assertEquals(
                    List.of("Taken", "Sold"),
                    query("SELECT remarks FROM information_schema.tables WHERE remarks IS NOT NULL"));
            assertEquals(
                    List.of("Drawn"),
                    query("SELECT remarks FROM information_schema.columns WHERE remarks IS NOT NULL"));
            liquibase.dropAll();
            assertEquals(List.of(), query("SELECT * FROM information_schema.sequences"));
        }
    }

    @Test
    void aViewThatWasMadeWithoutTheAdapterKeepsItsChecksum() {
        List<CreateViewChange> changes = List.of(new CreateViewChange(), new LiquibaseView());
        for (CreateViewChange change : changes) {
            change.setViewName("v");
            change.setSelectQuery("SELECT 1");
        }
        assertEquals(changes.get(0).generateCheckSum(), changes.get(1).generateCheckSum());
    }

    @Test
    void sqliteIsStillSqlite() throws LiquibaseException {
        try (Database peer = connect("jdbc:sqlite::memory:")) {
            assertEquals("sqlite", peer.getShortName());
        }
    }

    private Liquibase open(String changeLog) throws LiquibaseException {
        return new Liquibase("liquibase/" + changeLog, new ClassLoaderResourceAccessor(), connect(url()));
    }

    private static Database connect(String url) throws LiquibaseException {
        return DatabaseFactory.getInstance().openDatabase(url, null, null, null, new ClassLoaderResourceAccessor());
    }
}
