package org.sqlrite.engine.fuzz;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.sqlrite.engine.Session;
import org.sqlrite.engine.Sessions;

/** Runs each fuzz target on seeded random input, and on every input that once broke it. */
class FuzzTest {
    private static final Map<String, Consumer<byte[]>> TARGETS = Map.of(
            "Page", PageFuzzer::fuzzerTestOneInput,
            "Cell", CellFuzzer::fuzzerTestOneInput,
            "Wal", WalFuzzer::fuzzerTestOneInput,
            "Catalog", CatalogFuzzer::fuzzerTestOneInput,
            "Sql", SqlFuzzer::fuzzerTestOneInput);

    @Test
    void everyUseOfTheIntactSpecimenSucceeds() {
        try (Session session = Sessions.open(Specimen.diskWith(Specimen.of(true).file()))) {
            Specimen.BATCHED_USES.forEach(sql -> Sessions.run(session, sql));
            Specimen.USES.forEach(sql -> Sessions.run(session, sql));
            assertEquals(List.of("ok"), Sessions.rows(session, "PRAGMA integrity_check"));
        }
    }

    @ParameterizedTest
    @CsvSource({"Page, 20", "Cell, 20", "Wal, 20", "Catalog, 20", "Sql, 300"})
    void randomInputGivesAResultOrAnOrdinaryError(String target, int runs) {
        Random random = new Random(1);
        for (int run = 0; run < runs; run++) {
            byte[] input = new byte[6 + random.nextInt(16)];
            random.nextBytes(input);
            pastFindingsStayFixed(target, HexFormat.of().formatHex(input));
        }
    }

    @ParameterizedTest
    @CsvFileSource(resources = "findings.csv")
    void pastFindingsStayFixed(String target, String input) {
        assertDoesNotThrow(() -> TARGETS.get(target).accept(HexFormat.of().parseHex(input)), target + ", " + input);
    }
}
