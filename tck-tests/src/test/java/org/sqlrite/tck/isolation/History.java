package org.sqlrite.tck.isolation;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * Committed transactions that append unique numbers to lists and read lists, and the anomalies among them. As in Elle
 * (Kingsbury and Alvaro), the final lists give the order of all writes, and so every dependency.
 */
final class History {
    /** A read of that list, or if it is null an append of the number. */
    record Step(int key, int appended, List<Integer> read) {}

    private final List<List<Step>> transactions;
    private final Map<Integer, List<Integer>> finalLists;
    private final Map<Integer, Integer> writers = new HashMap<>();
    /** For each transaction, those that overwrote or read its writes, and those that overwrote its reads. */
    private final List<Set<Integer>> dependents = new ArrayList<>();

    private final List<Set<Integer>> overwriters = new ArrayList<>();
    private final Set<String> anomalies = new TreeSet<>();

    private History(List<List<Step>> transactions, Map<Integer, List<Integer>> finalLists) {
        this.transactions = transactions;
        this.finalLists = finalLists;
    }

    /** Any of lost-write, G1a (a read of what was not committed), G1b, G1c, G-single and G2. */
    static Set<String> anomalies(List<List<Step>> committed, Map<Integer, List<Integer>> finalLists) {
        History history = new History(committed, finalLists);
        history.linkWrites();
        for (int reader = 0; reader < committed.size(); reader++) {
            for (Step step : committed.get(reader)) {
                if (step.read != null) {
                    history.linkRead(reader, step);
                }
            }
        }
        history.findCycles();
        return history.anomalies;
    }

    private void linkWrites() {
        for (int i = 0; i < transactions.size(); i++) {
            dependents.add(new HashSet<>());
            overwriters.add(new HashSet<>());
            for (Step step : transactions.get(i)) {
                if (step.read == null) {
                    writers.put(step.appended, i);
                    note("lost-write", !finalLists.get(step.key).contains(step.appended));
                }
            }
        }
        for (List<Integer> list : finalLists.values()) {
            note("G1a", !writers.keySet().containsAll(list) || Set.copyOf(list).size() < list.size());
            for (int i = 1; i < list.size(); i++) {
                link(dependents, writers.get(list.get(i - 1)), writers.get(list.get(i)));
            }
        }
    }

    private void linkRead(int reader, Step step) {
        List<Integer> all = finalLists.get(step.key);
        int size = step.read.size();
        if (size > all.size() || !all.subList(0, size).equals(step.read)) {
            note("G1a", true);
            return;
        }
        Integer last = size == 0 ? null : writers.get(all.get(size - 1));
        Integer next = size == all.size() ? null : writers.get(all.get(size));
        note("G1b", last != null && last != reader && last.equals(next));
        link(dependents, last, reader);
        link(overwriters, reader, next);
    }

    private static void link(List<Set<Integer>> edges, Integer from, Integer to) {
        if (from != null && to != null && !from.equals(to)) {
            edges.get(from).add(to);
        }
    }

    private void findCycles() {
        for (int i = 0; i < transactions.size(); i++) {
            note("G1c", reaches(dependents.get(i), i, false));
            note("G-single", reaches(overwriters.get(i), i, false));
            note("G2", reaches(overwriters.get(i), i, true));
        }
    }

    private boolean reaches(Set<Integer> starts, int goal, boolean throughOverwriters) {
        Set<Integer> seen = new HashSet<>(starts);
        Deque<Integer> pending = new ArrayDeque<>(starts);
        while (!pending.isEmpty() && !seen.contains(goal)) {
            int next = pending.remove();
            dependents.get(next).stream().filter(seen::add).forEach(pending::add);
            if (throughOverwriters) {
                overwriters.get(next).stream().filter(seen::add).forEach(pending::add);
            }
        }
        return seen.contains(goal);
    }

    private void note(String anomaly, boolean happened) {
        if (happened) {
            anomalies.add(anomaly);
        }
    }
}
