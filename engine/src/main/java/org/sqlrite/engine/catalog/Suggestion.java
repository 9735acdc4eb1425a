package org.sqlrite.engine.catalog;

import java.util.stream.Stream;
import org.sqlrite.engine.sql.Identifiers;

/** Finds the known name that an unknown one was probably meant to be. */
public final class Suggestion {
    private static final int LONGEST = 128;

    private Suggestion() {}

    /** The end of a message, such as {@code "; did you mean users?"}, or the empty string if nothing is near. */
    public static String among(String unknown, Stream<String> known) {
        String wanted = Identifiers.fold(unknown);
        String best = null;
        int bestDistance = Math.min(wanted.length(), Math.max(2, wanted.length() / 3) + 1);
        for (String candidate : (Iterable<String>) known::iterator) {
            if (wanted.length() <= LONGEST && Math.abs(candidate.length() - wanted.length()) < bestDistance) {
                int distance = distance(wanted, Identifiers.fold(candidate));
                if (distance < bestDistance && distance > 0) {
                    best = candidate;
                    bestDistance = distance;
                }
            }
        }
        return best == null ? "" : "; did you mean " + best + "?";
    }

    /** Edits between the two, where swapping neighbours is one edit. */
    private static int distance(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
