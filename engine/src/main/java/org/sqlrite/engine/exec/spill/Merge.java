package org.sqlrite.engine.exec.spill;

import java.util.List;

/**
 * Merges sorted inputs by a tournament. Each inner node keeps the loser of its match, so replacing the winner costs one
 * comparison for each level. Among equal keys, the earlier input comes first.
 */
final class Merge extends Entries {
    private final RunReader[] inputs;
    private final KeyOrder order;
    private final long[] prefixes;
    private final boolean[] ended;
    /** Node n plays the winners of 2n and 2n + 1; input i is node {@code inputs.length + i}. */
    private final int[] losers;

    private int winner = -1;

    /** Holds the current entry if it is too long for its reader to. */
    private byte[] wide = {};

    Merge(List<RunReader> inputs, KeyOrder order) {
        this.inputs = inputs.toArray(RunReader[]::new);
        this.order = order;
        prefixes = new long[inputs.size()];
        ended = new boolean[inputs.size()];
        losers = new int[inputs.size()];
    }

    @Override
    public boolean next() {
        winner = winner < 0 ? play(1) : replace(winner);
        if (ended[winner]) {
            return false;
        }
        RunReader input = inputs[winner];
        if (input.hasRecord()) {
            bytes = input.bytes;
            start = input.start;
        } else {
            wide = input.readWhole(wide);
            bytes = wide;
            start = 0;
        }
        return true;
    }

    private int play(int node) {
        if (node >= inputs.length) {
            advance(node - inputs.length);
            return node - inputs.length;
        }
        int left = play(2 * node);
        losers[node] = play(2 * node + 1);
        return challenge(node, left);
    }

    private int replace(int input) {
        advance(input);
        int best = input;
        for (int node = (inputs.length + input) >> 1; node > 0; node >>= 1) {
            best = challenge(node, best);
        }
        return best;
    }

    /** Plays an input against the one kept at the node, keeps the loser there, and returns the winner. */
    private int challenge(int node, int input) {
        int kept = losers[node];
        boolean keptWins = prefixes[kept] == prefixes[input] ? isBefore(kept, input) : prefixes[kept] < prefixes[input];
        losers[node] = keptWins ? input : kept;
        return keptWins ? kept : input;
    }

    private void advance(int i) {
        Entries input = inputs[i];
        ended[i] = ended[i] || !input.next();
        prefixes[i] = ended[i]
                ? Long.MAX_VALUE
                : order.prefix(input.bytes, input.keyStart(), input.keyEnd() - input.keyStart());
    }

    private boolean isBefore(int i, int j) {
        if (ended[i] || ended[j]) {
            return !ended[i];
        }
        Entries a = inputs[i];
        Entries b = inputs[j];
        int byKey = order.compare(a.bytes, a.keyStart(), a.keyEnd(), b.bytes, b.keyStart(), b.keyEnd());
        return byKey != 0 ? byKey < 0 : i < j;
    }
}
