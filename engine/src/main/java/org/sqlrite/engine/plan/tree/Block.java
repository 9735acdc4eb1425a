package org.sqlrite.engine.plan.tree;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Query;

/** One SELECT, bound. The binder fills it in and the rewrite rules change it; it is gone once there is a plan. */
public final class Block {
    public @Nullable Input from;

    public final List<Scalar> where = new ArrayList<>();
    /** The terms that a subquery in FROM has been given too, so that they drop few of its rows. */
    public final List<Scalar> pushedDown = new ArrayList<>();

    public final List<SortKey> groupBy = new ArrayList<>();
    public final List<AggregateCall> aggregates = new ArrayList<>();
    /** The source of the aggregates' results, one column each. */
    public final Source group;

    public final List<Scalar> having = new ArrayList<>();
    public final List<WindowCall> windows = new ArrayList<>();
    public final List<Scalar> outputs = new ArrayList<>();
    public final List<Field> fields = new ArrayList<>();
    /** By position, the names that outputs have when the block is a table, where those differ from its result's. */
    public final Map<Integer, String> columnNames = new HashMap<>();

    /** The tables whose rows FOR UPDATE locks. */
    public final List<Source> locked = new ArrayList<>();

    public Query.Waiting waiting = Query.Waiting.WAIT;

    public boolean distinct;
    public final List<SortKey> orderBy = new ArrayList<>();

    /** Positions of outputs: of the ordered rows that agree in those, only the first is kept. */
    public final List<Integer> distinctOn = new ArrayList<>();

    /** A way to the block's one aggregate that reads less than every row. A rule finds it, and the optimizer may take it. */
    public @Nullable Shortcut shortcut;

    /** See {@link #shortcut}. */
    public sealed interface Shortcut {}

    /** The aggregate is the number of the table's rows. */
    public record RowCount(Table table) implements Shortcut {}

    /** The aggregate needs only the first row in that order whose key is not NULL. */
    public record FirstRow(SortKey order) implements Shortcut {}

    public Block() {
        this(new Source("", new ArrayList<>(), null));
    }

    private Block(Source group) {
        this.group = group;
    }

    public @Nullable Scalar limit;

    public @Nullable Scalar offset;

    /** Whether the offset only adds to the limit, since a query around the block does the skipping. */
    public boolean keepsSkipped;

    /** {@code SELECT * FROM input}. */
    public static Block over(Input.Leaf input) {
        Block block = new Block();
        block.from = input;
        block.outputs.addAll(input.source().columns());
        block.fields.addAll(input.source().fields());
        return block;
    }

    /** The same query with more conditions, for a plan to use in this one's place. It must take filters and lock nothing. */
    public Block withFilters(List<Scalar> terms) {
        Block copy = new Block(group);
        copy.from = from;
        copy.where.addAll(where);
        copy.where.addAll(terms);
        copy.pushedDown.addAll(pushedDown);
        copy.groupBy.addAll(groupBy);
        copy.aggregates.addAll(aggregates);
        copy.having.addAll(having);
        copy.windows.addAll(windows);
        copy.outputs.addAll(outputs);
        copy.fields.addAll(fields);
        copy.distinct = distinct;
        copy.orderBy.addAll(orderBy);
        return copy;
    }

    /** Whether dropping some of its rows early leaves the others as they are, which a LIMIT does not. */
    public boolean takesFilters() {
        return !isLimited() && distinctOn.isEmpty();
    }

    /**
     * Whether dropping rows by this output before they are grouped drops whole groups and nothing else.
     *
     * @param deduplicated whether a set operator around the block will treat equal rows as one
     */
    public boolean canFilterBy(Scalar output, boolean deduplicated) {
        SortKey key = SortKey.ascending(output);
        boolean groups = deduplicated || isAggregate() || distinct || !windows.isEmpty();
        return output.isMovable()
                && (!groups || output.keepsEqualValuesAlike())
                && (!isAggregate() || groupBy.stream().anyMatch(key::groupsLike))
                && windows.stream().allMatch(call -> call.partitionBy().stream().anyMatch(key::groupsLike));
    }

    /** Has the rows of its tables locked, and those of the subqueries and WITH tables that it reads from; with OF, only the named ones. */
    public void lock(Query.Locking clause) {
        List<Input.Leaf> leaves = from == null ? List.of() : from.leaves();
        List<Input.Leaf> named = leaves.stream()
                .filter(leaf -> clause.of().stream()
                        .map(name -> name.schema() != null ? name.schema() : name.name())
                        .anyMatch(name ->
                                Identifiers.same(name.text(), leaf.source().name())))
                .toList();
        waiting = clause.waiting();
        for (Input.Leaf leaf : named.isEmpty() ? leaves : named) {
            if (leaf instanceof Input.Stored && !locked.contains(leaf.source())) {
                locked.add(leaf.source());
            } else if (leaf instanceof Input.Common common) {
                common.body().block.lock(new Query.Locking(List.of(), clause.waiting()));
            } else if (leaf instanceof Input.Derived
                    || leaf instanceof Input.Compound
                    || leaf instanceof Input.Recursive) {
                leaf.blocks().forEach(inner -> inner.lock(new Query.Locking(List.of(), clause.waiting())));
            }
        }
    }

    public void addOutput(Scalar value, String name) {
        outputs.add(value);
        fields.add(value.asField(name));
    }

    /** The columns that the block has as a view, a subquery in FROM or a WITH table. */
    public List<Field> tableFields() {
        return IntStream.range(0, fields.size())
                .mapToObj(i -> fields.get(i)
                        .asColumnOfTable(
                                columnNames.getOrDefault(i, fields.get(i).name())))
                .toList();
    }

    public boolean isAggregate() {
        return !groupBy.isEmpty() || !aggregates.isEmpty();
    }

    /** Whether all that it takes from its rows is one aggregate over all of them. */
    public boolean isLoneAggregate() {
        return groupBy.isEmpty() && aggregates.size() == 1 && carriedByGroups().isEmpty();
    }

    /** Whether it has a row for each row, or each distinct row, of its FROM clause that passes WHERE, and locks none. */
    public boolean onlyFilters() {
        return from != null
                && !isAggregate()
                && windows.isEmpty()
                && distinctOn.isEmpty()
                && !isLimited()
                && locked.isEmpty();
    }

    public boolean isLimited() {
        return limit != null || offset != null;
    }

    /** The columns read by the select list. */
    public Set<Op.Read> outputReads() {
        Set<Op.Read> reads = new LinkedHashSet<>();
        outputs.forEach(output -> output.collectReads(reads));
        return reads;
    }

    /** The columns read by the select list and ORDER BY. */
    public Set<Op.Read> finalReads() {
        Set<Op.Read> reads = outputReads();
        orderBy.forEach(key -> key.value().collectReads(reads));
        if (!isAggregate() && windows.isEmpty()) {
            locked.forEach(source -> source.rowid().collectReads(reads));
        }
        return reads;
    }

    /** The columns read once rows are grouped. */
    Set<Op.Read> groupedReads() {
        Set<Op.Read> reads = finalReads();
        having.forEach(term -> term.collectReads(reads));
        windows.forEach(call -> call.scalars().forEach(scalar -> scalar.collectReads(reads)));
        return reads;
    }

    /** The columns of its own inputs that are read once rows are grouped, and that each group must therefore keep. */
    public List<Op.Read> carriedByGroups() {
        List<Source> inputs = from == null ? List.of() : from.sources();
        Set<Source> own = sources();
        return groupedReads().stream()
                .filter(read -> own.contains(read.source()) && inputs.contains(read.source()))
                .toList();
    }

    /** Replaces every expression, in this block and in the subqueries of its FROM clause that read one of the sources. */
    public void replace(Set<Source> sources, UnaryOperator<Scalar> replacement) {
        from = from == null ? null : from.replace(sources, replacement);
        where.replaceAll(replacement);
        groupBy.replaceAll(key -> key.replace(replacement));
        aggregates.replaceAll(call -> call.replace(replacement));
        having.replaceAll(replacement);
        windows.replaceAll(call -> call.replace(replacement));
        outputs.replaceAll(replacement);
        orderBy.replaceAll(key -> key.replace(replacement));
        shortcut =
                shortcut instanceof FirstRow first ? new FirstRow(first.order().replace(replacement)) : shortcut;
    }

    /** Every column read anywhere in the block. */
    public Set<Op.Read> reads() {
        Set<Op.Read> reads = groupedReads();
        if (from != null) {
            from.collectReads(reads);
        }
        where.forEach(term -> term.collectReads(reads));
        return withOtherReads(reads);
    }

    /** The columns read once the rows are joined and have passed WHERE. */
    public Set<Op.Read> readsAfterJoin() {
        return withOtherReads(groupedReads());
    }

    private Set<Op.Read> withOtherReads(Set<Op.Read> reads) {
        locked.forEach(source -> source.rowid().collectReads(reads));
        groupBy.forEach(key -> key.value().collectReads(reads));
        aggregates.forEach(call -> call.scalars().forEach(scalar -> scalar.collectReads(reads)));
        if (limit != null) {
            limit.collectReads(reads);
        }
        if (offset != null) {
            offset.collectReads(reads);
        }
        return reads;
    }

    /** The sources whose rows this block moves. */
    public Set<Source> sources() {
        Set<Source> own = new HashSet<>();
        if (from != null) {
            from.leaves().stream()
                    .filter(leaf -> !(leaf instanceof Input.Current))
                    .forEach(leaf -> own.add(leaf.source()));
        }
        own.add(group);
        windows.forEach(call -> own.add(call.result()));
        return own;
    }

    public Set<Op.Read> outerReads() {
        Set<Source> own = sources();
        Set<Op.Read> reads = reads();
        reads.removeIf(read -> own.contains(read.source()));
        return reads;
    }
}
