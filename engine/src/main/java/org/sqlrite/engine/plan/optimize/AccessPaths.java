package org.sqlrite.engine.plan.optimize;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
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
    private static final double ROWID_SEEK = 4;
    private static final double INDEX_SEEK = 6;
    /** The cost of a row read through an index that does not cover the query. */
    private static final double FETCHED_ROW = 3;

    private static final double ROWS_PER_KEY = 10;
    private static final double SUBQUERY_ROWS = 25;
    private static final int MOST_OR_BRANCHES = 64;

    /** Stands for a key that no expression of the query may be taken for. */
    private static final Scalar UNMATCHABLE = new Source("", List.of(Field.of("", DataType.ANY)), null).column(0);

    private final Environment environment;
    private final Input.Stored input;
    private final Source source;
    private final double tableRows;
    private final List<Scalar> terms;
    private final List<SearchCondition> sargs = new ArrayList<>();
    private final List<IndexKeys> indexes = new ArrayList<>();
    private final Set<Op.Read> reads;
    private final SearchPaths searchIndexes;
    private final List<Disjunction> disjunctions = new ArrayList<>();

    /** An OR, with the search conditions of each of its branches. */
    private record Disjunction(List<List<SearchCondition>> branches) {}

    /** The order that is wanted, and whether this table is the only one, so that its unique keys settle all ties. */
    record Wanted(List<SortKey> keys, boolean alone, Plan.@Nullable Top top) {
        static final Wanted NONE = new Wanted(List.of(), false, null);
    }

    AccessPaths(Environment environment, Input.Stored input, double tableRows, List<Scalar> terms, Set<Op.Read> reads) {
        this.environment = environment;
        this.input = input;
        this.source = input.source();
        this.tableRows = tableRows;
        this.terms = terms;
        this.reads = reads;
        searchIndexes = new SearchPaths(input, tableRows, terms);
        for (Scalar term : terms) {
            sargs.addAll(SearchCondition.of(term, source));
            List<Scalar> branches = term.split(Op.Simple.OR);
            if (branches.size() > 1 && branches.size() <= MOST_OR_BRANCHES) {
                disjunctions.add(
                        new Disjunction(branches.stream().map(this::sargsOf).toList()));
            }
        }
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
                        indexes.add(new IndexKeys(index, values, where));
                    }
                }
            }
        }
        if (input.indexedBy() != null && !applies) {
            throw EngineException.invalid("the index " + input.indexedBy().name() + " cannot answer this query");
        }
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

    /** Every useful way to read the table while the {@code missing} sources have no row yet. */
    List<Access> candidates(Predicate<Source> missing, Wanted wanted) {
        List<SearchCondition> usable = usable(sargs, missing);
        List<Access> found = searches(usable, wanted);
        found.addAll(searchIndexes.candidates(missing, wanted));
        for (Disjunction disjunction : disjunctions) {
            found.add(union(disjunction, usable, missing));
        }
        return found;
    }

    private List<SearchCondition> sargsOf(Scalar branch) {
        List<SearchCondition> found = new ArrayList<>();
        branch.split(Op.Simple.AND).forEach(term -> found.addAll(SearchCondition.of(term, source)));
        return found;
    }

    private static List<SearchCondition> usable(List<SearchCondition> all, Predicate<Source> missing) {
        List<SearchCondition> usable = new ArrayList<>(all);
        usable.removeIf(sarg -> sarg.needs().stream().anyMatch(missing));
        return usable;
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

    private List<Access> searches(List<SearchCondition> usable, Wanted wanted) {
        List<Access> found = new ArrayList<>();
        if (input.indexedBy() == null || indexes.isEmpty()) {
            found.add(byRowid(usable, wanted));
        }
        for (IndexKeys index : indexes) {
            Access access = byIndex(index, usable, wanted);
            if (access != null) {
                found.add(access);
            }
        }
        return found;
    }

    private Access byRowid(List<SearchCondition> usable, Wanted wanted) {
        KeySearch search = new KeySearch(List.of(source.rowid()), List.of(KeyField.PLAIN), usable);
        Table table = input.table();
        if (search.matched() == 1) {
            double runs = search.runs(SUBQUERY_ROWS);
            return new Access(
                    () -> search.drive(parts -> new Plan.RowidLookup(
                            source, table, parts.matches().get(0).value())),
                    search.enforced(),
                    0,
                    runs * ROWID_SEEK,
                    runs,
                    !search.isDriven() && wanted.alone());
        }
        Boolean reverse = search.direction(wanted);
        double rows = tableRows * search.rangeSelectivity();
        return new Access(
                () -> search.drive(parts -> new Plan.TableScan(
                        source, table, columnsRead(), parts.low(), parts.high(), Boolean.TRUE.equals(reverse))),
                search.enforced(),
                0,
                ROWID_SEEK + rows,
                rows,
                reverse != null);
    }

    private @Nullable Access byIndex(IndexKeys keys, List<SearchCondition> usable, Wanted wanted) {
        Index index = keys.index();
        KeySearch search = new KeySearch(keys.values(), index.fields(), usable).endingIn(source.rowid());
        boolean single = index.unique() && search.matched() == keys.values().size() && !search.matchesNull();
        boolean inAnyOrder = single && index.isSurelyUnique() && wanted.alone() && !search.isDriven();
        Boolean reverse = inAnyOrder ? Boolean.FALSE : search.direction(wanted);
        boolean searches = search.matched() > 0 || search.rangeSelectivity() < 1;
        if (!searches
                && (reverse == null || wanted.keys().isEmpty())
                && input.indexedBy() == null
                && keys.where() == null) {
            return null;
        }
        double perKey = keys.where() == null ? tableRows : tableRows / ROWS_PER_KEY;
        if (search.matched() > 0) {
            double known = environment.statistics().rowsPerKey(index, search.matched());
            perKey = single ? 1 : known > 0 ? known : Math.min(perKey, 1 + ROWS_PER_KEY / search.matched());
        }
        double runs = search.runs(SUBQUERY_ROWS);
        double rows = runs * perKey * search.rangeSelectivity();
        boolean covering = covers(index);
        return new Access(
                () -> search.drive(parts -> new Plan.IndexScan(
                        source,
                        input.table(),
                        index,
                        parts.matches(),
                        parts.low(),
                        parts.high(),
                        parts.skipNulls(),
                        Boolean.TRUE.equals(reverse),
                        covering)),
                search.enforced(),
                0,
                runs * INDEX_SEEK + rows * (covering ? 1 : FETCHED_ROW),
                rows,
                reverse != null);
    }

    private boolean covers(Index index) {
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
        return columnsRead().stream().allMatch(held::get);
    }

    private List<Integer> columnsRead() {
        return reads.stream()
                .filter(read -> read.source() == source)
                .map(Op.Read::column)
                .toList();
    }

    /** Searches for each branch in turn and drops the rows seen before. The OR itself is still tested afterwards. */
    private Access union(Disjunction disjunction, List<SearchCondition> common, Predicate<Source> missing) {
        List<Access> parts = new ArrayList<>();
        for (List<SearchCondition> branch : disjunction.branches()) {
            List<SearchCondition> usable = usable(branch, missing);
            usable.addAll(common);
            parts.add(Collections.min(searches(usable, Wanted.NONE), Comparator.comparingDouble(Access::cost)));
        }
        double rows = parts.stream().mapToDouble(Access::rows).sum();
        return new Access(
                () -> new Plan.Distinct(
                        new Plan.Append(
                                parts.stream().map(part -> part.plan().get()).toList()),
                        List.of(SortKey.ascending(source.rowid()))),
                List.of(),
                0,
                parts.stream().mapToDouble(Access::cost).sum() + rows,
                Math.min(rows, tableRows),
                false);
    }
}
