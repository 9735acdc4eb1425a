package org.sqlrite.benchmarks.tpch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The time of one query and its rows, each with tabs between its cells. A query that ran out of time has no result. */
record Result(double millis, List<String> rows) {
    /** Sums in floating point, and averages of decimals, differ in their last digits. */
    private static final double TOLERANCE = 1e-6;

    private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?(E[-+]?\\d+)?", Pattern.CASE_INSENSITIVE);

    static Result read(Path file) throws IOException {
        List<String> lines = Files.readAllLines(file);
        return new Result(Double.parseDouble(lines.get(0)), lines.subList(1, lines.size()));
    }

    void write(Path file) throws IOException {
        Files.write(
                file,
                Stream.concat(Stream.of(Double.toString(millis)), rows.stream()).toList());
    }

    /** The first difference between the two answers, if there is one. */
    Optional<String> difference(Result other) {
        if (rows.size() != other.rows.size()) {
            return Optional.of(rows.size() + " rows against " + other.rows.size());
        }
        return IntStream.range(0, rows.size())
                .filter(i ->
                        !agree(rows.get(i).split("\t", -1), other.rows.get(i).split("\t", -1)))
                .mapToObj(i -> "row " + (i + 1) + " is " + rows.get(i) + " against " + other.rows.get(i))
                .findFirst();
    }

    private static boolean agree(String[] left, String[] right) {
        return left.length == right.length && IntStream.range(0, left.length).allMatch(i -> agree(left[i], right[i]));
    }

    private static boolean agree(String left, String right) {
        if (left.equals(right)) {
            return true;
        }
        if (!NUMBER.matcher(left).matches() || !NUMBER.matcher(right).matches()) {
            return false;
        }
        double expected = Double.parseDouble(left);
        return Math.abs(expected - Double.parseDouble(right)) <= Math.max(TOLERANCE, Math.abs(expected) * 1e-11);
    }
}
