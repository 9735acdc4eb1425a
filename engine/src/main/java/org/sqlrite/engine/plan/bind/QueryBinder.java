package org.sqlrite.engine.plan.bind;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.plan.tree.Affinity;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.plan.tree.StatementSize;
import org.sqlrite.engine.plan.tree.Typing;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.OrderTerm;
import org.sqlrite.engine.sql.ast.Query;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.SqlType;

/** Binds a query into a {@link Block}. A VALUES list or a compound becomes the single input of a block around it. */
final class QueryBinder {
    private static final Set<String> HINTS = Set.of("likely", "unlikely", "likelihood");

    private final Binder binder;
    private int depth;

    QueryBinder(Binder binder) {
        this.binder = binder;
    }

    /** The WITH tables in reach once a WITH clause is added to those around it. */
    static Map<String, CommonTable> with(
            List<Query.CommonTable> clause, @Nullable Scope outer, Map<String, CommonTable> around) {
        if (clause.isEmpty()) {
            return around;
        }
        Map<String, CommonTable> visible = new HashMap<>(around);
        Set<String> names = new HashSet<>();
        for (Query.CommonTable table : clause) {
            String name = Identifiers.fold(table.name().text());
            if (!names.add(name)) {
                throw EngineException.invalid(
                        "duplicate WITH table name: " + table.name().text());
            }
            visible.put(name, new CommonTable(table, visible, outer));
        }
        return visible;
    }

    Block bind(Query query, @Nullable Scope outer, Map<String, CommonTable> around) {
        Limits.check("the nesting of queries", ++depth, Limits.NESTING);
        Map<String, CommonTable> visible = with(query.with(), outer, around);
        binder.forUpdate |= query.locking() != null;
        Block block;
        if (query.body() instanceof Query.Select select) {
            block = select(select, query.orderBy(), new Scope(outer, visible, new Block()));
        } else {
            List<Query.Body> arms = query.body() instanceof Query.Compound all ? all.arms() : List.of(query.body());
            List<Scope> scopes = arms(arms, outer, visible);
            block = compound(scopes, query.body() instanceof Query.Compound all ? all.operators() : List.of());
            block.orderBy.addAll(compoundOrder(query.orderBy(), scopes, block.outputs));
        }
        if (query.limit() instanceof Expr.WithTies ties) {
            block = RowChoice.withTies(
                    block,
                    count(ties.count(), visible),
                    query.offset() == null ? null : count(query.offset(), visible));
        } else {
            limit(block, query.limit(), query.offset(), visible);
            if (query.locking() != null) {
                block.lock(query.locking());
            }
        }
        depth--;
        return block;
    }

    void limit(Block block, @Nullable Expr limit, @Nullable Expr offset, Map<String, CommonTable> visible) {
        block.limit = limit == null ? null : count(limit, visible);
        block.offset = offset == null ? null : count(offset, visible);
    }

    private Scalar count(Expr expr, Map<String, CommonTable> visible) {
        Scalar count = binder.expressions.bind(expr, new Scope(null, visible, new Block()));
        binder.expect(count, DataType.INTEGER);
        return count;
    }

    List<Scope> arms(List<Query.Body> arms, @Nullable Scope outer, Map<String, CommonTable> visible) {
        List<Scope> scopes = new ArrayList<>();
        for (Query.Body arm : arms) {
            Scope scope = new Scope(outer, visible, new Block());
            if (arm instanceof Query.Values values) {
                List<List<Scalar>> rows = new ArrayList<>(values.rows().size());
                for (List<Expr> row : values.rows()) {
                    rows.add(binder.expressions.bindAll(row, scope));
                }
                scopes.add(new Scope(outer, visible, values(rows)));
            } else {
                Block block = select((Query.Select) arm, List.of(), scope);
                scopes.add(block == scope.block ? scope : new Scope(outer, visible, block));
            }
        }
        return scopes;
    }

    /** A VALUES list, each of whose columns has one type if it can. */
    static Block values(List<List<Scalar>> rows) {
        int width = rows.get(0).size();
        if (rows.stream().anyMatch(row -> row.size() != width)) {
            throw EngineException.invalid("all VALUES must have the same number of terms");
        }
        List<List<Scalar>> unified = new ArrayList<>(rows.size());
        rows.forEach(row -> unified.add(new ArrayList<>(row)));
        unifyColumns(unified);
        return valuesAsWritten(unified);
    }

    private static void unifyColumns(List<List<Scalar>> rows) {
        for (int position = 0; position < rows.get(0).size(); position++) {
            List<Scalar> unified = Typing.unify(column(rows, position));
            for (int row = 0; row < rows.size(); row++) {
                rows.get(row).set(position, unified.get(row));
            }
        }
    }

    private static List<Scalar> column(List<List<Scalar>> rows, int position) {
        return rows.stream().map(row -> row.get(position)).toList();
    }

    /** Rows of equal width, whose values stay as they are. */
    static Block valuesAsWritten(List<List<Scalar>> rows) {
        int width = rows.get(0).size();
        List<Field> fields = new ArrayList<>();
        for (int i = 0; i < width; i++) {
            fields.add(merged("column" + (i + 1), rows, i));
        }
        return Block.over(new Input.Values(new Source("", fields, null), rows));
    }

    /** The column of a result whose rows come from several lists of values. */
    private static Field merged(String name, List<List<Scalar>> rows, int position) {
        List<Scalar> column = column(rows, position);
        Collation collation = column.stream()
                .map(Scalar::collation)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        DataType type = Typing.common(column);
        SqlType affinity = column.get(0).affinity();
        boolean agree = affinity == null
                || affinity == type.kind()
                || (affinity.isNumber() && type.kind().isNumber())
                || column.stream().allMatch(value -> value.affinity() == affinity);
        SqlType carried = Affinity.carried(column);
        return new Field(name, type, carried != null ? carried : agree ? affinity : SqlType.ANY, collation, null, true);
    }

    static Block compound(List<Scope> scopes, List<Query.SetOp> operators) {
        List<Block> arms = scopes.stream().map(scope -> scope.block).toList();
        if (arms.size() == 1) {
            return arms.get(0);
        }
        requireEqualWidths(arms);
        unifyColumns(arms.stream().map(arm -> arm.outputs).toList());
        Block block = Block.over(new Input.Compound(new Source("", compoundFields(arms), null), arms, operators));
        block.columnNames.putAll(arms.get(0).columnNames);
        return block;
    }

    private static void requireEqualWidths(List<Block> arms) {
        if (arms.stream()
                .anyMatch(arm -> arm.fields.size() != arms.get(0).fields.size())) {
            throw EngineException.invalid("the SELECTs of a compound do not have the same number of result columns");
        }
    }

    static List<Field> compoundFields(List<Block> arms) {
        requireEqualWidths(arms);
        List<Field> first = arms.get(0).fields;
        List<List<Scalar>> rows = arms.stream().map(arm -> arm.outputs).toList();
        return IntStream.range(0, first.size())
                .mapToObj(i -> merged(first.get(i).name(), rows, i))
                .toList();
    }

    /** A compound can only be ordered by its own columns: by position, by name, or by an arm's very expression. */
    List<SortKey> compoundOrder(List<OrderTerm> terms, List<Scope> arms, List<Scalar> columns) {
        List<SortKey> keys = new ArrayList<>();
        for (OrderTerm term : terms) {
            Expr expr = withoutCollate(term.expr());
            int position = ordinal(expr, columns.size(), "ORDER BY");
            for (int i = 0; position < 0 && i < arms.size(); i++) {
                position = positionIn(arms.get(i), expr);
            }
            if (position < 0) {
                throw EngineException.invalid(
                        "ORDER BY term " + (keys.size() + 1) + " does not match any column in the result set");
            }
            binder.noteUse("output", arms.get(0).block.outputs.get(position));
            keys.add(SortKey.of(collated(columns.get(position), term.expr()), term));
        }
        return keys;
    }

    private int positionIn(Scope arm, Expr expr) {
        if (expr instanceof Expr.Column column && column.table() == null) {
            for (int i = 0; i < arm.block.fields.size(); i++) {
                if (Identifiers.same(
                        arm.block.fields.get(i).name(), column.name().text())) {
                    if (arm.bindings.stream()
                                    .anyMatch(binding ->
                                            binding.name().equals(column.name().text()))
                            && !arm.aliases.containsKey(
                                    Identifiers.fold(column.name().text()))) {
                        break;
                    }
                    return i;
                }
            }
        }
        try {
            Scalar value = binder.expressions.bind(expr, arm);
            return arm.block.outputs.stream()
                    .map(output -> (output.op() instanceof Op.Coerce ? output.operand(0) : output).bare())
                    .toList()
                    .indexOf(value);
        } catch (EngineException notOfThisArm) {
            if (notOfThisArm.kind() == ErrorKind.TOO_BIG) {
                throw notOfThisArm;
            }
            return -1;
        }
    }

    private Block select(Query.Select select, List<OrderTerm> orderBy, Scope scope) {
        // Planning walks a query again for each one around it.
        binder.size.grow((long) StatementSize.STAGE * (1 + depth / 4));
        Block block = scope.block;
        if (select.from() != null) {
            binder.inputs.bind(select.from(), scope);
        }
        select.windows()
                .forEach(
                        named -> scope.windows.put(Identifiers.fold(named.name().text()), named.window()));
        scope.aggregatesAllowed = true;
        scope.windowsAllowed = true;
        outputs(select.items(), scope);
        block.distinct = select.distinct();

        scope.aggregatesAllowed = false;
        scope.windowsAllowed = false;
        binder.inputs.bindConditions(scope);
        block.where.addAll(binder.expressions.terms(select.where(), scope));
        for (Expr term : select.groupBy()) {
            int position = ordinal(withoutCollate(term), block.outputs.size(), "GROUP BY");
            Scalar key =
                    position < 0 ? binder.expressions.bind(term, scope) : collated(block.outputs.get(position), term);
            checkPlacement(key, scope, "a GROUP BY term");
            block.groupBy.add(SortKey.ascending(key));
        }
        scope.aggregatesAllowed = true;
        block.having.addAll(binder.expressions.terms(select.having(), scope));
        if (select.having() != null && !block.isAggregate()) {
            throw EngineException.invalid("HAVING clause on a non-aggregate query");
        }
        scope.aggregatesAllowed = block.isAggregate();
        scope.windowsAllowed = true;
        for (OrderTerm term : orderBy) {
            block.orderBy.add(SortKey.of(orderValue(term.expr(), scope), term));
        }
        return select.distinctOn().isEmpty()
                ? block
                : RowChoice.distinctOn(
                        block,
                        select.distinctOn().stream()
                                .map(term -> orderValue(term, scope))
                                .toList());
    }

    /** Binds a select list or a RETURNING clause into the scope's block. */
    void outputs(List<Query.Item> items, Scope scope) {
        Map<String, Scalar> aliases = new HashMap<>();
        for (Query.Item item : items) {
            if (item instanceof Query.Output output) {
                Scalar value = binder.expressions.bind(output.expr(), scope);
                if (output.alias() != null) {
                    aliases.putIfAbsent(Identifiers.fold(output.alias().text()), value);
                }
                if (output.alias() == null && unwrapped(output.expr()) instanceof Expr.Column column) {
                    scope.block.columnNames.put(scope.block.outputs.size(), nameOf(column, value.bare(), scope));
                    if (column == output.expr() && value.op() instanceof Op.Constant) {
                        binder.noteNamingOutput(column.name());
                    }
                }
                String name = output.alias() != null
                        ? output.alias().text()
                        : output.expr() instanceof Expr.Column column
                                        && !(value.op() instanceof Op.Constant && scope.bindings.isEmpty())
                                ? nameOf(column, value, scope)
                                : output.text();
                scope.block.addOutput(
                        binder.isStandard() && isCondition(output.expr())
                                ? new Scalar(Op.Simple.CAST, List.of(value), DataType.of(SqlType.BOOLEAN))
                                : value,
                        name);
            } else {
                star(((Query.Star) item).table(), scope);
            }
            Limits.check("the number of columns", scope.block.outputs.size(), Limits.COLUMNS);
        }
        scope.aliases.putAll(aliases);
    }

    /** Whether the expression gives a truth value, which in SQLite's dialect is an integer. */
    static boolean isCondition(Expr expr) {
        return (expr instanceof Expr.Binary binary && binary.op().isComparison())
                || (expr instanceof Expr.Unary unary && unary.op() == Expr.UnaryOp.NOT)
                || expr instanceof Expr.And
                || expr instanceof Expr.Or
                || expr instanceof Expr.Between
                || expr instanceof Expr.InList
                || expr instanceof Expr.InQuery
                || expr instanceof Expr.Exists;
    }

    /** The expression without what SQLite looks through when it names a subquery's column. */
    private static Expr unwrapped(Expr expr) {
        Expr inner = withoutCollate(expr);
        return inner instanceof Expr.Call call
                        && !call.arguments().isEmpty()
                        && HINTS.contains(Identifiers.fold(call.name().text()))
                ? unwrapped(call.arguments().get(0))
                : inner;
    }

    private static String nameOf(Expr.Column column, Scalar value, Scope scope) {
        Scope.Binding binding = scope.find(
                column.table() == null ? null : column.table().text(),
                column.name().text());
        if (binding != null && binding.reach() == Scope.Reach.ROWID && value.op() instanceof Op.Read read) {
            return read.source().field(read.column()).name();
        }
        return binding == null ? column.name().text() : binding.name();
    }

    private void star(@Nullable Name table, Scope scope) {
        int before = scope.block.outputs.size();
        for (Scope.Binding binding : scope.bindings) {
            boolean shown = table == null
                    ? binding.isStarred()
                    : Identifiers.same(binding.table(), table.text())
                            && (binding.reach() == Scope.Reach.ANYHOW || binding.reach() == Scope.Reach.QUALIFIED);
            if (shown) {
                Relation origin = binding.origin();
                if (table != null && origin != null && Identifiers.same(table.text(), origin.name())) {
                    binder.noteRelation(table, origin);
                }
                scope.block.addOutput(binder.size.reuse(binding.value()), binding.name());
            }
        }
        if (scope.block.outputs.size() == before) {
            throw table == null
                    ? EngineException.invalid("no tables specified for *")
                    : new EngineException(ErrorKind.NO_SUCH_TABLE, "no such table: " + table.text());
        }
    }

    private Scalar orderValue(Expr term, Scope scope) {
        Expr expr = withoutCollate(term);
        int position = ordinal(expr, scope.block.outputs.size(), "ORDER BY");
        if (position >= 0) {
            return collated(scope.block.outputs.get(position), term);
        }
        Scalar aliased = expr instanceof Expr.Column column && column.table() == null
                ? scope.aliases.get(Identifiers.fold(column.name().text()))
                : null;
        if (aliased == null
                && binder.isStandard()
                && expr instanceof Expr.Column column
                && column.table() == null
                && isAmbiguous(column.name(), scope)) {
            aliased = onlyOutputNamed(column.name(), scope);
        }
        return aliased == null ? binder.expressions.bind(term, scope) : collated(aliased, term);
    }

    private static boolean isAmbiguous(Name name, Scope scope) {
        return scope.bindings.stream()
                        .filter(binding -> binding.isStarred() && Identifiers.same(binding.name(), name.text()))
                        .count()
                > 1;
    }

    /** In the standard, a name that several tables have means the one column of that name in the select list. */
    private @Nullable Scalar onlyOutputNamed(Name name, Scope scope) {
        List<Scalar> named = IntStream.range(0, scope.block.outputs.size())
                .filter(i -> Identifiers.same(scope.block.fields.get(i).name(), name.text()))
                .mapToObj(scope.block.outputs::get)
                .distinct()
                .toList();
        if (named.size() != 1) {
            return null;
        }
        scope.bindings.stream()
                .filter(binding -> binding.value().equals(named.get(0)))
                .findFirst()
                .ifPresent(binding -> binder.noteColumn(name, binding.origin()));
        return named.get(0);
    }

    /** Refuses a value from the select list in a clause that runs before its aggregates or windows exist. */
    static void checkPlacement(Scalar value, Scope scope, String what) {
        for (Op.Read read : value.reads()) {
            if (!scope.aggregatesAllowed && read.source() == scope.block.group) {
                throw EngineException.invalid("misuse of an aggregate function in " + what);
            }
            if (!scope.windowsAllowed
                    && scope.block.windows.stream().anyMatch(call -> call.result() == read.source())) {
                throw EngineException.invalid("misuse of a window function in " + what);
            }
        }
    }

    static Expr withoutCollate(Expr expr) {
        return expr instanceof Expr.Collate collate ? withoutCollate(collate.operand()) : expr;
    }

    private Scalar collated(Scalar value, Expr written) {
        binder.size.reuse(value);
        binder.noteUse("output", value);
        return written instanceof Expr.Collate collate
                ? new Scalar(new Op.Collate(binder.collation(collate.collation().text())), List.of(value), value.type())
                : value;
    }

    /** The position that an integer literal names, or -1 for any other expression. */
    private static int ordinal(Expr expr, int columns, String clause) {
        Long number = integer(expr);
        if (number == null || Math.abs(number) > Integer.MAX_VALUE) {
            return -1;
        }
        if (number < 1 || number > columns) {
            throw EngineException.invalid(
                    clause + " term " + number + " is out of range - should be between 1 and " + columns);
        }
        return (int) (number - 1);
    }

    private static @Nullable Long integer(Expr expr) {
        if (expr instanceof Expr.Unary unary
                && (unary.op() == Expr.UnaryOp.PLUS || unary.op() == Expr.UnaryOp.NEGATE)) {
            Long operand = integer(unary.operand());
            return operand == null || unary.op() == Expr.UnaryOp.PLUS ? operand : Long.valueOf(-operand);
        }
        return expr instanceof Expr.Literal literal && literal.value() instanceof Long number ? number : null;
    }
}
