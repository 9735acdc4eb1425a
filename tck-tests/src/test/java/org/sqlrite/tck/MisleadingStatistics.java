package org.sqlrite.tck;

import java.lang.reflect.Field;
import java.sql.Connection;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.plan.tree.Environment;
import org.sqlrite.engine.plan.tree.Sample;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Source;

/**
 * Tells the planner random things about the tables, so that a few rows go through every kind of plan. No option does that,
 * so it reaches into the connection.
 */
public final class MisleadingStatistics implements Environment.Statistics {
    private static final long[] SIZES = {5, 300, 3_000, 50_000, 4_000_000};
    private static final double[] SHARES = {0, 0.01, 0.2, 1};

    private final Environment.Statistics truth;
    private final Random random;
    private final Map<String, Long> rows = new HashMap<>();

    private MisleadingStatistics(Environment.Statistics truth, int seed) {
        this.truth = truth;
        this.random = new Random(seed);
    }

    /** Call it before the connection's first statement. */
    public static void install(Connection connection, int seed) {
        try {
            Object view = connection;
            for (String name : List.of("handle", "session", "view")) {
                view = TinyOperators.field(view, name).get(view);
            }
            Field field = TinyOperators.field(view, "environment");
            Environment usual = (Environment) field.get(view);
            field.set(view, usual.with(new MisleadingStatistics(usual.statistics(), seed)));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the way from a connection to its Environment has changed", e);
        }
    }

    @Override
    public long rows(Table table) {
        if (random.nextInt(8) == 0) {
            rows.remove(table.name());
        }
        return rows.computeIfAbsent(table.name(), name -> SIZES[random.nextInt(SIZES.length)]);
    }

    @Override
    public double rowsPerKey(Index index, int fields) {
        return truth.rowsPerKey(index, fields);
    }

    @Override
    public double uncachedShare(Table table) {
        return random.nextInt(4) == 0 ? 0.9 : 0;
    }

    @Override
    public Sample sample(Table table, int size) {
        return new Invented(truth.sample(table, size), size, rows(table));
    }

    @Override
    public Sample parents(Table child, int size, int column, Table parent) {
        return new Invented(truth.parents(child, size, column, parent), size, rows(parent));
    }

    /** It asks the true sample too, which must neither fail nor disturb the statement. */
    private final class Invented implements Sample {
        private final Sample real;
        private final int size;
        private final long tableRows;

        Invented(Sample real, int size, long tableRows) {
            this.real = real;
            this.size = size;
            this.tableRows = tableRows;
        }

        @Override
        public int size() {
            return size;
        }

        @Override
        public boolean isWhole() {
            return false;
        }

        @Override
        public @Nullable BitSet matches(Scalar condition, Source source) {
            BitSet passed = real.matches(condition, source);
            if (passed != null) {
                passed.clear();
                passed.set(0, (int) (size * SHARES[random.nextInt(SHARES.length)]));
            }
            return passed;
        }

        @Override
        public double distinct(List<Integer> columns) {
            return Math.max(real.distinct(columns), Math.pow((double) tableRows, random.nextDouble()));
        }

        @Override
        public boolean ascends(int column) {
            return real.ascends(column) != random.nextBoolean();
        }
    }
}
