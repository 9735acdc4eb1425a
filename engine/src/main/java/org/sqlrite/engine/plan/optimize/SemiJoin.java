package org.sqlrite.engine.plan.optimize;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.plan.tree.Subquery;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.DataType;

/**
 * The two forms of a condition that asks whether a subquery has a matching row.
 *
 * <pre>
 * probe   EXISTS (SELECT 1 FROM b WHERE b.k = a.k AND b.x &gt; 0)   runs for each row of a, and stops at a match
 * set     a.k IN (SELECT b.k FROM b WHERE b.x &gt; 0)               runs once, and can drive a search of a
 * </pre>
 *
 * Whichever was written, the other is made if it is sure to keep the same rows. One gives NULL where the other gives
 * false, so this holds only for a whole term of WHERE or ON.
 *
 * @param probe the term with a correlated subquery, if there is such a form
 * @param set the term with an uncorrelated subquery, if there is such a form
 * @param members the IN within {@code set}
 * @param negated whether the term keeps the rows that have no match
 */
record SemiJoin(
        @Nullable Scalar probe,
        @Nullable Scalar set,
        @Nullable Scalar members,
        boolean negated) {
    /** The forms of the term, or null if it is no IN or EXISTS. */
    static @Nullable SemiJoin of(Scalar term) {
        boolean negated = term.op() == Op.Simple.NOT;
        Scalar test = negated ? term.operand(0) : term;
        if (test.op() instanceof Op.InQuery in) {
            Scalar exists = asExists(test, in);
            Scalar probe = exists != null && negated ? asNotExists(test, in.query(), exists) : exists;
            return in.query().outerReads().isEmpty()
                    ? new SemiJoin(probe, term, test, negated)
                    : new SemiJoin(probe != null ? probe : term, null, null, negated);
        } else if (test.op() instanceof Op.Exists exists
                && !exists.query().outerReads().isEmpty()) {
            Scalar in = asIn(exists.query());
            return new SemiJoin(term, in == null ? null : asTest(in, negated), in, negated);
        }
        return null;
    }

    /** NOT IN is unknown if a member is NULL, so there must be none; and for a NULL it is true only if there are no rows. */
    private static @Nullable Scalar asNotExists(Scalar test, Subquery query, Scalar exists) {
        Block rows = query.block();
        Scalar member = rows.outputs.get(0);
        if (rows.outputs.size() > 1
                || (mayBeNull(member) && !query.outerReads().isEmpty())
                || !rows.sources().containsAll(member.sources())) {
            return null;
        }
        List<Scalar> terms = new ArrayList<>();
        if (mayBeNull(member)) {
            terms.add(hasNoRow(query, List.of(Scalar.predicate(Op.Simple.IS_NULL, member))));
        }
        Scalar known = Scalar.not(Scalar.predicate(Op.Simple.IS_NULL, test.operand(0)));
        terms.add(Scalar.predicate(Op.Simple.OR, known, hasNoRow(query, List.of())));
        terms.add(Scalar.not(exists));
        return Scalar.combine(Op.Simple.AND, terms);
    }

    /** The condition that no row of the subquery passes the terms. */
    private static Scalar hasNoRow(Subquery query, List<Scalar> terms) {
        Block any = over(query.block(), query.block().where);
        any.where.addAll(terms);
        any.addOutput(Scalar.constant(1L), "found");
        return Scalar.not(Scalar.predicate(new Op.Exists(query.rewritten(any))));
    }

    private static @Nullable Scalar asExists(Scalar test, Op.InQuery in) {
        Subquery query = in.query();
        Block rows = query.block();
        List<Scalar> both =
                Stream.concat(test.operands().stream(), rows.outputs.stream()).toList();
        if (!query.isRepeatable()
                || !rows.onlyFilters()
                || !rows.orderBy.isEmpty()
                || hasTableFunction(requireNonNull(rows.from))
                || !both.stream().allMatch(Scalar::cannotFail)
                || test.operands().stream().allMatch(Scalar::isConstant)) {
            return null;
        }
        Block probe = over(rows, rows.where);
        for (int i = 0; i < in.members().size(); i++) {
            Scalar member =
                    in.members().get(i).replace(Set.of(query.result()), read -> rows.outputs.get(read.column()));
            Op equal = new Op.Compare(Expr.BinaryOp.EQUAL, in.collations().get(i));
            probe.where.add(Scalar.predicate(equal, member, test.operand(i)));
        }
        probe.addOutput(Scalar.constant(1L), "found");
        return Scalar.predicate(new Op.Exists(query.rewritten(probe)));
    }

    /** A function cannot be searched, and nothing tells how many rows it has, so it is no good to call it for each row. */
    private static boolean hasTableFunction(Input from) {
        return from.leaves().stream().anyMatch(Input.Call.class::isInstance);
    }

    private static boolean mayBeNull(Scalar value) {
        Op.Read read = value.asColumn();
        if (read == null || read.source().table() == null) {
            return true;
        }
        boolean rowid = read.column() == read.source().width();
        return read.source().nullExtended()
                || (!rowid && read.source().field(read.column()).nullable());
    }

    /** The set reads rows that no probe may reach, so nothing that it evaluates may fail. */
    private static @Nullable Scalar asIn(Subquery query) {
        Block rows = query.block();
        if (!query.isRepeatable()
                || !rows.onlyFilters()
                || !rows.outputs.stream().allMatch(Scalar::isConstant)
                || !cannotFail(requireNonNull(rows.from))) {
            return null;
        }
        Set<Source> own = rows.sources();
        Block set = over(rows, List.of());
        List<Scalar> sought = new ArrayList<>();
        List<Collation> collations = new ArrayList<>();
        for (Scalar term : rows.where) {
            int inner = innerSide(term, own);
            if (!term.cannotFail()) {
                return null;
            } else if (inner < 0) {
                set.where.add(term);
            } else {
                set.addOutput(term.operand(inner).bare(), "member");
                sought.add(term.operand(1 - inner));
                collations.add(((Op.Compare) term.op()).collation());
            }
        }
        if (sought.size() > 1) {
            set.where.addAll(notNull(set.outputs));
        }
        if (sought.isEmpty() || !set.outerReads().isEmpty()) {
            return null;
        }
        Subquery once = query.rewritten(set);
        return new Scalar(new Op.InQuery(once, once.result().columns(), collations), sought, DataType.INTEGER);
    }

    /** The side of an equality that reads the subquery's own rows, if the other reads only outer ones; else -1. */
    private static int innerSide(Scalar term, Set<Source> own) {
        for (int side = 0; term.isEquality() && side < 2; side++) {
            Set<Source> inner = term.operand(side).sources();
            Set<Source> outer = term.operand(1 - side).sources();
            if (!inner.isEmpty() && own.containsAll(inner) && !outer.isEmpty() && Collections.disjoint(own, outer)) {
                return side;
            }
        }
        return -1;
    }

    /** A subquery in FROM runs whole in either form. A table function may get its arguments from any row. */
    private static boolean cannotFail(Input input) {
        return input instanceof Input.Join join
                ? join.on().stream().allMatch(Scalar::cannotFail) && cannotFail(join.left()) && cannotFail(join.right())
                : input instanceof Input.Stored || input instanceof Input.Derived || input instanceof Input.Common;
    }

    /** NULLs are kept from a row value, which would otherwise be compared with every member to tell false from unknown. */
    private static Scalar asTest(Scalar in, boolean negated) {
        List<Scalar> terms = new ArrayList<>(in.operands().size() > 1 ? notNull(in.operands()) : List.of());
        terms.add(in);
        Scalar found = Scalar.combine(Op.Simple.AND, terms);
        return negated ? Scalar.not(Scalar.predicate(Op.Simple.IS_TRUE, found)) : found;
    }

    private static List<Scalar> notNull(List<Scalar> values) {
        return values.stream()
                .filter(SemiJoin::mayBeNull)
                .map(value -> Scalar.not(Scalar.predicate(Op.Simple.IS_NULL, value)))
                .toList();
    }

    private static Block over(Block rows, List<Scalar> where) {
        Block block = new Block();
        block.from = rows.from;
        block.where.addAll(where);
        block.pushedDown.addAll(rows.pushedDown);
        return block;
    }
}
