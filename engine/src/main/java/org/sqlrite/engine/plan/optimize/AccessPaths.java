package org.sqlrite.engine.plan.optimize;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.plan.tree.Environment;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.plan.tree.IndexKeys;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.KeyField;
import org.sqlrite.engine.value.KeyReader;

/** The ways to read one table: a scan, a rowid search, an index search, or a union of searches for an OR. */
final class AccessPaths {
    /** The assumed cost of a row read through an index that does not cover the query. */
    private static final double FETCHED_ROW = 3;
    /** The most that a search saves when its key is near the one before. */
    private static final double MOST_SAVED = 0.65;

    /** A search for a parameter's value costs at most this share of a scan. Its index was made for values that are rare. */
    private static final double TRUSTED_SEARCH = 0.75;

    private static final double PARTIAL_INDEX_SHARE = 0.1;
    /** An OR of more branches is too slow to test whole for each row, so each search tests its own branch. */
    private static final int FEW_BRANCHES = 64;

    private static final int MOST_BRANCHES = 10_000;

    /** Stands for a key that no expression of the query may be taken for. */
    private static final Scalar UNMATCHABLE = new Source("", List.of(Field.of("", DataType.ANY)), null).column(0);

    private final Environment environment;
    private final Input.Stored input;
    private final Source source;
    private final List<Scalar> terms;
    private final List<SearchCondition> sargs = new ArrayList<>();
    private final Set<Op.Read> reads;
    private @Nullable List<IndexKeys> indexes;
    private @Nullable List<Disjunction> disjunctions;

    /** An OR, with the search conditions of each of its branches. */
    private record Disjunction(Scalar term, List<Scalar> branches, List<List<SearchCondition>> sargs) {}

    /**
     * The order that is wanted.
     *
     * @param alone whether this table is the only one, so that its unique keys settle all ties
     * @param sortsTies whether a partial order is of use: that of the leading keys, or that within each run of a search
     * @param leads whether this is the outermost loop of a query that runs once
     */
    record Wanted(List<SortKey> keys, boolean alone, boolean sortsTies, Plan.@Nullable Top top, boolean leads) {
        static final Wanted NONE = new Wanted(List.of(), false, false, null);

        Wanted(List<SortKey> keys, boolean alone, boolean sortsTies, Plan.@Nullable Top top) {
            this(keys, alone, sortsTies, top, false);
        }

        Wanted leading(boolean outermost) {
            return new Wanted(keys, alone, sortsTies, top, outermost);
        }
    }

    AccessPaths(Environment environment, Input.Stored input, List<Scalar> terms, Set<Op.Read> reads) {
        this.environment = environment;
        this.input = input;
        this.source = input.source();
        this.terms = terms;
        this.reads = reads;
        for (Scalar term : terms) {
            sargs.addAll(SearchCondition.of(term, source));
        }
    }

    /** The ordered indexes that may be used. They are bound only when a search by rowid will not do. */
    private List<IndexKeys> indexes() {
        if (indexes != null) {
            return indexes;
        }
        List<IndexKeys> found = new ArrayList<>();
        boolean applies = false;
        for (Index index : input.table().indexes()) {
            boolean allowed = !input.notIndexed()
                    && (input.indexedBy() == null || input.indexedBy().equals(index));
            if (allowed && index.entry() != null && index.method() == Index.Method.ORDERED) {
                IndexKeys keys = input.keys().apply(index);
                Scalar where = keys.where();
                if (where == null || where.split(Op.Simple.AND).stream().allMatch(this::isImplied)) {
                    applies = true;
                    if (!keys.isOutdated(input.table()) && (where == null || holdsHere(where))) {
                        List<Scalar> values = keys.values().stream()
                                .map(value -> holdsHere(value) ? value : UNMATCHABLE)
                                .toList();
                        found.add(new IndexKeys(index, values, where));
                    }
                }
            }
        }
        if (input.indexedBy() != null && !applies) {
            throw EngineException.invalid("the index " + input.indexedBy().name() + " cannot answer this query");
        }
        indexes = found;
        return found;
    }

    private List<Disjunction> disjunctions() {
        if (disjunctions == null) {
            disjunctions = new ArrayList<>();
            for (Scalar term : terms) {
                List<Scalar> branches = term.split(Op.Simple.OR);
                if (branches.size() > 1 && branches.size() <= MOST_BRANCHES) {
                    disjunctions.add(new Disjunction(
                            term, branches, branches.stream().map(this::sargsOf).toList()));
                }
            }
        }
        return disjunctions;
    }

    /** Whether the index computed the expression as this query would. */
    private boolean holdsHere(Scalar stored) {
        if (environment.likeHeedsCase().getAsBoolean()
                && stored.contains(op ->
                        op instanceof Op.Call call && call.function().name().equals("like"))) {
            return false;
        }
        if (environment.countsSeconds().getAsBoolean() && stored.contains(op -> op == Op.Simple.MILLIS)) {
            return false;
        }
        return !IndexKeys.dependsOnZone(stored)
                || (environment.zone().get().normalized().equals(ZoneOffset.UTC)
                        && !environment.countsSeconds().getAsBoolean());
    }

    /** A search for one unique key that can be used while the {@code missing} sources have no row yet, if there is one. */
    @Nullable
    Access lookup(Predicate<Source> missing, Wanted wanted, Estimates estimates) {
        List<SearchCondition> usable = SearchCondition.usable(sargs, missing);
        usable.removeIf(sarg -> !sarg.isEquality());
        if (usable.isEmpty() || input.indexedBy() != null) {
            return null;
        }
        Access best = byRowid(usable, wanted, estimates);
        if (best.kind() == Access.Kind.LOOKUP) {
            return best;
        }
        best = null;
        for (IndexKeys index : indexes()) {
            Access access = index.index().unique() ? byIndex(index, usable, wanted, estimates) : null;
            if (access != null
                    && access.kind() == Access.Kind.LOOKUP
                    && (best == null || access.cost() < best.cost())) {
                best = access;
            }
        }
        return best;
    }

    /** Every useful way to read the table while the {@code missing} sources have no row yet. */
    List<Access> candidates(Predicate<Source> missing, Wanted wanted, Estimates estimates) {
        List<SearchCondition> usable = SearchCondition.usable(sargs, missing);
        List<Access> found = searches(usable, wanted, estimates);
        if (usable.removeIf(SearchCondition::isFed)) {
            // A subquery may have more rows than the search that it would feed can save.
            found.removeIf(access -> access.kind() != Access.Kind.FED_SEARCH);
            found.addAll(searches(usable, wanted, estimates));
        }
        found.addAll(new SearchPaths(input, estimates.rows(input.table()), terms).candidates(missing, wanted));
        for (Disjunction disjunction : disjunctions()) {
            Access union = union(disjunction, usable, missing, estimates);
            if (union != null) {
                found.add(union);
            }
        }
        return found;
    }

    private List<SearchCondition> sargsOf(Scalar branch) {
        List<SearchCondition> found = new ArrayList<>();
        branch.split(Op.Simple.AND).forEach(term -> found.addAll(SearchCondition.of(term, source)));
        return found;
    }

    /** Whether the query's conditions make this condition of a partial index true. */
    private boolean isImplied(Scalar condition) {
        if (condition.split(Op.Simple.OR).stream().anyMatch(terms::contains) || terms.contains(condition)) {
            return true;
        }
        return SearchCondition.of(condition, source).stream()
                .anyMatch(needed -> needed.kind() == SearchCondition.Kind.NOT_NULL
                        && sargs.stream()
                                .anyMatch(sarg -> sarg.kind() != SearchCondition.Kind.IS
                                        && sarg.key().equals(needed.key())));
    }

    private List<Access> searches(List<SearchCondition> usable, Wanted wanted, Estimates estimates) {
        List<Access> found = new ArrayList<>();
        if (input.indexedBy() == null || indexes().isEmpty()) {
            found.add(byRowid(usable, wanted, estimates));
        }
        for (IndexKeys index : indexes()) {
            Access access = byIndex(index, usable, wanted, estimates);
            if (access != null) {
                found.add(access);
            }
        }
        return found;
    }

    private Access byRowid(List<SearchCondition> usable, Wanted wanted, Estimates estimates) {
        KeySearch search = new KeySearch(List.of(source.rowid()), List.of(KeyField.PLAIN), usable);
        Table table = input.table();
        double tableRows = estimates.rows(table);
        TableCosts costs = estimates.costs(table);
        double seek = costs.rowidSeek();
        if (search.matched() == 1) {
            double runs = search.runs(estimates);
            int sorted = !search.isDriven() && wanted.alone() ? wanted.keys().size() : 0;
            // The members of an IN come in order.
            double cost = costs.inRowidOrder(runs, tableRows);
            return new Access(
                    () -> search.drive(parts -> new Plan.RowidLookup(
                            source, table, parts.matches().get(0).value())),
                    search.enforced(),
                    0,
                    cost + search.feeding(estimates),
                    runs,
                    search.kind(true),
                    new Access.Order(source, true, sorted),
                    search.probe(search.isDriven() ? 0 : seek - Costs.NEAR_ROW));
        }
        KeySearch.Direction direction = search.direction(wanted);
        double rows = search.rows(estimates, tableRows, 0, wanted);
        return new Access(
                () -> search.drive(parts -> new Plan.TableScan(
                        source, table, columnsRead(), parts.low(), parts.high(), direction.reverse())),
                search.enforced(),
                0,
                seek + rows * costs.scannedRow(),
                rows,
                search.kind(false),
                new Access.Order(source, !direction.reverse(), direction.sorted()),
                search.probe(0));
    }

    private @Nullable Access byIndex(IndexKeys keys, List<SearchCondition> usable, Wanted wanted, Estimates estimates) {
        Index index = keys.index();
        KeySearch search = new KeySearch(keys.values(), index.fields(), usable)
                .endingIn(source.rowid(), index.unique() ? List.of() : usable);
        boolean wholeKey = search.matched() == keys.values().size();
        boolean single = index.unique() && wholeKey && !search.matchesNull();
        boolean inAnyOrder = single && index.isSurelyUnique() && wanted.alone() && !search.isDriven();
        KeySearch.Direction direction =
                inAnyOrder ? new KeySearch.Direction(wanted.keys().size(), false, false) : search.direction(wanted);
        if (!search.narrows() && direction.sorted() == 0 && input.indexedBy() == null && keys.where() == null) {
            return null;
        }
        double runs = search.runs(estimates);
        double rows = single ? runs : rows(keys, search, wanted, estimates);
        boolean covering = covers(index, source, reads);
        boolean byRowid = wholeKey && !search.isDriven();
        TableCosts costs = estimates.costs(input.table());
        double cost = runs * costs.indexSeek() + rows * (covering ? 1 : FETCHED_ROW);
        double saving = 0;
        if (!estimates.isAssumed()) {
            double tableRows = estimates.rows(input.table());
            // The rows of a range are side by side if its key rises with the rowid.
            boolean clustered = !covering && estimates.ascends(keys.values().get(0));
            double reaching = clustered ? Math.min(runs, rows) * (costs.rowidSeek() - Costs.NEAR_ROW) : 0;
            double fetching = covering
                    ? 0
                    : clustered
                            ? reaching + rows * Costs.NEAR_ROW
                            : byRowid ? costs.inRowidOrder(rows, tableRows) : rows * costs.rowidSeek();
            cost = runs * costs.indexSeek() + rows * costs.scannedRow() + fetching;
            if (search.awaitsValue(estimates)) {
                cost = Math.min(cost, runs * TableCosts.ASSUMED.indexSeek() + tableRows * TRUSTED_SEARCH);
            }
            saving = Math.min(cost * MOST_SAVED, costs.indexSeek() - Costs.NEAR_ROW + reaching);
        }
        KeySearch.Direction ofRun =
                search.isDriven() && !single && wanted.alone() && wanted.sortsTies() && wanted.top() != null
                        ? search.directionOfEachRun(wanted)
                        : KeySearch.Direction.UNSORTED;
        boolean stopsRuns =
                ofRun.sorted() > 0 && ofRun.sorted() == wanted.keys().size();
        KeySearch.Direction walk = stopsRuns ? ofRun : direction;
        return new Access(
                () -> search.drive(parts -> {
                    Plan.IndexScan scan = new Plan.IndexScan(
                            source,
                            input.table(),
                            index,
                            parts.matches(),
                            parts.low(),
                            parts.high(),
                            parts.skipNulls(),
                            walk.reverse(),
                            covering);
                    return walk.sorted() == 0 ? scan : SplitScan.of(scan, keys, walk.movesNulls(), terms);
                }),
                search.enforced(),
                0,
                cost + search.feeding(estimates),
                rows,
                search.kind(single),
                new Access.Order(
                        index, byRowid && !direction.reverse(), direction.sorted(), stopsRuns ? wanted.top() : null),
                search.probe(saving));
    }

    private double rows(IndexKeys keys, KeySearch search, Wanted wanted, Estimates estimates) {
        double entries = estimates.rows(input.table()) * (keys.where() == null ? 1 : PARTIAL_INDEX_SHARE);
        double known = search.matched() > 0 ? environment.statistics().rowsPerKey(keys.index(), search.matched()) : 0;
        return search.rows(estimates, entries, known, wanted);
    }

    /** Whether the index holds every one of the source's columns that is among the reads. */
    static boolean covers(Index index, Source source, Set<Op.Read> reads) {
        BitSet held = new BitSet();
        held.set(source.width());
        for (Index.Term term : index.terms()) {
            if (term.column() >= 0
                    && KeyReader.canRead(
                            source.field(term.column()).type().kind(),
                            term.field().collation())) {
                held.set(term.column());
            }
        }
        for (Op.Read read : reads) {
            if (read.source() == source && !held.get(read.column())) {
                return false;
            }
        }
        return index.method() == Index.Method.ORDERED;
    }

    private List<Integer> columnsRead() {
        return reads.stream()
                .filter(read -> read.source() == source)
                .map(Op.Read::column)
                .toList();
    }

    /** Searches for each branch in turn and drops the rows seen before; null if some branch would need a scan. */
    private @Nullable Access union(
            Disjunction disjunction, List<SearchCondition> common, Predicate<Source> missing, Estimates estimates) {
        Scalar term = disjunction.term();
        boolean byBranch = disjunction.branches().size() > FEW_BRANCHES
                && term.isMovable()
                && term.sources().stream().noneMatch(other -> other != source && missing.test(other));
        List<Supplier<Plan>> parts = new ArrayList<>();
        Access.Probe probe = null;
        double rows = 0;
        double cost = 0;
        for (int i = 0; i < disjunction.branches().size(); i++) {
            List<SearchCondition> usable =
                    SearchCondition.usable(disjunction.sargs().get(i), missing);
            usable.addAll(common);
            Access part = searches(usable, Wanted.NONE, estimates).stream()
                    .filter(way -> way.kind() != Access.Kind.SCAN)
                    .min(Comparator.comparingDouble(Access::cost))
                    .orElse(null);
            if (part == null) {
                return null;
            }
            List<Scalar> rest =
                    byBranch ? part.remaining(disjunction.branches().get(i).split(Op.Simple.AND)) : List.of();
            parts.add(() -> JoinBuilder.filter(part.plan().get(), rest));
            probe = part.probe() != null ? new Access.Probe(part.probe().value(), 0) : probe;
            rows += part.rows();
            cost += part.cost() + part.rows();
        }
        return new Access(
                () -> new Plan.Distinct(
                        new Plan.Append(parts.stream().map(Supplier::get).toList()),
                        List.of(SortKey.ascending(source.rowid()))),
                byBranch ? List.of(term) : List.of(),
                0,
                cost,
                Math.min(rows, estimates.rows(input.table())),
                Access.Kind.SEARCH,
                new Access.Order(term, false, 0),
                probe);
    }
}
