package org.sqlrite.engine.exec.expr;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.ConstraintViolation;
import org.sqlrite.engine.exec.IgnoreRow;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.function.json.Json;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.sql.ast.OnConflict;
import org.sqlrite.engine.value.Arithmetic;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.Conversions;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.EpochSeconds;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.TimeArithmetic;
import org.sqlrite.engine.value.Value;

/** Compiles scalars into {@link Eval} nodes, hoisting what stays the same throughout a run. */
final class ExpressionCompiler {
    private static final int HASHED_LIST = 8;
    private static final Value ZERO = new Value().setLong(0);

    private final CompiledProgram compiled;
    private final Use use;
    /** Whether the node being compiled is inside a hoisted one. */
    private boolean hoisting;

    /** What the expressions are for, which decides how much of the connection's settings they follow. */
    enum Use {
        QUERY,
        /** It follows the time zone, but a number beside a date is always milliseconds. */
        CHECK,
        STORED
    }

    ExpressionCompiler(CompiledProgram compiled, Use use) {
        this.compiled = compiled;
        this.use = use;
    }

    Eval[] compile(List<Scalar> scalars) {
        Eval[] evals = new Eval[scalars.size()];
        for (int i = 0; i < evals.length; i++) {
            evals[i] = compile(scalars.get(i));
        }
        return evals;
    }

    Eval compile(Scalar scalar) {
        Op op = scalar.op();
        if (op instanceof Op.Read read) {
            return Eval.column(compiled.row(read.source()), read.column());
        } else if (op instanceof Op.Constant constant) {
            return Eval.fixed(constant.value());
        } else if (op instanceof Op.Parameter parameter) {
            return Eval.fixed(compiled.parameter(parameter.index()));
        } else if (scalar.isWrapper() || op == Op.Simple.PLUS) {
            return compile(scalar.operand(0));
        } else if (hoisting || !scalar.isConstant()) {
            return node(scalar);
        }
        hoisting = true;
        Eval hoisted = new Computations.Hoisted(node(scalar), compiled);
        hoisting = false;
        return hoisted;
    }

    private Eval node(Scalar scalar) {
        compiled.descend();
        Eval node = operation(scalar);
        compiled.ascend();
        return node;
    }

    private Eval operation(Scalar scalar) {
        Op op = scalar.op();
        Eval[] operands = compile(scalar.operands());
        if (op instanceof Op.Simple simple) {
            return simple(simple, scalar.type(), operands);
        } else if (op instanceof Op.Compare compare) {
            return new Predicates.Comparison(compare, operands[0], operands[1]);
        } else if (op instanceof Op.Infix infix) {
            return Computations.infix(infix.operator(), operands[0], operands[1]);
        } else if (op instanceof Op.Checked checked) {
            return new CheckedArithmetic(checked.operator(), scalar.type(), operands[0], operands[1]);
        } else if (op instanceof Op.Coerce coerce) {
            SqlType affinity = coerce.affinity();
            if (affinity.isTemporal() && countsSeconds()) {
                Value millis = new Value();
                return new Computations.Mapping(
                        operands[0],
                        (value, out) -> Conversions.forComparison(
                                EpochSeconds.toMillis(value, affinity, millis), affinity, zone(), out));
            }
            return new Computations.Mapping(
                    operands[0], (value, out) -> Conversions.forComparison(value, affinity, zone(), out));
        } else if (op instanceof Op.AsParentKey key) {
            return new Computations.Mapping(
                    operands[0], (value, out) -> Conversions.forComparison(value, key.affinity(), ZoneOffset.UTC, out));
        } else if (op instanceof Op.MoveByDays move) {
            boolean withTime = scalar.type().kind() == SqlType.TIMESTAMP;
            return new Computations.Mapping(
                    operands[0],
                    (date, out) -> TimeArithmetic.moveByDays(date, operands[1].get(), move.backwards(), withTime, out));
        } else if (op instanceof Op.Call call) {
            return new Computations.Call(
                    call.function(), new CallSite(compiled.run(), call.collation(), use == Use.STORED), operands);
        } else if (op instanceof Op.FullText call) {
            return compiled.linker().fullText(call, operands);
        } else if (op instanceof Op.InList in) {
            return inList(scalar, in.collation(), operands);
        } else if (op instanceof Op.Let let) {
            Value held = compiled.row(let.holder()).register(0);
            return new Computations.Mapping(operands[0], (value, out) -> {
                held.set(value);
                return out.set(operands[1].get());
            });
        } else if (op instanceof Op.Raise raise) {
            return new Computations.Mapping(operands[0], (message, out) -> {
                throw raise.action() == OnConflict.IGNORE
                        ? new IgnoreRow()
                        : new ConstraintViolation(raise.action(), ErrorKind.RAISED, message.asText());
            });
        }
        return nested((Op.Nested) op, operands);
    }

    /** A stored value must come out the same on every connection. */
    private ZoneId zone() {
        return use == Use.STORED ? ZoneOffset.UTC : compiled.run().zone();
    }

    private boolean countsSeconds() {
        return use == Use.QUERY && compiled.run().connection().countsSeconds();
    }

    private Eval simple(Op.Simple op, DataType type, Eval[] operands) {
        return switch (op) {
            case AND, OR -> new Predicates.Junction(operands, op == Op.Simple.OR);
            case NOT, IS_TRUE, IS_FALSE, IS_NULL -> new Predicates.Check(op, operands[0]);
            case COALESCE, MERGED -> new Computations.Coalesce(operands);
            case MILLIS ->
                new Computations.Mapping(
                        operands[0],
                        countsSeconds()
                                ? (value, out) -> EpochSeconds.of(value, zone(), out)
                                : (value, out) -> TimeArithmetic.toMillis(value, zone(), out));
            case BOUND_MILLIS ->
                new Computations.Mapping(
                        operands[0], (value, out) -> value.isMoment() ? out.setLong(value.integer()) : value);
            case CASE -> new Computations.Case(operands);
            case PLUS, AS_COLUMN -> operands[0];
            case NEGATE -> new Computations.Mapping(operands[0], (value, out) -> Arithmetic.subtract(ZERO, value, out));
            case BIT_NOT ->
                new Computations.Mapping(
                        operands[0], (value, out) -> value.isNull() ? value : out.setLong(~value.asLong()));
            case CAST ->
                new Computations.Mapping(operands[0], (value, out) -> {
                    Value result = Conversions.cast(value, type, zone(), out);
                    if (type.kind() == SqlType.JSON && !result.isNull() && !Json.isValid(result)) {
                        throw new EngineException(
                                ErrorKind.INVALID_ARGUMENT, "cannot cast " + value + " to JSON: malformed JSON");
                    }
                    return result;
                });
        };
    }

    private Eval inList(Scalar in, Collation collation, Eval[] operands) {
        if (operands.length <= HASHED_LIST || !in.operands().stream().skip(1).allMatch(Scalar::isConstant)) {
            return new Predicates.InList(operands, collation);
        }
        Row member = new Row(1);
        Eval[][] rows =
                Arrays.stream(operands).skip(1).map(item -> new Eval[] {item}).toArray(Eval[][]::new);
        Eval[] item = {Eval.column(member, 0)};
        MemberSet items = new MemberSet(compiled, new ValuesScan(member, rows), item, List.of(collation), false);
        return new Membership(compiled, new Eval[] {operands[0]}, items);
    }

    private Eval nested(Op.Nested op, Eval[] operands) {
        boolean correlated = !op.query().outerReads().isEmpty();
        SubqueryResults results = SubqueryResults.areKeptFor(op) ? compiled.subqueryResults() : new SubqueryResults();
        if (op instanceof Op.InQuery in) {
            MemberSet members = results.sets.get(op);
            if (members == null) {
                Operator rows = compiled.linker().subquery(op.query());
                members = new MemberSet(compiled, rows, compile(in.members()), in.collations(), correlated);
                results.sets.put(op, members);
            }
            return new Membership(compiled, operands, members);
        }
        Eval known = results.values.get(op);
        if (known != null) {
            // A register of its own, since even reading one may change it.
            return new Computations.Hoisted(new Computations.Mapping(known, (value, out) -> out.set(value)), compiled);
        }
        Eval eval = correlated ? firstRow(op) : new Computations.Hoisted(firstRow(op), compiled);
        results.values.put(op, eval);
        return eval;
    }

    private Eval firstRow(Op.Nested op) {
        Operator rows = compiled.linker().subquery(op.query());
        Row result = compiled.row(op.query().result());
        int column = op instanceof Op.First first ? first.column() : -1;
        return new Eval() {
            @Override
            public Value compute() {
                rows.open();
                boolean found = rows.next();
                return column < 0 ? truth(found) : found ? out.copyFrom(result.get(column)) : out.setNull();
            }
        };
    }
}
