package org.sqlrite.engine.plan.bind;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.catalog.Suggestion;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.plan.tree.Subquery;
import org.sqlrite.engine.plan.tree.Typing;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.Query;
import org.sqlrite.engine.value.Bounds;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.SqlType;

/** Resolves the names in an expression, and lowers the many forms of SQL to the few of {@link Op}. */
final class ExpressionBinder {
    /** The largest operand that is repeated, rather than evaluated once and held. */
    private static final int SMALL = 12;

    /** The standard's words for the time, which are names where a column has them, and the functions they stand for. */
    private static final Map<String, String> CLOCKS = Map.of("localtimestamp", "now", "localtime", "current_time");

    private final Binder binder;
    private final CallBinder calls;
    private final ComparisonBinder comparisons;
    private final ArithmeticBinder arithmetic;

    ExpressionBinder(Binder binder) {
        this.binder = binder;
        this.calls = new CallBinder(binder);
        this.comparisons = new ComparisonBinder(binder);
        this.arithmetic = new ArithmeticBinder(binder, calls);
    }

    Scalar bind(Expr expr, Scope scope) {
        binder.size.descend();
        try {
            return lower(expr, scope);
        } finally {
            binder.size.ascend();
        }
    }

    private Scalar lower(Expr expr, Scope scope) {
        if (expr instanceof Expr.Literal literal) {
            Scalar constant = Scalar.constant(literal.value());
            boolean small =
                    binder.isStandard() && literal.value() instanceof Long number && Bounds.fits(number, Integer.SIZE);
            return small ? new Scalar(constant.op(), List.of(), DataType.INT) : constant;
        } else if (expr instanceof Expr.Column column) {
            return column(column, scope);
        } else if (expr instanceof Expr.Parameter parameter) {
            return new Scalar(new Op.Parameter(parameter.number() - 1), List.of(), DataType.ANY);
        } else if (expr instanceof Expr.Binary binary) {
            return binary.op().isComparison() ? comparisons.compare(binary, scope) : arithmetic.bind(binary, scope);
        } else if (expr instanceof Expr.Unary unary) {
            return unary(unary.op(), bind(unary.operand(), scope));
        } else if (expr instanceof Expr.And and) {
            return Scalar.combine(Op.Simple.AND, bindAll(and.operands(), scope));
        } else if (expr instanceof Expr.Or or) {
            return Scalar.combine(Op.Simple.OR, bindAll(or.operands(), scope));
        } else if (expr instanceof Expr.Call call) {
            return calls.bind(call, scope);
        }
        return bindClause(expr, scope);
    }

    private Scalar bindClause(Expr expr, Scope scope) {
        if (expr instanceof Expr.Between between) {
            return comparisons.between(between, scope);
        } else if (expr instanceof Expr.InList in) {
            return comparisons.inList(in, scope);
        } else if (expr instanceof Expr.InQuery in) {
            return comparisons.inQuery(row(in.operand(), scope), subquery(in.query(), scope));
        } else if (expr instanceof Expr.Like like) {
            return like(like, scope);
        } else if (expr instanceof Expr.Collate collate) {
            Scalar operand = bind(collate.operand(), scope);
            Op op = new Op.Collate(binder.collation(collate.collation().text()));
            return new Scalar(op, List.of(operand), operand.type());
        } else if (expr instanceof Expr.Cast cast) {
            DataType type = DataType.declared(
                    cast.type().words(),
                    cast.type().arguments(),
                    cast.type().labels(),
                    binder.catalog().dialect());
            Scalar operand = bind(cast.operand(), scope);
            binder.expect(operand, type);
            Scalar converted = new Scalar(Op.Simple.CAST, List.of(operand), type);
            return binder.isStandard() && type.name().equals("VARCHAR_IGNORECASE")
                    ? new Scalar(new Op.Collate(Collation.UNICODE_NOCASE), List.of(converted), type)
                    : converted;
        } else if (expr instanceof Expr.AsParentKey key) {
            return new Scalar(new Op.AsParentKey(key.type()), List.of(bind(key.operand(), scope)), DataType.ANY);
        } else if (expr instanceof Expr.Case choice) {
            return choice(choice, scope);
        } else if (expr instanceof Expr.Interval) {
            throw EngineException.unsupported("an INTERVAL that is not added to a date or time, or taken from one,");
        } else if (expr instanceof Expr.WithTies) {
            throw EngineException.unsupported("FETCH WITH TIES in an UPDATE, a DELETE or a recursive query");
        } else if (expr instanceof Expr.Quantified) {
            throw EngineException.invalid("ANY, SOME and ALL may only follow =, <>, <, <=, > or >=");
        } else if (expr instanceof Expr.Exists exists) {
            Block rows = binder.queries.bind(exists.query(), scope, scope.commonTables);
            return Scalar.predicate(new Op.Exists(binder.subquery(withoutOutputs(rows))));
        } else if (expr instanceof Expr.Raise raise) {
            if (!binder.inTrigger) {
                throw EngineException.invalid("RAISE() may only be used within a trigger");
            }
            Scalar message = raise.message() == null ? Scalar.NULL : bind(raise.message(), scope);
            return new Scalar(new Op.Raise(raise.action()), List.of(message), DataType.ANY);
        }
        List<Scalar> row = row(expr, scope);
        if (row.size() != 1) {
            throw EngineException.invalid(
                    expr instanceof Expr.Row
                            ? "row value misused"
                            : "sub-select returns " + row.size() + " columns - expected 1");
        }
        return row.get(0);
    }

    List<Scalar> bindAll(List<Expr> exprs, Scope scope) {
        List<Scalar> bound = new ArrayList<>(exprs.size());
        for (Expr expr : exprs) {
            bound.add(bind(expr, scope));
        }
        return bound;
    }

    /** The terms of an optional condition. */
    List<Scalar> terms(@Nullable Expr condition, Scope scope) {
        return condition == null ? List.of() : bind(condition, scope).split(Op.Simple.AND);
    }

    /** The values of a row value or of a subquery's first row; any other expression is a row of one. */
    List<Scalar> row(Expr expr, Scope scope) {
        if (expr instanceof Expr.Row row) {
            return bindAll(row.items(), scope);
        } else if (expr instanceof Expr.Subquery query) {
            Subquery subquery = subquery(query.query(), scope);
            if (subquery.block().limit == null) {
                subquery.block().limit = Scalar.constant(1L);
            }
            return IntStream.range(0, subquery.result().width())
                    .mapToObj(i -> new Scalar(
                            new Op.First(subquery, i),
                            List.of(),
                            subquery.result().field(i).type()))
                    .toList();
        }
        return List.of(bind(expr, scope));
    }

    /** An expression that uses the value several times but evaluates it once. */
    static Scalar sharing(Scalar value, UnaryOperator<Scalar> body) {
        if (value.isMovable() && value.size() <= SMALL) {
            return body.apply(value);
        }
        Source holder = new Source("", List.of(value.asField("it")), null);
        Scalar held = holder.column(0);
        Collation written = value.explicitCollation();
        Scalar result =
                body.apply(written == null ? held : new Scalar(new Op.Collate(written), List.of(held), held.type()));
        return new Scalar(new Op.Let(holder), List.of(value, result), result.type());
    }

    /** EXISTS looks at no column, so an index may answer {@code EXISTS (SELECT * ...)} alone. */
    private static Block withoutOutputs(Block rows) {
        if (rows.onlyFilters() && rows.outputs.stream().allMatch(Scalar::isMovable)) {
            rows.outputs.clear();
            rows.fields.clear();
            rows.orderBy.clear();
            rows.distinct = false;
            rows.addOutput(Scalar.constant(1L), "found");
        }
        return rows;
    }

    private Subquery subquery(Query query, Scope scope) {
        return binder.subquery(binder.queries.bind(query, scope, scope.commonTables));
    }

    private Scalar column(Expr.Column column, Scope innermost) {
        Name name = column.name();
        Name qualifier = column.table();
        if (column.schema() != null && !Catalog.isInformationSchema(column.schema())) {
            Catalog.isTemp(column.schema());
        }
        int outwards = 0;
        for (Scope scope = innermost; scope != null; scope = scope.parent, outwards++) {
            Scope.Binding binding = scope.find(qualifier == null ? null : qualifier.text(), name.text());
            if (binding != null) {
                Relation origin = binding.origin();
                binder.noteColumn(name, origin);
                if (qualifier != null && origin != null && Identifiers.same(qualifier.text(), origin.name())) {
                    binder.noteRelation(qualifier, origin);
                }
                if (binder.isNoting()) {
                    binder.noteUse("table " + outwards + "." + scope.positionOfTable(binding), binding.value());
                }
                return binding.value();
            }
            Scalar aliased = qualifier == null ? scope.aliases.get(Identifiers.fold(name.text())) : null;
            if (aliased != null) {
                QueryBinder.checkPlacement(aliased, scope, "the alias " + name.text());
                binder.noteMeaning("alias");
                return binder.size.reuse(aliased);
            }
        }
        String clock = qualifier == null && name.quote() == 0 ? CLOCKS.get(Identifiers.fold(name.text())) : null;
        if (clock != null) {
            binder.noteMeaning("function");
            return calls.scalar(clock, List.of());
        }
        // SQLite takes a double-quoted name that means nothing as a string, and tools rely on it.
        if (qualifier == null && name.quote() == '"' && !binder.isStandard()) {
            binder.noteString(name);
            return Scalar.constant(name.text());
        }
        throw new EngineException(
                ErrorKind.NO_SUCH_COLUMN,
                "no such column: " + (qualifier == null ? "" : qualifier.text() + ".") + name.text()
                        + Suggestion.among(name.text(), innermost.names()));
    }

    private Scalar unary(Expr.UnaryOp op, Scalar operand) {
        if (op == Expr.UnaryOp.NEGATE && binder.isStandard()) {
            DataType type = operand.type().kind() == SqlType.INTEGER ? operand.type() : DataType.INTEGER;
            return ArithmeticBinder.checked(
                    Expr.BinaryOp.SUBTRACT, new Scalar(new Op.Constant(0L), List.of(), type), operand);
        }
        return switch (op) {
            case NOT -> Scalar.not(operand);
            case BIT_NOT -> new Scalar(Op.Simple.BIT_NOT, List.of(operand), DataType.INTEGER);
            case PLUS -> new Scalar(Op.Simple.PLUS, List.of(operand), operand.type());
            case NEGATE ->
                new Scalar(
                        Op.Simple.NEGATE,
                        List.of(operand),
                        Typing.arithmetic(SqlType.INTEGER, operand.type().kind()));
        };
    }

    private Scalar like(Expr.Like like, Scope scope) {
        List<Scalar> arguments = new ArrayList<>(List.of(bind(like.pattern(), scope), bind(like.operand(), scope)));
        if (like.escape() != null) {
            arguments.add(bind(like.escape(), scope));
        }
        arguments.forEach(argument -> binder.expect(argument, DataType.TEXT));
        return calls.scalar(like.operator(), arguments);
    }

    private Scalar choice(Expr.Case choice, Scope scope) {
        if (choice.operand() instanceof Expr.Row row) {
            List<Expr.When> branches = choice.branches().stream()
                    .map(when ->
                            new Expr.When(new Expr.Binary(Expr.BinaryOp.EQUAL, row, when.condition()), when.result()))
                    .toList();
            return choice(new Expr.Case(null, branches, choice.otherwise()), scope);
        }
        return choice.operand() == null
                ? branches(choice, scope, condition -> condition)
                : sharing(
                        bind(choice.operand(), scope),
                        operand -> branches(
                                choice, scope, value -> comparisons.compare(Expr.BinaryOp.EQUAL, operand, value)));
    }

    private Scalar branches(Expr.Case choice, Scope scope, UnaryOperator<Scalar> test) {
        List<Scalar> operands = new ArrayList<>();
        for (Expr.When branch : choice.branches()) {
            operands.add(test.apply(bind(branch.condition(), scope)));
            operands.add(bind(branch.result(), scope));
        }
        if (choice.otherwise() != null) {
            operands.add(bind(choice.otherwise(), scope));
        }
        return binder.expectAlternatives(caseOf(operands));
    }

    /** A CASE from pairs of condition and result, and an optional last value. */
    static Scalar caseOf(List<Scalar> parts) {
        List<Scalar> operands = new ArrayList<>(parts);
        if (operands.size() % 2 == 0) {
            operands.add(Scalar.NULL);
        }
        int[] places = IntStream.range(0, operands.size())
                .filter(i -> i % 2 == 1 || i == operands.size() - 1)
                .toArray();
        List<Scalar> results =
                Typing.unify(Arrays.stream(places).mapToObj(operands::get).toList());
        for (int i = 0; i < places.length; i++) {
            operands.set(places[i], results.get(i));
        }
        return new Scalar(Op.Simple.CASE, operands, Typing.common(results));
    }
}
