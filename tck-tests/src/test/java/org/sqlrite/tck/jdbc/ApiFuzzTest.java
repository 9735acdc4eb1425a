package org.sqlrite.tck.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ApiFuzzTest extends JdbcFixture {
    private void fuzz(long seed, int threadCount, int callsEach) throws Exception {
        ApiFuzzer fuzzer = new ApiFuzzer(db.url("synchronous=normal&busy_timeout=20"));
        ExecutorService threads = Executors.newFixedThreadPool(threadCount);
        try {
            List<Callable<Void>> work = new ArrayList<>();
            for (int i = 0; i < threadCount; i++) {
                Random random = new Random(seed + i);
                work.add(() -> fuzzer.run(random, callsEach));
            }
            for (Future<Void> result : threads.invokeAll(work)) {
                result.get();
            }
        } finally {
            threads.shutdownNow();
            fuzzer.close();
        }
        assertEquals(List.of(), fuzzer.methodsNeverCalled());
    }

    @Test
    void randomCallsThrowOnlySqlExceptions() throws Exception {
        fuzz(1, 1, 50_000);
    }

    @Test
    void randomCallsFromSeveralThreadsOnOneConnectionThrowOnlySqlExceptions() throws Exception {
        fuzz(2, 4, 15_000);
    }

    @Tag("long")
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 8})
    void manyMoreRandomCallsThrowOnlySqlExceptions(int threadCount) throws Exception {
        fuzz(100L * threadCount, threadCount, 400_000 / threadCount);
    }
}
