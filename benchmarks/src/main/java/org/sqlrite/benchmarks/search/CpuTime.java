package org.sqlrite.benchmarks.search;

import java.lang.management.ManagementFactory;
import java.util.Arrays;

/** Times work by the thread's CPU clock, which other processes disturb less than the wall clock. */
final class CpuTime {
    private static final double WARM_UP_SECONDS = 2;
    private static final int ROUNDS = 7;

    @FunctionalInterface
    interface Task {
        void run() throws Exception;
    }

    private CpuTime() {}

    static double seconds(Task task) throws Exception {
        long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        task.run();
        return (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e9;
    }

    /** The median seconds of each task, over rounds in which they take turns. */
    static double[] medians(Task... tasks) throws Exception {
        double[][] times = new double[tasks.length][ROUNDS];
        for (Task task : tasks) {
            double spent = 0;
            while (spent < WARM_UP_SECONDS) {
                spent += seconds(task);
            }
        }
        for (int round = 0; round < ROUNDS; round++) {
            for (int i = 0; i < tasks.length; i++) {
                times[i][round] = seconds(tasks[i]);
            }
        }
        return Arrays.stream(times)
                .mapToDouble(each -> Arrays.stream(each).sorted().toArray()[ROUNDS / 2])
                .toArray();
    }
}
