package org.sqlrite.engine.plan.bind;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.catalog.Suggestion;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.View;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.function.TableFunction;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.From;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.SqlType;

/** Binds a FROM clause: tables, views, subqueries, WITH tables, table functions, and the joins between them. */
final class FromBinder {
    /** Views and WITH tables can double at each level, so their uses in one statement are counted. */
    private static final int MOST_EXPANSIONS = 10_000;

    private static final Collation SCHEMA_NAMES = Collation.custom(
            "SCHEMA", Comparator.comparing(name -> Catalog.isMain(name) ? Catalog.MAIN : Identifiers.fold(name)));

    private final Binder binder;
    private int expansions;

    /** A bound part of the clause. */
    record Part(Input input, List<Scope.Binding> bindings) {}

    /**
     * An ON clause that is not bound yet.
     *
     * @param terms the list of its join, which its terms are to join
     * @param visible the columns of the tables up to that join, which come before any other meaning of a name
     */
    record Condition(Expr expr, List<Scalar> terms, List<Scope.Binding> visible) {}

    FromBinder(Binder binder) {
        this.binder = binder;
    }

    /** Makes the clause the scope's input, after any input that it already has. {@link #bindConditions} must follow. */
    void bind(From from, Scope scope) {
        Input earlier = scope.block.from;
        int joined = 1;
        for (From rest = from; rest instanceof From.Join join; rest = join.left()) {
            Limits.check("the number of tables in a join", ++joined, Limits.JOINED_TABLES);
        }
        Part part = part(from, scope);
        scope.block.from =
                earlier == null ? part.input() : new Input.Join(From.JoinKind.INNER, earlier, part.input(), List.of());

        Limits.check("the number of tables in a join", scope.block.from.leaves().size(), Limits.JOINED_TABLES);
    }

    /** Binds the ON clauses. A term of an inner join that reads a later table is tested as part of WHERE. */
    void bindConditions(Scope scope) {
        for (Condition condition : scope.conditions) {
            Scope near = new Scope(scope, scope.commonTables, scope.block);
            near.bindings.addAll(condition.visible());
            Input from = requireNonNull(scope.block.from);
            List<Source> outside = new ArrayList<>(from.sources());
            outside.removeAll(requireNonNull(owner(from, condition, true)).sources());
            for (Scalar term : binder.expressions.terms(condition.expr(), near)) {
                Set<Source> later = new HashSet<>(outside.isEmpty() ? Set.of() : term.sources());
                later.retainAll(outside);
                for (int i = 0; !later.isEmpty() && i < condition.visible().size(); i++) {
                    later.removeAll(condition.visible().get(i).value().sources());
                }
                if (later.isEmpty()) {
                    condition.terms().add(term);
                } else if (owner(from, condition, false) != null) {
                    scope.block.where.add(term);
                } else {
                    throw EngineException.invalid("the ON clause of an outer join refers to a table to its right");
                }
            }
        }
        scope.conditions.clear();
    }

    /** The join that has the condition; unless {@code anywhere}, only if it is inner and no outer join pads it. */
    private static Input.@Nullable Join owner(Input input, Condition condition, boolean anywhere) {
        if (!(input instanceof Input.Join join)) {
            return null;
        }
        boolean inner = join.kind() == From.JoinKind.INNER || join.kind() == From.JoinKind.CROSS;
        if (join.on() == condition.terms()) {
            return anywhere || inner ? join : null;
        }
        Input.Join found =
                anywhere || join.kind() != From.JoinKind.FULL ? owner(join.left(), condition, anywhere) : null;
        return found == null && (anywhere || inner) ? owner(join.right(), condition, anywhere) : found;
    }

    /** Binds the part and appends its columns to the scope, where later table functions can read them. */
    private Part part(From from, Scope scope) {
        if (from instanceof From.Join join) {
            binder.size.descend();
            Part joined = join(join, scope);
            binder.size.ascend();
            return joined;
        }
        Part part;
        if (from instanceof From.Named named) {
            part = named(named, scope);
        } else if (from instanceof From.Call call) {
            part = function(call.name(), call.arguments(), call.alias(), scope);
        } else {
            From.Derived derived = (From.Derived) from;
            Block block = binder.queries.bind(derived.query(), scope.parent, scope.commonTables);
            String alias = derived.alias() == null ? "" : derived.alias().text();
            part = derived(block, fields(block.tableFields(), derived.columns(), alias), alias, null);
        }
        scope.bindings.addAll(part.bindings());
        return part;
    }

    private Part named(From.Named named, Scope scope) {
        Name name = named.name().name();
        String alias = named.alias() == null ? name.text() : named.alias().text();
        CommonTable common =
                named.name().schema() == null ? scope.commonTables.get(Identifiers.fold(name.text())) : null;
        if (common != null) {
            binder.noteMeaning("WITH table");
            return leaf(common(common, alias), alias, null);
        }
        if (Catalog.isInformationSchema(named.name().schema())) {
            return function(Name.of(Catalog.INFORMATION_SCHEMA + "." + name.text()), List.of(), Name.of(alias), scope);
        }
        QualifiedName qualified = binder.qualify(named.name());
        Relation known = binder.catalog().find(qualified);
        if (known == null) {
            boolean temp = qualified.schema() != null && Catalog.isTemp(qualified.schema());
            String function = Identifiers.fold(name.text());
            function = temp ? function.replace("sqlite_", "sqlite_temp_").replace("temp_temp", "temp") : function;
            if (binder.environment.functions().findTable(function) != null) {
                return function(Name.of(function), List.of(), Name.of(alias), scope);
            }
        }
        Relation relation = known != null ? known : binder.catalog().get(qualified);
        binder.noteRelation(name, relation);
        if (relation instanceof Table table) {
            return leaf(stored(table, named), alias, table);
        }
        Block block = view((View) relation);
        return derived(block, block.fields, alias, relation);
    }

    Input.Stored stored(Table table, From.Named named) {
        Name wanted = named.indexedBy();
        Index index = wanted == null
                ? null
                : table.indexes().stream()
                        .filter(each -> Identifiers.same(each.name(), wanted.text())
                                || Identifiers.same(table.sqliteName(each), wanted.text()))
                        .findFirst()
                        .orElseThrow(
                                () -> new EngineException(ErrorKind.NO_SUCH_OBJECT, "no such index: " + wanted.text()));
        String alias = named.alias() == null ? table.name() : named.alias().text();
        binder.tablesRead.add(table);
        Source source = binder.source(table, alias);
        return new Input.Stored(
                source, table, index, named.notIndexed(), each -> TargetBinder.keys(binder, each, source));
    }

    /** The view's query, with the view's column names. */
    Block view(View view) {
        if (binder.views.stream().anyMatch(open -> Catalog.isSame(open, view))) {
            throw EngineException.invalid("view " + view.name() + " is circularly defined");
        }
        Limits.check("the nesting of views", binder.views.size() + 1L, Limits.VIEW_DEPTH);
        countExpansion();
        binder.views.push(view);
        Block block = binder.queries.bind(view.definition().query(), null, Map.of());
        binder.views.pop();
        rename(block, view.definition().columns(), view.name());
        return block;
    }

    private void countExpansion() {
        Limits.check("the number of views and WITH tables that a statement expands", ++expansions, MOST_EXPANSIONS);
    }

    private static void rename(Block block, List<Name> names, String table) {
        List<Field> renamed = fields(block.tableFields(), names, table);
        block.columnNames.clear();
        block.fields.clear();
        block.fields.addAll(renamed);
    }

    /** The columns under the given names, if any, and made distinct as SQLite does: a, a:1, a:2. */
    static List<Field> fields(List<Field> columns, List<Name> names, String table) {
        if (!names.isEmpty() && names.size() != columns.size()) {
            throw EngineException.invalid(
                    "table " + table + " has " + columns.size() + " values for " + names.size() + " columns");
        }
        Set<String> taken = new HashSet<>();
        List<Field> fields = new ArrayList<>();
        for (Field column : columns) {
            String base =
                    names.isEmpty() ? column.name() : names.get(fields.size()).text();
            String name = base;
            for (int n = 1; !taken.add(Identifiers.fold(name)); n++) {
                name = base + ":" + n;
            }
            fields.add(column.asColumnOfTable(name));
        }
        return fields;
    }

    private static Part leaf(Input.Leaf input, String alias, @Nullable Relation origin) {
        return new Part(input, Scope.bindingsOf(input.source(), alias, Scope.Reach.ANYHOW, origin));
    }

    private static Part derived(Block block, List<Field> fields, String alias, @Nullable Relation origin) {
        return leaf(new Input.Derived(new Source(alias, fields, null), block), alias, origin);
    }

    private Input.Leaf common(CommonTable table, String alias) {
        String name = table.syntax.name().text();
        if (table.binding) {
            Source current = table.current;
            if (current == null) {
                throw EngineException.invalid("circular reference: " + name
                        + "; a recursive table may be named once, in the FROM clause of an arm after UNION");
            }
            table.current = null;
            return new Input.Current(current);
        }
        Input.CommonBody body = table.body;
        if (body != null) {
            table.share(binder);
            return new Input.Common(new Source(alias, body.block.fields, null), body);
        }
        countExpansion();
        table.binding = true;
        table.firstRead = binder.tablesRead.size();
        Block block = new RecursionBinder(binder, table).bind();
        table.endOfReads = binder.tablesRead.size();
        table.binding = false;
        rename(block, table.syntax.columns(), name);
        Source source = new Source(alias, block.fields, null);
        if (!block.outerReads().isEmpty()) {
            return new Input.Derived(source, block);
        }
        table.body =
                new Input.CommonBody(block, !table.syntax.materialized() && !binder.callsVolatile && !binder.writes);
        return new Input.Common(source, table.body);
    }

    private Part function(Name name, List<Expr> arguments, @Nullable Name aliasName, Scope scope) {
        FunctionRegistry functions = binder.environment.functions();
        TableFunction function = functions.findTable(Identifiers.fold(name.text()));
        if (function == null) {
            Stream<String> known =
                    functions.tableFunctions().stream().map(TableFunction::name).sorted();
            throw new EngineException(
                    ErrorKind.NO_SUCH_TABLE,
                    "no such table function: " + name.text() + Suggestion.among(name.text(), known));
        }
        if (arguments.size() < function.minArguments()
                || arguments.size() > function.parameters().size()) {
            throw EngineException.invalid("wrong number of arguments to table function " + function.name() + "()");
        }
        String alias = aliasName == null ? name.text() : aliasName.text();
        List<Field> fields = new ArrayList<>();
        for (TableFunction.Output column : function.columns()) {
            fields.add(new Field(column.name(), column.type(), SqlType.ANY, collation(function, column), null, true));
        }
        function.parameters().forEach(parameter -> fields.add(Field.of(parameter, DataType.ANY)));
        Source source = new Source(alias, fields, null);
        List<Scope.Binding> bindings = Scope.bindingsOf(source, alias, Scope.Reach.ANYHOW, null);
        for (int i = function.columns().size(); i < bindings.size(); i++) {
            bindings.set(i, bindings.get(i).reached(Scope.Reach.BY_NAME));
        }
        // SQLite takes a missing argument from WHERE. Leaving its column out refuses that, where NULL would match
        // nothing.
        bindings.subList(function.columns().size() + arguments.size(), bindings.size())
                .clear();
        bindings.add(new Scope.Binding(alias, "rowid", source.rowid(), Scope.Reach.ROWID, null));
        return new Part(new Input.Call(source, function, binder.expressions.bindAll(arguments, scope)), bindings);
    }

    /** Names ignore case, so they do in INFORMATION_SCHEMA too, where people write 'USERS' for H2 and 'users' for PostgreSQL. */
    private static Collation collation(TableFunction function, TableFunction.Output column) {
        if (!function.name().startsWith(Catalog.INFORMATION_SCHEMA)) {
            return Collation.BINARY;
        }
        return column.name().endsWith("_schema") || column.name().equals("schema_name")
                ? SCHEMA_NAMES
                : Collation.NOCASE;
    }

    private Part join(From.Join join, Scope scope) {
        int start = scope.bindings.size();
        Part left = part(join.left(), scope);
        Part right = part(join.right(), scope);
        List<Scalar> on = new ArrayList<>();
        List<Scope.Binding> bindings = new UsingColumns(binder, join, left, right).merge(on);
        scope.bindings.subList(start, scope.bindings.size()).clear();
        scope.bindings.addAll(bindings);
        if (join.on() != null) {
            scope.conditions.add(new Condition(join.on(), on, List.copyOf(scope.bindings)));
        }

        if (join.kind() == From.JoinKind.RIGHT || join.kind() == From.JoinKind.FULL) {
            requireIndependent(right.input(), left.input(), join.kind());
            left.input().sources().forEach(Source::markNullExtended);
        }
        if (join.kind() == From.JoinKind.LEFT || join.kind() == From.JoinKind.FULL) {
            right.input().sources().forEach(Source::markNullExtended);
        }
        Input input = join.kind() == From.JoinKind.RIGHT
                ? new Input.Join(From.JoinKind.LEFT, right.input(), left.input(), on)
                : new Input.Join(join.kind(), left.input(), right.input(), on);
        // A FULL JOIN passes over each side twice, and must find the same rows both times.
        return new Part(join.kind() == From.JoinKind.FULL && binder.callsVolatile ? shared(input) : input, bindings);
    }

    /** A right side that gives rows of its own cannot also be made from each row on its left. */
    private static void requireIndependent(Input right, Input left, From.JoinKind kind) {
        Set<Op.Read> reads = new HashSet<>();
        right.collectReads(reads);
        for (Source source : left.sources()) {
            if (reads.stream().anyMatch(read -> read.source() == source)) {
                throw EngineException.invalid("a table function on the right of a " + kind + " JOIN cannot read "
                        + source.name() + ", which is on its left; use JOIN or LEFT JOIN");
            }
        }
    }

    /** The input, with one run kept of each subquery that reads no outer row. */
    private Input shared(Input input) {
        if (input instanceof Input.Join join) {
            return new Input.Join(join.kind(), shared(join.left()), shared(join.right()), join.on());
        }
        Input leaf = input instanceof Input.Derived derived
                        && derived.block().outerReads().isEmpty()
                ? new Input.Common(derived.source(), new Input.CommonBody(derived.block(), false))
                : input;
        if (leaf instanceof Input.Common common && common.body().shared == null) {
            common.body().shared = binder.subquery(common.body().block);
        }
        return leaf;
    }
}
