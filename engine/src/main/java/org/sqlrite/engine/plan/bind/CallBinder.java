package org.sqlrite.engine.plan.bind;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Suggestion;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.function.AggregateFunction;
import org.sqlrite.engine.function.ScalarFunction;
import org.sqlrite.engine.function.SqlFunction;
import org.sqlrite.engine.function.builtin.Aggregates;
import org.sqlrite.engine.function.builtin.BuiltIns;
import org.sqlrite.engine.function.builtin.StandardFunctions;
import org.sqlrite.engine.plan.tree.Affinity;
import org.sqlrite.engine.plan.tree.AggregateCall;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.plan.tree.Typing;
import org.sqlrite.engine.plan.tree.WindowCall;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.OrderTerm;
import org.sqlrite.engine.sql.ast.Window;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Labels;
import org.sqlrite.engine.value.SqlType;

/** Binds function calls, and registers aggregate and window calls with the query they belong to. */
final class CallBinder {
    private static final Scalar ZERO = Scalar.constant(0L);
    private static final List<String> LAZY = List.of("coalesce", "ifnull", "iif", "if");
    private static final List<String> JOINING = List.of("listagg", "string_agg", "group_concat", "concat", "concat_ws");

    private final Binder binder;

    CallBinder(Binder binder) {
        this.binder = binder;
    }

    Scalar bind(Expr.Call call, Scope scope) {
        String name = Identifiers.fold(call.name().text());
        SqlFunction function =
                binder.environment.functions().find(name, call.arguments().size());
        if (call.over() != null) {
            return window(call, call.over(), function, scope);
        } else if (function instanceof AggregateFunction aggregate) {
            return aggregate(call, aggregate, scope);
        } else if (function == null && WindowCall.Positional.named(name) != null) {
            throw EngineException.invalid("misuse of window function " + name + "(): it needs an OVER clause");
        }
        Scalar result = scalar(name, binder.expressions.bindAll(call.arguments(), scope));
        if (call.filter() != null || !call.orderBy().isEmpty()) {
            throw EngineException.invalid("FILTER and ORDER BY may not be used with non-aggregate " + name + "()");
        }
        return result;
    }

    Scalar scalar(String name, List<Scalar> arguments) {
        if (binder.environment.functions().find(name, arguments.size()) instanceof ScalarFunction found) {
            ScalarFunction function =
                    binder.isStandard() ? (ScalarFunction) StandardFunctions.inPlaceOf(found, arguments.size()) : found;
            if (found == BuiltIns.registry().find("dateadd", 3)) {
                List<Scalar> widened = ArithmeticBinder.ofDateAdd(arguments);
                return new Scalar(new Op.Call(function, Collation.BINARY), widened, type(function, widened));
            } else if (binder.isStandard() && found == BuiltIns.registry().find("mod", 2)) {
                return ArithmeticBinder.checked(Expr.BinaryOp.REMAINDER, arguments.get(0), arguments.get(1));
            } else if (binder.isStandard()
                    && arguments.size() == 2
                    && found == BuiltIns.registry().find("round", 2)) {
                return scalar("jdbc_round", arguments);
            } else if (binder.isStandard()
                    && JOINING.contains(found.name())
                    && found == BuiltIns.registry().find(name, arguments.size())
                    && arguments.stream().anyMatch(value -> value.type().kind() == SqlType.BOOLEAN)) {
                return scalar(
                        name, arguments.stream().map(ArithmeticBinder::spelt).toList());
            }
            binder.callsVolatile |= !function.deterministic();
            Op op = new Op.Call(function, Typing.firstCollation(arguments));
            if (Affinity.choosesAmongArguments(op)) {
                Labels labels = Typing.common(arguments).labels();
                Op choice = labels != null && Typing.firstCollation(arguments) == Collation.BINARY
                        ? new Op.Call(function, labels.order())
                        : op;
                return binder.expectAlternatives(chosen(choice, name, arguments));
            } else if (function == BuiltIns.registry().find("nullif", 2) && needsConversion(arguments)) {
                return nullIf(arguments.get(0), arguments.get(1));
            }
            return new Scalar(op, arguments, type(function, arguments));
        }
        if (name.equals("localtimestamp") && arguments.size() <= 1) {
            return scalar("now", arguments);
        }
        Scalar fullText = BindFullText.apply(name, arguments);
        if (fullText != null) {
            return fullText;
        }
        // These evaluate only the arguments that they need, so they cannot be ordinary functions.
        if (!LAZY.contains(name) || arguments.size() < 2 || (name.equals("ifnull") && arguments.size() > 2)) {
            throw unknown(name);
        }
        if (name.equals("iif") || name.equals("if")) {
            return binder.expectAlternatives(ExpressionBinder.caseOf(arguments));
        }
        return binder.expectAlternatives(Typing.choice(Op.Simple.COALESCE, arguments));
    }

    /** A call that gives one of its arguments. All but nvl compare them, so a text column among dates is read as dates. */
    private static Scalar chosen(Op op, String name, List<Scalar> arguments) {
        Scalar call = Typing.choice(op, arguments);
        SqlType affinity = call.affinity();
        if (affinity == null || affinity == call.type().kind() || name.equals("nvl")) {
            return call;
        }
        List<Scalar> converted = arguments.stream()
                .map(argument -> Affinity.apply(argument, affinity))
                .toList();
        return new Scalar(op, converted, call.type());
    }

    /** Whether nullif must convert its arguments as {@code =} does. */
    private boolean needsConversion(List<Scalar> arguments) {
        return arguments.stream().anyMatch(argument -> Affinity.carried(List.of(argument)) != null)
                || (binder.isStandard() && ComparisonBinder.areNumberAndText(arguments.get(0), arguments.get(1)));
    }

    private Scalar nullIf(Scalar value, Scalar other) {
        binder.expect(other, value.type());
        ComparisonBinder comparisons = new ComparisonBinder(binder);
        return ExpressionBinder.sharing(
                value,
                held -> ExpressionBinder.caseOf(
                        List.of(comparisons.compare(Expr.BinaryOp.EQUAL, held, other), Scalar.NULL, held)));
    }

    /** The column for the result of an aggregate or a window function, which is one of the {@code alternatives} if any. */
    private static Field result(String name, DataType type, List<Scalar> alternatives) {
        return new Field(name, type, Affinity.carried(alternatives), null, null, true);
    }

    private static DataType type(SqlFunction function, List<Scalar> arguments) {
        return function.type().resolve(arguments.stream().map(Scalar::type).toList());
    }

    private EngineException unknown(String name) {
        List<String> known = new ArrayList<>(LAZY);
        binder.environment.functions().functions().forEach(function -> known.add(function.name()));
        if (known.contains(name) || WindowCall.Positional.named(name) != null) {
            return EngineException.invalid("wrong number of arguments to function " + name + "()");
        }
        return new EngineException(
                ErrorKind.NO_SUCH_OBJECT,
                "no such function: " + name
                        + Suggestion.among(name, known.stream().sorted()));
    }

    private Scalar aggregate(Expr.Call call, AggregateFunction function, Scope scope) {
        boolean aggregatesAllowed = scope.aggregatesAllowed;
        boolean windowsAllowed = scope.windowsAllowed;
        scope.aggregatesAllowed = false;
        scope.windowsAllowed = false;
        AggregateCall bound = aggregateCall(call, function, scope);
        scope.aggregatesAllowed = aggregatesAllowed;
        scope.windowsAllowed = windowsAllowed;

        Scope owner = owner(bound, scope);
        if (!owner.aggregatesAllowed) {
            throw EngineException.invalid("misuse of aggregate function " + function.name() + "()");
        }
        Block block = owner.block;
        int position = bound.scalars().stream().allMatch(Scalar::isMovable) ? block.aggregates.indexOf(bound) : -1;
        if (position < 0) {
            position = block.aggregates.size();
            block.aggregates.add(bound);
            List<Scalar> alternatives = bound.choosesRow() ? bound.arguments() : List.of();
            block.group.fields().add(result(bound.toString(), type(function, bound.arguments()), alternatives));
        }
        Scalar result = block.group.column(position);
        Collation written =
                bound.arguments().isEmpty() ? null : bound.arguments().get(0).explicitCollation();
        return written == null ? result : new Scalar(new Op.Collate(written), List.of(result), result.type());
    }

    /** An aggregate belongs to the innermost query whose columns it reads. */
    private static Scope owner(AggregateCall call, Scope innermost) {
        if (innermost.parent == null) {
            return innermost;
        }
        Set<Op.Read> reads = new HashSet<>();
        call.scalars().forEach(scalar -> scalar.collectReads(reads));
        for (Scope scope = innermost; scope != null; scope = scope.parent) {
            if (scope.block.from != null && scope.ownsAny(reads)) {
                return scope;
            }
        }
        return innermost;
    }

    private AggregateCall aggregateCall(Expr.Call call, AggregateFunction function, Scope scope) {
        boolean separated =
                call.arguments().size() == 2 && function == BuiltIns.registry().find("listagg", 2);
        if (call.distinct() && call.arguments().size() != 1 && !separated) {
            throw EngineException.invalid("DISTINCT aggregates must have exactly one argument");
        }
        List<Expr> fields = function == BuiltIns.registry().find("count", 1)
                        && call.arguments().size() == 1
                        && call.arguments().get(0) instanceof Expr.Row row
                ? row.items()
                : null;
        List<Scalar> arguments = binder.expressions.bindAll(fields == null ? call.arguments() : fields, scope);
        if (binder.isStandard()
                && JOINING.contains(function.name())
                && function == BuiltIns.registry().find(function.name(), arguments.size())) {
            arguments = spelt(call.arguments(), arguments);
        }
        Collation collation = Typing.firstCollation(arguments);
        return new AggregateCall(
                fields == null ? function : Aggregates.COUNT_ROWS,
                arguments,
                arguments.isEmpty() ? collation : Typing.ordering(arguments.get(0), collation),
                call.distinct(),
                sortKeys(call.orderBy(), scope),
                call.filter() == null ? null : binder.expressions.bind(call.filter(), scope));
    }

    /** The bound arguments, with each BOOLEAN or condition as a word. */
    private static List<Scalar> spelt(List<Expr> written, List<Scalar> bound) {
        List<Scalar> spelt = new ArrayList<>();
        for (int i = 0; i < bound.size(); i++) {
            Scalar value = QueryBinder.isCondition(written.get(i))
                    ? new Scalar(Op.Simple.CAST, List.of(bound.get(i)), DataType.of(SqlType.BOOLEAN))
                    : bound.get(i);
            spelt.add(ArithmeticBinder.spelt(value));
        }
        return spelt;
    }

    private List<SortKey> sortKeys(List<OrderTerm> terms, Scope scope) {
        return terms.stream()
                .map(term -> SortKey.of(binder.expressions.bind(term.expr(), scope), term))
                .toList();
    }

    private Scalar window(Expr.Call call, Window over, @Nullable SqlFunction function, Scope scope) {
        String name = Identifiers.fold(call.name().text());
        WindowCall.Positional positional = function == null ? WindowCall.Positional.named(name) : null;
        if (function instanceof ScalarFunction) {
            throw EngineException.invalid(name + "() may not be used as a window function");
        } else if (function == null
                && (positional == null || !positional.takes(call.arguments().size()))) {
            throw unknown(name);
        } else if (!scope.windowsAllowed) {
            throw EngineException.invalid("misuse of window function " + name + "()");
        } else if (call.distinct() || !call.orderBy().isEmpty()) {
            throw EngineException.unsupported("DISTINCT or ORDER BY in the arguments of a window function");
        } else if (positional != null && call.filter() != null) {
            throw EngineException.invalid("FILTER may only be used with aggregate window functions");
        }
        scope.windowsAllowed = false;
        Window window = inherit(over, scope, 0);
        AggregateCall aggregate =
                function instanceof AggregateFunction found ? aggregateCall(call, found, scope) : null;
        List<Scalar> arguments =
                aggregate == null ? binder.expressions.bindAll(call.arguments(), scope) : aggregate.arguments();
        List<Scalar> alternatives = aggregate != null && aggregate.choosesRow() ? arguments : List.of();
        if (positional != null && positional.givesArgument()) {
            alternatives = arguments.size() == 3
                    ? Typing.unify(List.of(arguments.get(0), arguments.get(2)))
                    : arguments.subList(0, 1);
            arguments = arguments.size() == 3
                    ? List.of(alternatives.get(0), arguments.get(1), alternatives.get(1))
                    : arguments;
        }
        DataType type = function == null ? requireNonNull(positional).type(alternatives) : type(function, arguments);
        WindowCall bound = new WindowCall(
                positional,
                aggregate,
                arguments,
                SortKey.ascending(binder.expressions.bindAll(window.partitionBy(), scope)),
                sortKeys(window.orderBy(), scope),
                frame(window),
                new Source("", List.of(result(name + "() OVER", type, alternatives)), null));
        scope.windowsAllowed = true;
        scope.block.windows.add(bound);
        return bound.result().column(0);
    }

    private static Window inherit(Window window, Scope scope, int depth) {
        if (window.base() == null) {
            return window;
        }
        String name = window.base().text();
        Window named = scope.windows.get(Identifiers.fold(name));
        if (named == null || depth > scope.windows.size()) {
            throw new EngineException(ErrorKind.NO_SUCH_OBJECT, "no such window: " + name);
        }
        Window base = inherit(named, scope, depth + 1);
        boolean adds = !window.orderBy().isEmpty() || window.frame() != null;
        if (!window.partitionBy().isEmpty()
                || (adds && base.frame() != null)
                || (!window.orderBy().isEmpty() && !base.orderBy().isEmpty())) {
            throw EngineException.invalid("cannot override the PARTITION BY, ORDER BY or frame of window " + name);
        }
        return new Window(
                null,
                base.partitionBy(),
                window.orderBy().isEmpty() ? base.orderBy() : window.orderBy(),
                window.frame() == null ? base.frame() : window.frame());
    }

    private WindowCall.Frame frame(Window window) {
        Window.Frame frame = window.frame();
        if (frame == null) {
            return new WindowCall.Frame(
                    Window.Unit.RANGE,
                    Window.BoundKind.UNBOUNDED_PRECEDING,
                    ZERO,
                    Window.BoundKind.CURRENT_ROW,
                    ZERO,
                    Window.Exclude.NO_OTHERS);
        }
        Window.BoundKind start = frame.start().kind();
        Window.BoundKind end = frame.end().kind();
        if (place(start) > place(end)
                || start == Window.BoundKind.UNBOUNDED_FOLLOWING
                || end == Window.BoundKind.UNBOUNDED_PRECEDING) {
            throw EngineException.invalid("a window frame cannot start after it ends");
        }
        boolean offsets = frame.start().offset() != null || frame.end().offset() != null;
        if (frame.unit() == Window.Unit.RANGE && offsets && window.orderBy().size() != 1) {
            throw EngineException.invalid("RANGE with offset PRECEDING/FOLLOWING requires one ORDER BY expression");
        }
        return new WindowCall.Frame(
                frame.unit(), start, offset(frame.start()), end, offset(frame.end()), frame.exclude());
    }

    /** Where a kind of bound lies, from the start of the partition to its end. */
    private static int place(Window.BoundKind kind) {
        return switch (kind) {
            case UNBOUNDED_PRECEDING -> -2;
            case PRECEDING -> -1;
            case CURRENT_ROW -> 0;
            case FOLLOWING -> 1;
            case UNBOUNDED_FOLLOWING -> 2;
        };
    }

    private Scalar offset(Window.Bound bound) {
        return bound.offset() == null ? ZERO : binder.expressions.bind(bound.offset(), Scope.empty());
    }
}
