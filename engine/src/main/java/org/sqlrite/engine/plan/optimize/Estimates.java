package org.sqlrite.engine.plan.optimize;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.function.ScalarFunction;
import org.sqlrite.engine.function.builtin.BuiltIns;
import org.sqlrite.engine.function.builtin.StandardFunctions;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Sample;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Source;

/**
 * How many rows a table has, what share of them passes a condition, and how many values a column takes. It tries a
 * condition on a sample where it can. For the rest it reasons from the numbers of distinct values, which come from unique
 * keys, from ANALYZE, or else from the sample. With a sample size of 0 it reads nothing, and assumes.
 */
final class Estimates {

    /** The size assumed for a table, so that a plan made without measuring stays good however the table grows. */
    private static final double LARGE_TABLE = 1_000_000;
    /** Below this a table says little about the rows that it will have. */
    private static final int SMALLEST_SAMPLE = 21;
    /** With fewer matches than this, a sample only bounds the share. */
    private static final int TELLING_MATCHES = 4;

    private static final int LARGEST_TESTED = 300;
    private static final int MOST_ARMS = 16;
    private static final double ROWS_PER_KEY = 10;

    private static final double EQUAL = 0.1;
    private static final double RANGE = 1 / 3.0;
    private static final double UNKNOWN = 0.5;
    private static final double PATTERN = 0.1;
    private static final double LEAST_NEGATION = 0.05;

    /** The built-in functions that are quick whatever they are given. The planner runs no others, and none of a user's. */
    private static final Set<String> QUICK_FUNCTIONS = Set.of(
            ("like ilike glob lower upper length substr substring trim ltrim rtrim instr abs round nullif min max typeof"
                            + " date time datetime strftime julianday unixepoch dateadd extract year month day"
                            + " now current_date current_timestamp")
                    .split(" "));

    private final BlockPlanner planner;
    private final int sampleSize;
    private final Map<Table, Sample> samples = new IdentityHashMap<>(4);
    private final Map<Scalar, Optional<BitSet>> matches = new IdentityHashMap<>(4);
    private final Map<Scalar, Double> shares = new IdentityHashMap<>(4);

    Estimates(BlockPlanner planner, int sampleSize) {
        this.planner = planner;
        this.sampleSize = sampleSize;
    }

    boolean isAssumed() {
        return sampleSize == 0;
    }

    double rows(Table table) {
        return isAssumed() ? LARGE_TABLE : planner.rows(table);
    }

    /** What reading the table costs. */
    TableCosts costs(Table table) {
        return isAssumed() ? TableCosts.ASSUMED : planner.sizes.costs(table, rows(table));
    }

    /** The rows of a source, or 0 if that is unknown. */
    double rows(Source source) {
        Table table = source.table();
        TableSizes.Computed computed = planner.sizes.computed(source);
        return table != null ? rows(table) : computed != null ? computed.rows() : 0;
    }

    private @Nullable Sample sample(@Nullable Table table) {
        // A tiny table is worth reading only where it filters a large one.
        boolean anySize = sampleSize >= Sample.LARGE;
        if (table == null || isAssumed() || (!anySize && planner.sizes.rows(table) < SMALLEST_SAMPLE)) {
            return null;
        }
        Sample sample = samples.computeIfAbsent(
                table, each -> planner.environment.statistics().sample(each, sampleSize));
        return sample.size() < (anySize && sample.isWhole() ? 1 : SMALLEST_SAMPLE) ? null : sample;
    }

    /** Whether the value is a column that rises with its table's rowid. */
    boolean ascends(Scalar value) {
        Op.Read read = value.asColumn();
        if (read == null || read.source().table() == null) {
            return false;
        } else if (read.column() == read.source().width()) {
            return true;
        }
        Sample sample = sample(read.source().table());
        return sample != null && sample.ascends(read.column());
    }

    /** Whether the share of rows that pass the term is measured rather than guessed. */
    boolean canTest(Scalar term) {
        return matches(term) != null;
    }

    private @Nullable BitSet matches(Scalar term) {
        Optional<BitSet> known = isAssumed() ? Optional.empty() : matches.get(term);
        if (known == null) {
            Source source = isTestable(term) ? term.sources().iterator().next() : null;
            Sample sample = source == null ? null : sample(source.table());
            known = Optional.ofNullable(source == null || sample == null ? null : sample.matches(term, source));
            matches.put(term, known);
        }
        return known.orElse(null);
    }

    private static boolean isTestable(Scalar term) {
        return term.size() <= LARGEST_TESTED
                && !term.contains(Estimates::waitsForRun)
                && term.sources().size() == 1;
    }

    private static boolean waitsForRun(Op op) {
        if (op instanceof Op.Call call) {
            ScalarFunction function = call.function();
            boolean builtIn = StandardFunctions.isLike(function)
                    || BuiltIns.registry().find(function.name(), function.minArguments()) == function;
            return !builtIn
                    || !QUICK_FUNCTIONS.contains(function.name())
                    || call.collation().comparator() != null;
        }
        return op instanceof Op.Parameter
                || op instanceof Op.Nested
                || op instanceof Op.FullText
                || op instanceof Op.Raise
                || (op instanceof Op.Compare compare && compare.collation().comparator() != null)
                || (op instanceof Op.InList in && in.collation().comparator() != null);
    }

    /** The share of rows that pass all of the terms. Those on one table are tried together, since they are seldom independent. */
    double share(List<Scalar> terms) {
        double share = 1;
        Map<Source, List<Scalar>> tested = new LinkedHashMap<>();
        for (Scalar term : terms) {
            if (terms.size() > 1 && canTest(term)) {
                tested.computeIfAbsent(term.sources().iterator().next(), source -> new ArrayList<>())
                        .add(term);
            } else {
                share *= share(term);
            }
        }
        for (Map.Entry<Source, List<Scalar>> group : tested.entrySet()) {
            Sample sample = requireNonNull(sample(group.getKey().table()));
            BitSet all = new BitSet();
            all.set(0, sample.size());
            double independent = 1;
            for (Scalar term : group.getValue()) {
                all.and(requireNonNull(matches(term)));
                independent *= share(term);
            }
            share *= observed(all, sample, independent);
        }
        return share;
    }

    double share(Scalar term) {
        if (isAssumed()) {
            return term.op() instanceof Op.InList || term.isEquality() ? EQUAL : UNKNOWN;
        }
        Double known = shares.get(term);
        if (known == null) {
            BitSet passed = matches(term);
            known = passed == null
                    ? guess(term)
                    : observed(
                            passed,
                            requireNonNull(
                                    sample(term.sources().iterator().next().table())),
                            guess(term));
            shares.put(term, known);
        }
        return known;
    }

    /**
     * The share of a child table's rows whose parent passes the terms, or 0 if that cannot be measured. It differs from the
     * share of parents that do where the children use few of them, as sales use few of the days in a calendar.
     */
    double shareByParent(Op.Read child, Source parent, List<Scalar> terms) {
        Table childTable = child.source().table();
        Sample children = sample(childTable);
        if (childTable == null || children == null || !terms.stream().allMatch(this::canTest)) {
            return 0;
        }
        Sample parents = planner.environment
                .statistics()
                .parents(childTable, sampleSize, child.column(), requireNonNull(parent.table()));
        BitSet passed = parents.matches(Scalar.combine(Op.Simple.AND, terms), parent);
        return passed == null ? 0 : observed(passed, children, share(terms));
    }

    private static double observed(BitSet passed, Sample sample, double guess) {
        int count = passed.cardinality();
        if (sample.isWhole() || count >= TELLING_MATCHES) {
            return Math.max(count, 0.5) / sample.size();
        }
        return Math.max(count / 2.0, Math.min(guess * sample.size(), count + 0.5)) / sample.size();
    }

    private double guess(Scalar term) {
        Op op = term.op();
        if (op instanceof Op.Compare compare) {
            return switch (compare.operator()) {
                case EQUAL, IS -> equal(term.operand(0), term.operand(1));
                case NOT_EQUAL, IS_NOT -> 1 - EQUAL;
                default -> RANGE;
            };
        } else if (op instanceof Op.InList) {
            return Math.min(1 - EQUAL, (term.operands().size() - 1) * equal(term.operand(0), Scalar.NULL));
        } else if (op == Op.Simple.AND) {
            return share(term.operands());
        } else if (op == Op.Simple.OR) {
            List<Scalar> some = term.operands()
                    .subList(0, Math.min(MOST_ARMS, term.operands().size()));
            double failing = 1;
            for (Scalar arm : some) {
                failing *= 1 - share(arm);
            }
            return 1 - Math.pow(failing, (double) term.operands().size() / some.size());
        } else if (op == Op.Simple.NOT) {
            return Math.max(LEAST_NEGATION, 1 - share(term.operand(0)));
        } else if (op instanceof Op.InQuery || op instanceof Op.Exists) {
            return shareWithMatch(term);
        }
        return op == Op.Simple.IS_NULL ? EQUAL : op instanceof Op.Call || op instanceof Op.FullText ? PATTERN : UNKNOWN;
    }

    private double equal(Scalar left, Scalar right) {
        // A correlated subquery is apt to pick its value from rows like this one.
        boolean correlated = Stream.of(left, right)
                .anyMatch(side -> side.hasSubquery() && !side.reads().isEmpty());
        double values = correlated ? 0 : Math.max(distinct(List.of(left)), distinct(List.of(right)));
        return values > 0 ? 1 / values : EQUAL;
    }

    private double shareWithMatch(Scalar term) {
        Scalar in = planner.subqueries().asSet(term);
        double values = in == null ? 0 : distinct(in.operands());
        return in == null || values == 0 ? UNKNOWN : Math.min(1, members((Op.InQuery) in.op()) / values);
    }

    /** How many distinct rows the subquery of an IN gives. */
    double members(Op.InQuery in) {
        double rows = planner.subqueries().members(in.query()).rows();
        double values = distinct(in.query().block().outputs);
        return Math.max(1, values == 0 ? rows : -values * Math.expm1(-rows / values));
    }

    /** What one run of that subquery costs. */
    double costOfMembers(Op.InQuery in) {
        Costed members = planner.subqueries().members(in.query());
        return members.total(1) + Costs.hashGroups(members.rows(), members(in));
    }

    /** How many values the columns take together, or 0 if that is unknown, as it is for an expression. */
    double distinct(List<Scalar> values) {
        Map<Source, List<Integer>> columns = new LinkedHashMap<>();
        for (Scalar value : values) {
            Op.Read read = value.asColumn();
            if (read == null || isAssumed()) {
                return 0;
            }
            columns.computeIfAbsent(read.source(), source -> new ArrayList<>()).add(read.column());
        }
        double product = 1;
        for (Map.Entry<Source, List<Integer>> entry : columns.entrySet()) {
            product *= distinct(entry.getKey(), entry.getValue());
        }
        return product;
    }

    /** How many of that many rows differ in the values. */
    double groups(List<Scalar> values, double rows) {
        double groups = distinct(
                values.stream().filter(value -> value.asColumn() != null).toList());
        groups = groups == 0 ? rows / ROWS_PER_KEY : groups;
        for (Scalar value : values) {
            groups *= value.asColumn() != null || value.isConstant() ? 1 : ROWS_PER_KEY;
        }
        return Math.max(1, Math.min(rows, groups));
    }

    double distinct(Source source, List<Integer> columns) {
        Table table = source.table();
        if (table == null) {
            return distinctComputed(source, columns);
        }
        double rows = rows(table);
        if (isKey(source, columns)) {
            return rows;
        }
        for (Index index : table.indexes()) {
            boolean leads = index.where() == null
                    && index.terms().size() >= columns.size()
                    && index.columns().subList(0, columns.size()).containsAll(columns);
            double known = leads ? planner.environment.statistics().rowsPerKey(index, columns.size()) : 0;
            if (known > 0) {
                return Math.max(1, rows / known);
            }
        }
        Sample sample = sample(table);
        return sample == null || sample.size() < SMALLEST_SAMPLE
                ? Math.max(Math.min(rows, SMALLEST_SAMPLE), rows / ROWS_PER_KEY)
                : Math.min(rows, sample.distinct(columns));
    }

    private double distinctComputed(Source source, List<Integer> columns) {
        TableSizes.Computed computed = planner.sizes.computed(source);
        if (computed == null || columns.contains(source.width())) {
            return 0;
        }
        double sum = 0;
        for (Block arm : computed.arms()) {
            double values = distinct(columns.stream()
                    .map(arm.outputs::get)
                    .filter(output -> !output.isConstant())
                    .toList());
            if (values == 0) {
                return 0;
            }
            sum += values;
        }
        return Math.min(Math.max(1, computed.rows()), sum);
    }

    /** Whether no two rows of a stored table agree in those columns. */
    static boolean isKey(Source source, List<Integer> columns) {
        Table table = source.table();
        if (table == null || columns.contains(source.width())) {
            return table != null;
        }
        for (Index index : table.indexes()) {
            if (index.unique() && index.where() == null && columns.containsAll(index.columns())) {
                return true;
            }
        }
        return false;
    }
}
