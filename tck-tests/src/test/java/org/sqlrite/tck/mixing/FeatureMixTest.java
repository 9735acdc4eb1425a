package org.sqlrite.tck.mixing;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sqlrite.tck.Fixtures;

/**
 * Mixes typed columns, indexes, generated columns, triggers, foreign keys, conflict clauses, views, ALTER, savepoints,
 * settings, nested transactions and reopening, since faults hide where two of them meet. {@code -Dmix.seed} gives the first seed.
 */
class FeatureMixTest {
    private static final int STEPS = 150;
    private static final int FIRST_SEED = Integer.getInteger("mix.seed", 0);

    @TempDir
    Path folder;

    @Test
    void everyStepLeavesASoundDatabaseThatAgreesWithItself() throws Exception {
        mixSeveral(FIRST_SEED, 24, false);
    }

    @Test
    void andSoInBatchesOnSeveralThreads() throws Exception {
        mixSeveral(FIRST_SEED + 1000, 5, true);
    }

    private void mixSeveral(int first, int databases, boolean batched) throws Exception {
        int answered = 0;
        int succeeded = 0;
        for (int seed = first; seed < first + databases; seed++) {
            Mixer mixer = mix(seed, batched);
            answered += mixer.answered();
            succeeded += mixer.succeeded();
        }
        assertTrue(succeeded > databases * STEPS / 2, "too few statements ran: " + succeeded);
        assertTrue(answered > databases * STEPS / 3, "too few questions had rows: " + answered);
    }

    @Test
    @Tag("long")
    void andSoForTwentyMinutes() throws Exception {
        long end = System.nanoTime() + TimeUnit.MINUTES.toNanos(Long.getLong("mix.minutes", 20));
        int seed = FIRST_SEED;
        while (System.nanoTime() < end) {
            mix(seed, seed % 7 < 3);
            seed++;
        }
        System.out.println((seed - FIRST_SEED) + " databases of " + STEPS + " steps");
    }

    private Mixer mix(int seed, boolean batched) throws Exception {
        Path file = folder.resolve("mixed.sqlrite");
        String writers = seed % 3 == 2 ? "parallel" : "serial";
        Mixer mixer = new Mixer(
                "jdbc:sqlrite:" + file + "?synchronous=normal&time_zone=Europe/Paris&writers=" + writers,
                seed,
                batched);
        try {
            mixer.run(STEPS, seed % 3 != 0);
        } catch (AssertionError failure) {
            throw new AssertionError("seed " + seed + ": " + failure.getMessage(), failure);
        }
        Files.delete(file);
        Files.deleteIfExists(Fixtures.wal(file));
        return mixer;
    }
}
