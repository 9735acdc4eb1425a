package org.sqlrite.tck;

import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** Runs tasks at the same time, and throws what any of them threw. */
public final class Threads {
    private Threads() {}

    /** The work of one thread, which is told its number. */
    public interface Numbered {
        void run(int number) throws Exception;
    }

    /** Runs the statements on a thread that then ends, so that what they leave open is no transaction of the caller's. */
    public static void elsewhere(Connection connection, String... statements) throws Exception {
        all(1, thread -> Sql.run(connection, statements));
    }

    public static void all(int count, Numbered task) throws Exception {
        all(Executors.newCachedThreadPool(), count, task);
    }

    public static void all(ExecutorService threads, int count, Numbered task) throws Exception {
        all(
                threads,
                IntStream.range(0, count)
                        .<Callable<Integer>>mapToObj(number -> () -> {
                            task.run(number);
                            return number;
                        })
                        .toList());
    }

    public static <T> List<T> all(List<Callable<T>> tasks) throws Exception {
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
