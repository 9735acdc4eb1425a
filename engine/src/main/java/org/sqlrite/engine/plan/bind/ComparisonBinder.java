package org.sqlrite.engine.plan.bind;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.plan.tree.Affinity;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.plan.tree.Subquery;
import org.sqlrite.engine.plan.tree.Typing;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.Expr.BinaryOp;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.SqlType;

/** Binds comparisons, BETWEEN and IN, on single values and on row values. */
final class ComparisonBinder {
    private final Binder binder;

    ComparisonBinder(Binder binder) {
        this.binder = binder;
    }

    Scalar compare(Expr.Binary binary, Scope scope) {
        BinaryOp op = binary.op();
        if (binary.right() instanceof Expr.Quantified quantified && op != BinaryOp.IS && op != BinaryOp.IS_NOT) {
            return quantified(op, binder.expressions.row(binary.left(), scope), quantified, scope);
        }
        if ((op == BinaryOp.IS || op == BinaryOp.IS_NOT)
                && QueryBinder.withoutCollate(binary.right()) instanceof Expr.Literal literal
                && (literal.value() == null || literal.value() instanceof Boolean)) {
            Op test = literal.value() == null
                    ? Op.Simple.IS_NULL
                    : Boolean.TRUE.equals(literal.value()) ? Op.Simple.IS_TRUE : Op.Simple.IS_FALSE;
            Scalar result = Scalar.predicate(test, binder.expressions.bind(binary.left(), scope));
            return op == BinaryOp.IS ? result : Scalar.not(result);
        }
        return compare(op, binder.expressions.row(binary.left(), scope), binder.expressions.row(binary.right(), scope));
    }

    /** {@code = ANY} is IN and {@code <> ALL} is NOT IN. The others compare with each row of the query. */
    private Scalar quantified(BinaryOp op, List<Scalar> row, Expr.Quantified quantified, Scope scope) {
        Block rows = binder.queries.bind(quantified.query(), scope, scope.commonTables);
        if (op == (quantified.all() ? BinaryOp.NOT_EQUAL : BinaryOp.EQUAL)) {
            Scalar in = inQuery(row, binder.subquery(rows));
            return quantified.all() ? Scalar.not(in) : in;
        }
        Source members = new Source("", rows.tableFields(), null);
        Block search = new Block();
        if (rows.outerReads().isEmpty()) {
            Input.CommonBody once = new Input.CommonBody(rows, false);
            once.shared = binder.subquery(rows);
            search.from = new Input.Common(members, once);
        } else {
            search.from = new Input.Derived(members, rows);
        }
        return holding(row, List.of(), held -> verdict(search, compare(op, held, members.columns()), quantified.all()));
    }

    /** The search gives 0 for a row that settles the matter, or else 1 for a row that leaves it unknown, or else no row. */
    private Scalar verdict(Block search, Scalar test, boolean all) {
        search.where.add(Scalar.not(Scalar.predicate(all ? Op.Simple.IS_TRUE : Op.Simple.IS_FALSE, test)));
        Scalar unknown = Scalar.predicate(Op.Simple.IS_NULL, test);
        search.addOutput(unknown, "unknown");
        search.orderBy.add(SortKey.ascending(unknown));
        search.limit = Scalar.constant(1L);
        Scalar found = new Scalar(new Op.First(binder.subquery(search), 0), List.of(), DataType.INTEGER);
        return ExpressionBinder.sharing(
                found,
                code -> ExpressionBinder.caseOf(List.of(
                        Scalar.predicate(Op.Simple.IS_NULL, code),
                        Scalar.constant(all ? 1L : 0L),
                        Scalar.not(code),
                        Scalar.constant(all ? 0L : 1L))));
    }

    /** An expression over the values, each of which is evaluated once. */
    private static Scalar holding(List<Scalar> values, List<Scalar> held, Function<List<Scalar>, Scalar> body) {
        return held.size() == values.size()
                ? body.apply(held)
                : ExpressionBinder.sharing(
                        values.get(held.size()),
                        value -> holding(
                                values,
                                Stream.concat(held.stream(), Stream.of(value)).toList(),
                                body));
    }

    Scalar between(Expr.Between between, Scope scope) {
        List<Scalar> operand = binder.expressions.row(between.operand(), scope);
        List<Scalar> low = binder.expressions.row(between.low(), scope);
        List<Scalar> high = binder.expressions.row(between.high(), scope);
        Function<List<Scalar>, Scalar> range = value -> Scalar.predicate(
                Op.Simple.AND,
                compare(BinaryOp.GREATER_OR_EQUAL, value, low),
                compare(BinaryOp.LESS_OR_EQUAL, value, high));
        return operand.size() == 1
                ? ExpressionBinder.sharing(operand.get(0), value -> range.apply(List.of(value)))
                : range.apply(operand);
    }

    Scalar inList(Expr.InList in, Scope scope) {
        List<Scalar> row = binder.expressions.row(in.operand(), scope);
        if (in.items().isEmpty()) {
            return Scalar.constant(0L);
        }
        if (row.size() > 1) {
            List<List<Scalar>> rows = new ArrayList<>();
            in.items().forEach(item -> rows.add(binder.expressions.row(item, scope)));
            return inQuery(row, binder.subquery(QueryBinder.values(rows)));
        }
        Scalar operand = row.get(0);
        List<Scalar> items = binder.expressions.bindAll(in.items(), scope);
        // As in SQLite, the items' affinities do not count, unless they are of a type that SQLite lacks.
        SqlType affinity = Affinity.stronger(operand.affinity(), Affinity.carried(items));
        for (Scalar item : items) {
            affinity = numeric(affinity, operand, item);
        }
        List<Scalar> operands = new ArrayList<>(items.size() + 1);
        Scalar first = items.get(0);
        operands.add(Affinity.apply(operand, affinity, first));
        binder.expect(operand, first.type());
        for (Scalar item : items) {
            binder.expect(item, operand.type());
            operands.add(Affinity.apply(item, affinity, operand));
        }
        // SQLite runs a list of one constant as an equality, in which the constant's COLLATE counts.
        if (operands.size() == 2 && first.isConstant()) {
            return Scalar.predicate(
                    new Op.Compare(BinaryOp.EQUAL, Typing.collation(operand, first)), operands.get(0), operands.get(1));
        }
        return new Scalar(new Op.InList(operand.collationOrBinary()), operands, DataType.INTEGER);
    }

    Scalar inQuery(List<Scalar> row, Subquery query) {
        Source result = query.result();
        if (row.size() != result.width()) {
            throw EngineException.invalid("sub-select returns " + result.width() + " columns - expected " + row.size());
        }
        List<Scalar> operands = new ArrayList<>();
        List<Scalar> members = new ArrayList<>();
        List<Collation> collations = new ArrayList<>();
        for (int i = 0; i < row.size(); i++) {
            SqlType affinity = numeric(Affinity.between(row.get(i), result.column(i)), row.get(i), result.column(i));
            binder.expect(row.get(i), result.field(i).type());
            operands.add(Affinity.apply(row.get(i), affinity, result.column(i)));
            members.add(Affinity.apply(result.column(i), affinity, row.get(i)));
            collations.add(Typing.collation(row.get(i), query.block().outputs.get(i)));
        }
        return new Scalar(new Op.InQuery(query, members, collations), operands, DataType.INTEGER);
    }

    /** Compares two single values. */
    Scalar compare(BinaryOp op, Scalar left, Scalar right) {
        SqlType own = Affinity.between(left, right);
        SqlType affinity = numeric(own, left, right);
        return affinity == own
                ? Typing.compare(op, left, right)
                : Typing.compare(op, Affinity.apply(left, affinity), Affinity.apply(right, affinity));
    }

    /** SQLite converts text to a number only beside a column of numbers. The standard dialect does beside any number. */
    private @Nullable SqlType numeric(@Nullable SqlType affinity, Scalar left, Scalar right) {
        if (!binder.isStandard() || (affinity != null && affinity != SqlType.TEXT)) {
            return affinity;
        }
        return areNumberAndText(left, right) ? SqlType.INTEGER : affinity;
    }

    static boolean areNumberAndText(Scalar one, Scalar other) {
        return isNumberBesideText(one, other) || isNumberBesideText(other, one);
    }

    private static boolean isNumberBesideText(Scalar number, Scalar text) {
        SqlType kind = number.type().kind();
        return (kind == SqlType.INTEGER || kind == SqlType.REAL)
                && (text.type().kind() == SqlType.TEXT || text.op() instanceof Op.Parameter);
    }

    private Scalar compare(BinaryOp op, List<Scalar> left, List<Scalar> right) {
        if (left.size() != right.size()) {
            throw EngineException.invalid(
                    "row value misused: " + left.size() + " values are compared with " + right.size());
        }
        Limits.check("the width of a compared row value", left.size(), Limits.NESTING);
        for (int i = 0; i < left.size(); i++) {
            binder.expect(left.get(i), right.get(i).type());
            binder.expect(right.get(i), left.get(i).type());
        }
        if (left.size() == 1) {
            return compare(op, left.get(0), right.get(0));
        }
        // Comparing rows reads a value up to three times, and BETWEEN compares twice.
        left.forEach(binder.size::reuse);
        right.forEach(binder.size::reuse);
        return switch (op) {
            case EQUAL, IS -> pairwise(Op.Simple.AND, op, left, right);
            case NOT_EQUAL, IS_NOT -> pairwise(Op.Simple.OR, op, left, right);
            default -> ordered(op, left, right);
        };
    }

    private Scalar pairwise(Op.Simple connective, BinaryOp op, List<Scalar> left, List<Scalar> right) {
        return Scalar.combine(
                connective,
                IntStream.range(0, left.size())
                        .mapToObj(i -> compare(op, left.get(i), right.get(i)))
                        .toList());
    }

    /** {@code (a, b) < (x, y)} is {@code a <= x AND (a < x OR b < y)}, but NULL as soon as a pair is unknown. */
    private Scalar ordered(BinaryOp op, List<Scalar> left, List<Scalar> right) {
        boolean less = op == BinaryOp.LESS || op == BinaryOp.LESS_OR_EQUAL;
        int last = left.size() - 1;
        List<Scalar> branches = new ArrayList<>();
        for (int i = 0; i < last; i++) {
            Scalar equal = compare(BinaryOp.EQUAL, left.get(i), right.get(i));
            branches.add(Scalar.not(Scalar.predicate(Op.Simple.IS_TRUE, equal)));
            branches.add(compare(op, left.get(i), right.get(i)));
        }
        branches.add(compare(op, left.get(last), right.get(last)));
        // The first term changes no answer. It is there for an index to start from.
        BinaryOp loose = less ? BinaryOp.LESS_OR_EQUAL : BinaryOp.GREATER_OR_EQUAL;
        return Scalar.predicate(
                Op.Simple.AND, compare(loose, left.get(0), right.get(0)), ExpressionBinder.caseOf(branches));
    }
}
