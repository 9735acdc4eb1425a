package org.sqlrite.frameworks;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.sql.DriverManager;
import java.util.List;
import org.junit.jupiter.api.Test;
import schemacrawler.schema.Catalog;
import schemacrawler.schemacrawler.LoadOptionsBuilder;
import schemacrawler.schemacrawler.SchemaCrawlerOptionsBuilder;
import schemacrawler.schemacrawler.SchemaInfoLevelBuilder;
import schemacrawler.tools.utility.SchemaCrawlerUtility;
import us.fatehi.utility.datasource.DatabaseConnectionSource;
import us.fatehi.utility.datasource.DatabaseConnectionSources;

class SchemaCrawlerTest extends FileFixture {
    @Test
    void itFindsTheTriggersOfTablesAndViews() throws Exception {
        run("""
                CREATE TABLE item (id INTEGER PRIMARY KEY, n INT);
                CREATE VIEW seen AS SELECT * FROM item;
                CREATE TRIGGER "after insert" DELETE ON item BEGIN UPDATE item SET n = 0; END;
                CREATE TRIGGER counted after update OF n ON item BEGIN DELETE FROM item WHERE n < 0; END;
                CREATE TRIGGER through INSTEAD OF INSERT ON seen BEGIN INSERT INTO item (n) VALUES (new.n); END;
                """);
        try (DatabaseConnectionSource source =
                DatabaseConnectionSources.fromConnection(DriverManager.getConnection(url()))) {

            Catalog catalog = SchemaCrawlerUtility.getCatalog(
                    source,
                    SchemaCrawlerOptionsBuilder.newSchemaCrawlerOptions()
                            .withLoadOptions(LoadOptionsBuilder.builder()
                                    .withSchemaInfoLevel(SchemaInfoLevelBuilder.detailed())
                                    .toOptions()));
            assertEquals(
                    List.of(
                            "item: after insert before [delete]",
                            "item: counted after [update]",
                            "seen: through instead_of [insert]"),
                    catalog.getTables().stream()
                            .flatMap(table -> table.getTriggers().stream()
                                    .map(trigger -> table.getName() + ": " + trigger.getName() + " "
                                            + trigger.getConditionTiming().name() + " "
                                            + trigger.getEventManipulationTypes()))
                            .sorted()
                            .toList());
        }
    }
}
