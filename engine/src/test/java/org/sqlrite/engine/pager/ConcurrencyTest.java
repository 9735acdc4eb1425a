package org.sqlrite.engine.pager;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.engine.io.MemoryStorage;
import org.sqlrite.engine.io.SimulatedDisk;

@Timeout(60)
class ConcurrencyTest {
    private final SimulatedDisk disk = new SimulatedDisk();
    private final ExecutorService threads = Executors.newCachedThreadPool();

    @AfterEach
    void stopThreads() {
        threads.shutdownNow();
    }

    private static void increment(Pager pager, boolean sync) {
        pager.holdCommits();
        WriteTransaction transaction = Stamps.begin(pager);
        Stamps.write(transaction, 1, Stamps.read(transaction, 1) + 1);
        transaction.commit(null, sync);
    }

    private static void awaitCommits(Pager pager, int count) {
        while (pager.newestSequence() < count) {
            Thread.yield();
        }
    }

    @Test
    void waitingCommitsShareOneSyncAndNoneIsSeenBeforeIt() throws Exception {
        Pager pager = Stamps.open(disk, 4);
        Semaphore entered = new Semaphore(0);
        Semaphore allowed = new Semaphore(0);
        disk.beforeSync(() -> {
            entered.release();
            allowed.acquireUninterruptibly();
        });
        List<Future<?>> commits = new ArrayList<>();
        commits.add(threads.submit(() -> increment(pager, true)));
        entered.acquire();
        for (int i = 0; i < 7; i++) {
            commits.add(threads.submit(() -> increment(pager, true)));
        }
        awaitCommits(pager, 8);
        commits.add(threads.submit(() -> increment(pager, false)));
        awaitCommits(pager, 9);
        assertEquals(List.of(0), Stamps.visible(pager));
        allowed.release();
        commits.get(0).get();
        entered.acquire();
        assertEquals(List.of(1), Stamps.visible(pager));
        allowed.release();
        for (Future<?> commit : commits) {
            commit.get();
        }
        assertEquals(List.of(9), Stamps.visible(pager));
        assertEquals(0, entered.availablePermits());
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 101})
    void readersSeeWholeCommitsWhileCheckpointsKeepTheWalShort(int version) throws Exception {
        Pager pager = Stamps.open(new MemoryStorage(), version);
        pager.setCachePages(6);
        pager.setAutoCheckpoint(40);
        Stamps.commit(pager, 12, 0, false);
        AtomicBoolean done = new AtomicBoolean();
        List<Future<?>> readers = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            int passes = 1 + 20 * i;
            readers.add(threads.submit(() -> {
                while (!done.get()) {
                    try (Snapshot snapshot = pager.snapshot()) {
                        for (int pass = 0; pass < passes; pass++) {
                            assertEquals(Collections.nCopies(12, snapshot.attachment()), Stamps.all(snapshot));
                        }
                    }
                }
            }));
        }
        try {
            for (int stamp = 1; stamp <= 1500; stamp++) {
                Stamps.commit(pager, 12, stamp, false);
                assertTrue(pager.walFrames() < 40);
            }
        } finally {
            done.set(true);
        }
        for (Future<?> reader : readers) {
            reader.get();
        }
    }

    @Test
    void threadsCanShareASpilledTransactionOnceItIsWritten() throws Exception {
        Pager pager = Stamps.open(new MemoryStorage(), 4);
        pager.setCachePages(1);
        WriteTransaction transaction = Stamps.begin(pager);
        List<Integer> expected = IntStream.rangeClosed(1, 300).boxed().toList();
        expected.forEach(page -> Stamps.write(transaction, page, page));
        Callable<Boolean> reader = () ->
                IntStream.range(0, 30).allMatch(i -> Stamps.all(transaction).equals(expected));
        for (Future<Boolean> agreed : threads.invokeAll(Collections.nCopies(3, reader))) {
            assertTrue(agreed.get());
        }
    }
}
