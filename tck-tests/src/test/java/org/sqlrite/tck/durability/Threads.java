package org.sqlrite.tck.durability;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** Runs tasks at the same time, and throws what any of them threw. */
final class Threads {
    private Threads() {}

    interface Numbered {
        void run(int number) throws Exception;
    }

    static void all(int count, Numbered task) throws Exception {
        all(Executors.newCachedThreadPool(), count, task);
    }

    static void all(ExecutorService threads, int count, Numbered task) throws Exception {
        all(
                threads,
                IntStream.range(0, count)
                        .<Callable<Integer>>mapToObj(number -> () -> {
                            task.run(number);
                            return number;
                        })
                        .toList());
    }

    static <T> List<T> all(List<Callable<T>> tasks) throws Exception {
        return all(Executors.newCachedThreadPool(), tasks);
    }

    private static <T> List<T> all(ExecutorService threads, List<Callable<T>> tasks) throws Exception {
        try {
            List<T> results = new ArrayList<>();
            for (Future<T> result : threads.invokeAll(tasks, 15, TimeUnit.MINUTES)) {
                results.add(result.get());
            }
            return results;
        } finally {
            threads.shutdownNow();
        }
    }
}
