package org.sqlrite.engine.pager;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.io.SimulatedDisk;

/** Shows that the power-loss checks can fail and that no sync is idle: without any one of them, something is lost. */
class BarrierTest {
    private static final int OUTCOMES = 60;

    /** Each sync, by the pager's methods that lead to it, innermost first, and its place among those of one call. */
    enum Barrier {
        COMMIT("sync sync publish", 0),
        BEFORE_THE_COMMIT_FRAME("sync appendCommit", 0),
        WAL_BEFORE_CHECKPOINT("sync run", 0),
        CHECKPOINT_PAGES("publish checkpoint", 0),
        CHECKPOINT_HEADER("publish checkpoint", 1),
        NEW_SALT("sync prepare reset", 0),
        FIRST_STAMP("ensureStamped", 0),
        TAIL_CUT_AFTER_RECOVERY("sync prepare makeReady", 0),
        TAIL_CUT_AFTER_FAILURE("sync prepare abandon", 0),
        NEW_WAL("sync prepare create", 0),
        TORN_FILE_EMPTIED("create recover", 0),
        NEW_FILE("create recover", 1),
        DIRECTORY("directory", 0);

        final String callers;
        final int place;

        Barrier(String callers, int place) {
            this.callers = callers;
            this.place = place;
        }
    }

    /** One run over a disk that is checked, before each operation, for what a power loss there would leave. */
    private static final class Trial {
        final SimulatedDisk disk = new SimulatedDisk();
        final List<List<Integer>> allowed = new ArrayList<>(List.of(List.of(0)));
        final Random random = new Random(1);
        int outcomes;
        Pager pager;
        int version = 4;
        int stamp;

        void open() {
            disk.beforeOperation(this::losePower);
            pager = Stamps.open(disk, version);
        }

        void commit(int pages, boolean sync) {
            WriteTransaction transaction = Stamps.begin(pager);
            stamp++;
            for (int page = 1; page <= pages; page++) {
                Stamps.write(transaction, page, stamp);
            }
            allowed.add(Stamps.all(transaction));
            transaction.commit(null, sync);
            allowed.subList(0, sync ? allowed.size() - 1 : 0).clear();
            losePower();
        }

        void losePower() {
            for (int i = 0; i < outcomes; i++) {
                SimulatedDisk after = disk.afterPowerLoss(random);
                byte[] file = after.exists("db") ? after.bytes("db") : new byte[0];
                int pages = file.length < Header.BYTES ? 0 : Page.getInt(file, 20);
                assertTrue(
                        pages <= (version == 4 ? 2 : 3) || pages * Page.SIZE <= file.length,
                        "lost: pages that the header counts");
                List<Integer> found = Stamps.visible(Stamps.open(after, version));
                assertTrue(allowed.contains(found), () -> "lost: found " + found + " and not one of " + allowed);
            }
        }
    }

    private static void checkpoints(Trial trial) {
        trial.open();
        trial.commit(2, true);
        trial.commit(3, false);
        trial.commit(1, false);
        trial.pager.checkpoint(0);
        trial.commit(1, true);
        trial.commit(3, false);
        trial.pager.checkpoint(0);
    }

    private static void checkpointsInFormat101(Trial trial) {
        trial.version = Header.EXTENDED;
        trial.open();
        trial.pager.setAutoCheckpoint(2);
        for (int pages : new int[] {2, 40, 1, 30, 20, 1}) {
            trial.commit(pages, pages == 1);
        }
    }

    private static void upgrade(Trial trial) {
        Stamps.putFormat100(trial.disk);
        trial.version = Header.EXTENDED;
        trial.open();
        trial.commit(2, true);
        trial.commit(3, true);
    }

    private static void creationOverATornFile(Trial trial) {
        SimulatedDisk first = new SimulatedDisk();
        Stamps.open(first, 4);
        trial.disk.put("db", Arrays.copyOf(first.bytes("db"), Page.SIZE));
        trial.disk.put("db-wal", first.bytes("db-wal"));
        trial.open();
    }

    /** The last two frames of a torn commit lie just past where the next commit will end. */
    private static void commitOverATornTail(Trial trial) {
        Trial first = new Trial();
        first.stamp = 10;
        first.open();
        first.commit(3, true);
        first.pager.checkpoint(0);
        trial.allowed.set(0, first.allowed.get(0));
        first.commit(3, true);
        byte[] wal = first.disk.bytes("db-wal");
        wal[WalHeader.SIZE + Frame.CHECKSUM]++;
        trial.disk.put("db", first.disk.bytes("db"));
        trial.disk.put("db-wal", wal);
        trial.open();
        trial.commit(1, true);
    }

    private static void commitAfterAFailedWrite(Trial trial) {
        trial.open();
        trial.commit(1, true);
        trial.disk.failAfterWriting(trial.disk.operations().size());
        assertThrows(EngineException.class, () -> trial.commit(1, true));
        trial.allowed.remove(1);
        trial.losePower();
    }

    /** A page of one repeated byte, whose sectors the checksum cannot tell from zeros. */
    private static void commitPadding(SimulatedDisk disk, int version, int outcomes) {
        Pager pager = Stamps.open(disk, version);
        byte[] before = pager.snapshot().read(1);
        Random random = new Random(1);
        WriteTransaction transaction = Stamps.begin(pager);
        byte[] padding = transaction.edit(1);
        Arrays.fill(padding, 0, Page.SIZE, (byte) ' ');
        disk.beforeOperation(() -> {
            for (int i = 0; i < 4 * outcomes; i++) {
                byte[] found = Stamps.open(disk.afterPowerLoss(random), version)
                        .snapshot()
                        .read(1);
                assertTrue(Arrays.equals(found, before) || Arrays.equals(found, padding), "torn page");
            }
        });
        transaction.commit(null, true);
    }

    @Test
    void theExtendedFormatSeesATornPageWithNoSecondSync() {
        SimulatedDisk disk = new SimulatedDisk();
        disk.ignoreSyncs(path -> {
            assertFalse(site(path).getKey().startsWith(Barrier.BEFORE_THE_COMMIT_FRAME.callers));
            return false;
        });
        commitPadding(disk, Header.EXTENDED, OUTCOMES);
    }

    @Test
    void aSectorIsUnseenExactlyWhenZeroingItKeepsTheChecksum() {
        Random random = new Random(1);
        int unseen = 0;
        for (int round = 0; round < 2000; round++) {
            long position = FrameLog.position(random.nextInt(64));
            byte[] frame = new byte[Frame.SIZE];
            random.nextBytes(frame);
            int start = 1024 + (int) (-position & 511);
            Arrays.fill(frame, start, start + 512, (byte) 0);
            byte[] torn = frame.clone();
            Arrays.fill(frame, start + 8 * random.nextInt(8), start + 512, (byte) (1 + random.nextInt(255)));
            boolean same = Frame.checksum(frame, 0) == Frame.checksum(torn, 0);
            assertEquals(same, Frame.hasUnseenSector(frame, 0, position));
            unseen += same ? 1 : 0;
        }
        assertTrue(unseen > 100);
    }

    private static void runAll(int outcomes, Predicate<String> ignored) {
        for (Consumer<Trial> scenario : List.<Consumer<Trial>>of(
                BarrierTest::checkpoints,
                BarrierTest::upgrade,
                BarrierTest::checkpointsInFormat101,
                BarrierTest::creationOverATornFile,
                BarrierTest::commitOverATornTail,
                BarrierTest::commitAfterAFailedWrite,
                trial -> commitPadding(trial.disk, 4, outcomes))) {
            Trial trial = new Trial();
            trial.outcomes = outcomes;
            trial.disk.ignoreSyncs(ignored);
            scenario.accept(trial);
        }
    }

    /** The callers of the sync that is under way, and the line that makes it. */
    private static Map.Entry<String, Integer> site(String path) {
        List<StackWalker.StackFrame> frames = StackWalker.getInstance()
                .walk(stack -> stack.filter(frame -> frame.getClassName()
                                .matches(".*\\.(Pager|Wal|MainFile|Timeline|PageCache|Checkpoints|DatabaseFiles)"))
                        .toList());
        String callers =
                frames.stream().map(StackWalker.StackFrame::getMethodName).collect(Collectors.joining(" "));
        return Map.entry(
                path.equals("directory") ? path : callers, frames.get(0).getLineNumber());
    }

    @ParameterizedTest
    @EnumSource
    void withoutItAPowerLossDoesHarm(Barrier barrier) {
        TreeSet<Integer> lines = new TreeSet<>();
        runAll(0, path -> {
            if (site(path).getKey().startsWith(barrier.callers)) {
                lines.add(site(path).getValue());
            }
            return false;
        });
        int line = List.copyOf(lines).get(barrier.place);
        Throwable harm = assertThrows(
                Throwable.class,
                () -> runAll(
                        OUTCOMES,
                        path -> site(path).getKey().startsWith(barrier.callers)
                                && site(path).getValue() == line));
        assertTrue(
                harm instanceof EngineException || harm.getMessage().matches("(lost: |torn page).*"), harm.toString());
    }

    @Test
    void withThemAllItDoesNoneAndThereAreNoOthers() {
        runAll(OUTCOMES, path -> {
            String callers = site(path).getKey();
            assertTrue(Stream.of(Barrier.values()).anyMatch(barrier -> callers.startsWith(barrier.callers)), callers);
            return false;
        });
    }
}
