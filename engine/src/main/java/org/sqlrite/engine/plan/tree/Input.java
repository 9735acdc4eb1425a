package org.sqlrite.engine.plan.tree;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.function.TableFunction;
import org.sqlrite.engine.sql.ast.From;
import org.sqlrite.engine.sql.ast.Query;

/** A part of a FROM clause, with its names resolved and no decision yet on how to run it. */
public sealed interface Input {
    /** An input that is a single source. */
    sealed interface Leaf extends Input {
        Source source();
    }

    /**
     * A table.
     *
     * @param keys binds one of its indexes over the source
     */
    record Stored(
            Source source, Table table, @Nullable Index indexedBy, boolean notIndexed, Function<Index, IndexKeys> keys)
            implements Leaf {}

    /** A subquery or a view. */
    record Derived(Source source, Block block) implements Leaf {}

    /** A WITH table that reads no outer row. If it has several uses, they share one run. */
    record Common(Source source, CommonBody body) implements Leaf {}

    /** What the uses of a WITH table have in common. */
    final class CommonBody {
        public final Block block;

        /** The one run that they share, once there are several. */
        public @Nullable Subquery shared;

        /** Whether a single use may read its tables directly: nothing asks for one run, and nothing could tell. */
        public final boolean mergeable;

        public CommonBody(Block block, boolean mergeable) {
            this.block = block;
            this.mergeable = mergeable;
        }
    }

    /** A table function. */
    record Call(Source source, TableFunction function, List<Scalar> arguments) implements Leaf {}

    /** A VALUES list. */
    record Values(Source source, List<List<Scalar>> rows) implements Leaf {}

    /** Arms joined from left to right by set operators. */
    record Compound(Source source, List<Block> arms, List<Query.SetOp> operators) implements Leaf {}

    /**
     * A recursive WITH table.
     *
     * @param current the row that the steps read
     * @param order the order in which rows leave the queue, over the columns of {@code source}
     */
    record Recursive(
            Source source, Source current, Block seed, List<Block> steps, boolean distinct, List<SortKey> order)
            implements Leaf {}

    /** The one row that a recursive step reads, which is already in place. */
    record Current(Source source) implements Leaf {}

    /** A join; RIGHT has become LEFT with its sides swapped. */
    record Join(From.JoinKind kind, Input left, Input right, List<Scalar> on) implements Input {}

    default List<Leaf> leaves() {
        if (this instanceof Leaf leaf) {
            return List.of(leaf);
        }
        List<Leaf> leaves = new ArrayList<>(2);
        addLeaves(leaves);
        return leaves;
    }

    private void addLeaves(List<Leaf> leaves) {
        if (this instanceof Join join) {
            join.left().addLeaves(leaves);
            join.right().addLeaves(leaves);
        } else {
            leaves.add((Leaf) this);
        }
    }

    default List<Source> sources() {
        if (this instanceof Leaf leaf) {
            return List.of(leaf.source());
        }
        List<Source> sources = new ArrayList<>(2);
        for (Leaf leaf : leaves()) {
            sources.add(leaf.source());
        }
        return sources;
    }

    /** The blocks that run as part of this leaf and of nothing else. */
    default List<Block> blocks() {
        if (this instanceof Derived derived) {
            return List.of(derived.block());
        } else if (this instanceof Common common && common.body().shared == null) {
            return List.of(common.body().block);
        } else if (this instanceof Recursive recursive) {
            return Stream.concat(Stream.of(recursive.seed()), recursive.steps().stream())
                    .toList();
        }
        return this instanceof Compound compound ? compound.arms() : List.of();
    }

    /** See {@link Block#replace}. */
    default Input replace(Set<Source> sources, UnaryOperator<Scalar> replacement) {
        if (this instanceof Join join) {
            return new Join(
                    join.kind(),
                    join.left().replace(sources, replacement),
                    join.right().replace(sources, replacement),
                    join.on().stream().map(replacement).toList());
        }
        Set<Op.Read> reads = new HashSet<>();
        collectReads(reads);
        if (reads.stream().noneMatch(read -> sources.contains(read.source()))) {
            return this;
        } else if (this instanceof Call call) {
            return new Call(
                    call.source(),
                    call.function(),
                    call.arguments().stream().map(replacement).toList());
        } else if (this instanceof Values values) {
            return new Values(
                    values.source(),
                    values.rows().stream()
                            .map(row -> row.stream().map(replacement).toList())
                            .toList());
        }
        blocks().forEach(block -> block.replace(sources, replacement));
        return this;
    }

    /** Adds the columns that the input itself reads: in join conditions, arguments and correlated subqueries. */
    default void collectReads(Set<Op.Read> reads) {
        if (this instanceof Join join) {
            join.left().collectReads(reads);
            join.right().collectReads(reads);
            join.on().forEach(term -> term.collectReads(reads));
        } else if (this instanceof Derived derived) {
            reads.addAll(derived.block().outerReads());
        } else if (this instanceof Call call) {
            call.arguments().forEach(argument -> argument.collectReads(reads));
        } else if (this instanceof Values values) {
            values.rows().forEach(row -> row.forEach(value -> value.collectReads(reads)));
        } else if (this instanceof Compound compound) {
            compound.arms().forEach(arm -> reads.addAll(arm.outerReads()));
        } else if (this instanceof Recursive recursive) {
            reads.addAll(recursive.seed().outerReads());
            recursive.steps().forEach(step -> reads.addAll(step.outerReads()));
            reads.removeIf(read -> read.source() == recursive.current());
        } else if (this instanceof Current current) {
            IntStream.range(0, current.source().width()).forEach(i -> reads.add(new Op.Read(current.source(), i)));
        }
    }
}
