package org.sqlrite.benchmarks;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * Tells when the JIT has done with a workload. With two cores that takes one second for some and ten for others, and
 * until then a timing says more about the compiler than about the engine.
 */
final class WarmUp {
    static final int MOST_ROUNDS = 15;

    private static final long ROUND_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final long QUIET_COMPILER_MILLIS = 150;

    private WarmUp() {}

    /** Runs each operation on a thread of its own for a second, and says whether the JIT was all but idle. */
    static boolean isWarmAfterRound(List<Operation> operations) throws InterruptedException, ExecutionException {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        long before = compiler.getTotalCompilationTime();
        long start = System.nanoTime();
        List<Callable<Long>> tasks = new ArrayList<>();
        operations.forEach(operation -> tasks.add(() -> repeat(operation, start + ROUND_NANOS)));
        ExecutorService threads = Executors.newFixedThreadPool(tasks.size());
        try {
            for (Future<Long> each : threads.invokeAll(tasks)) {
                each.get();
            }
        } finally {
            threads.shutdown();
        }
        double rounds = (double) (System.nanoTime() - start) / ROUND_NANOS;
        return compiler.getTotalCompilationTime() - before < QUIET_COMPILER_MILLIS * rounds;
    }

    private static long repeat(Operation operation, long until) throws SQLException {
        SplittableRandom random = new SplittableRandom();
        long sum = 0;
        while (System.nanoTime() - until < 0) {
            sum += operation.run(random);
        }
        return sum;
    }
}
