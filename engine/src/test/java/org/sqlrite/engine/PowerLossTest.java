package org.sqlrite.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.engine.io.SimulatedDisk;

/** Cuts the power before every write, truncation and sync of a workload in SQL, and again during what follows. */
class PowerLossTest {
    @ParameterizedTest
    @ValueSource(strings = {"full", "normal"})
    void whatWasPromisedIsThereAndNothingInPart(String synchronous) {
        losePowerEverywhere(synchronous, 1, 40);
    }

    @Tag("long")
    @ParameterizedTest
    @ValueSource(strings = {"full", "normal"})
    void thatHoldsForManyOutcomesAndForLossesDuringRecovery(String synchronous) {
        System.out.println(synchronous + ": " + losePowerEverywhere(synchronous, 10, 5));
    }

    private static String losePowerEverywhere(String synchronous, int outcomes, int secondLossEvery) {
        SimulatedDisk disk = new SimulatedDisk();
        MixedWorkload workload = new MixedWorkload(disk, synchronous);
        Random random = new Random(outcomes);
        AtomicInteger points = new AtomicInteger();
        AtomicInteger first = new AtomicInteger();
        AtomicInteger second = new AtomicInteger();
        Runnable losePower = () -> {
            List<String> operations = disk.operations();
            if (!operations.isEmpty() && operations.get(operations.size() - 1).endsWith("temporary")) {
                return;
            }
            points.incrementAndGet();
            for (int i = 0; i < outcomes; i++) {
                SimulatedDisk after = disk.afterPowerLoss(random);
                List<String> found;
                try (Session session = Sessions.open(after.afterPowerLoss(random))) {
                    found = MixedWorkload.verify(
                            session, synchronous.equals("full") ? workload.done : 0, workload.done + 1);
                }
                if (first.incrementAndGet() % secondLossEvery == 0) {
                    second.addAndGet(losePowerWhileRecovering(after, found, random));
                }
            }
        };
        disk.beforeOperation(losePower);
        workload.finish();
        losePower.run();
        assertTrue(points.get() > 3 * MixedWorkload.STEPS.size());
        return points + " crash points, " + first + " outcomes, " + second + " more during recovery";
    }

    private static int losePowerWhileRecovering(SimulatedDisk disk, List<String> found, Random random) {
        disk.beforeOperation(() -> {
            try (Session session = Sessions.open(disk.afterPowerLoss(random))) {
                List<String> again = MixedWorkload.contents(session);
                again.remove("later");
                assertEquals(found, again);
                assertEquals(List.of("ok"), Sessions.rows(session, "PRAGMA integrity_check"));
            }
        });
        try (Session session = Sessions.open(disk)) {
            Sessions.run(
                    session,
                    random.nextBoolean() ? "PRAGMA wal_checkpoint" : "SELECT 1",
                    "CREATE TABLE later (a TEXT)");
        }
        return disk.operations().size();
    }
}
