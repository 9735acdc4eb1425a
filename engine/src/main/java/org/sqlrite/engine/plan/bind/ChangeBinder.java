package org.sqlrite.engine.plan.bind;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.TableDefinition;
import org.sqlrite.engine.catalog.View;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.plan.tree.IndexKeys;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Program;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.plan.tree.Target;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Change;
import org.sqlrite.engine.sql.ast.Constraint;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.From;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.OnConflict;
import org.sqlrite.engine.sql.ast.OrderTerm;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.sql.ast.Query;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.DataType;

/** Binds one INSERT, UPDATE or DELETE. */
final class ChangeBinder {
    private final Binder binder;

    private final Change change;
    private final @Nullable Scope outer;
    private final Map<String, CommonTable> commonTables;
    private final Relation relation;
    private final Target target;
    private final String alias;
    private final Block returning = new Block();
    private boolean returningReadsWrites;

    ChangeBinder(Binder binder, Change change, @Nullable Scope outer) {
        this.binder = binder;
        this.change = change;
        this.outer = outer;
        this.commonTables = QueryBinder.with(change.with(), outer, Map.of());
        QualifiedName name = binder.qualify(change.table().name());
        boolean system = binder.catalog().find(name) == null
                && binder.environment
                                .functions()
                                .findTable(Identifiers.fold(name.name().text()))
                        != null;
        if (system || (binder.catalog().get(name) instanceof Table table && table.isCatalog())) {
            throw EngineException.invalid("table " + name.name().text() + " may not be modified");
        }
        this.relation = binder.catalog().get(name);
        binder.noteRelation(name.name(), relation);
        References references = binder.references;
        binder.references = null;
        this.target = TargetBinder.bind(binder, relation);
        binder.references = references;
        this.alias = change.table().alias() == null
                ? relation.name()
                : change.table().alias().text();
    }

    BoundStatement bind(@Nullable OnConflict override) {
        Scope scope = scope(returning, change instanceof Change.Delete ? target.oldRow() : target.newRow());
        int tablesBefore = binder.tablesRead.size();
        binder.queries.outputs(change.returning(), scope);
        for (int read = tablesBefore; read < binder.tablesRead.size(); read++) {
            if (mayChange(binder.tablesRead.get(read))) {
                noteReadOfWrites(read);
            }
        }
        if (change instanceof Change.Merge || change instanceof Change.MergeByKey) {
            return new MergeBinder(binder, this, target, new Scope(outer, commonTables, new Block()), returning)
                    .bind(change);
        } else if (change instanceof Change.Insert insert) {
            requireWritable(Definition.Event.INSERT);
            return insert(insert, override != null ? override : insert.onConflict());
        } else if (change instanceof Change.Update update) {
            requireWritable(Definition.Event.UPDATE);
            return update(update, override != null ? override : update.onConflict());
        }
        requireWritable(Definition.Event.DELETE);
        Change.Delete delete = (Change.Delete) change;
        Scope rows = scan(null, delete.where(), delete.orderBy(), delete.limit(), delete.offset());
        boolean everything = delete.where() == null && !rows.block.isLimited();
        Source result = new Source("", rows.block.fields, null);
        return bound(
                rows.block,
                result,
                plan -> new Program.Delete(target, plan, result, everything, override, returning()));
    }

    /** RETURNING runs anew for each row to see the writes, but the statement's WITH tables run only once. */
    private void noteReadOfWrites(int read) {
        List<CommonTable> readers = commonTables.values().stream()
                .filter(table -> table.body != null && table.firstRead <= read && read < table.endOfReads)
                .toList();
        readers.forEach(table -> table.share(binder));
        returningReadsWrites |= readers.isEmpty();
    }

    /** Whether the statement writes the table, or has triggers or foreign keys that might. */
    private boolean mayChange(Table table) {
        Catalog catalog = binder.catalog();
        return Catalog.isSame(table, relation)
                || !catalog.triggers(relation).isEmpty()
                || (!(change instanceof Change.Insert)
                        && relation instanceof Table written
                        && !catalog.referencesTo(written).isEmpty());
    }

    private Program.Returning returning() {
        return new Program.Returning(returning.outputs, returningReadsWrites);
    }

    private BoundStatement bound(@Nullable Block rows, Source result, Function<Plan, Program> program) {
        return new BoundStatement(rows, result, returning.fields, program);
    }

    private void requireWritable(Definition.Event event) {
        if (relation instanceof View
                && binder.references == null
                && binder.catalog().triggers(relation).stream()
                        .noneMatch(each -> each.definition().event() == event)) {
            throw EngineException.invalid("cannot modify " + relation.name() + " because it is a view");
        }
    }

    private Scope scope(Block block, Source row) {
        Scope scope = new Scope(outer, commonTables, block);
        scope.bindings.addAll(Scope.bindingsOf(row, alias, Scope.Reach.ANYHOW, relation));
        return scope;
    }

    /** The columns that an INSERT names, or with none named and {@code orAll} those that can be given. */
    List<Integer> columns(List<Name> names, boolean orAll) {
        List<Integer> columns =
                new ArrayList<>(names.stream().map(this::position).toList());
        for (int i = 0; names.isEmpty() && orAll && i < target.newRow().width(); i++) {
            if (!isGenerated(i)) {
                columns.add(i);
            }
        }
        if (new HashSet<>(columns).size() < columns.size()) {
            throw EngineException.invalid("a column of " + relation.name() + " is named twice in the INSERT");
        }
        return columns;
    }

    /** Values for a new row. A NULL for an identity column asks for a number, as it does for a rowid. */
    Program.Assignments inserted(List<Integer> columns, List<Scalar> given) {
        List<Scalar> values = new ArrayList<>(given);
        for (int i = 0; i < columns.size(); i++) {
            int column = columns.get(i);
            if (relation instanceof Table table
                    && column < table.columns().size()
                    && (table.columns().get(column).sequence() != null
                            || (column == table.layout().rowidColumn()
                                    && table.columns().get(column).drawsFromSequence()))) {
                values.set(
                        i,
                        new Scalar(
                                Op.Simple.COALESCE,
                                List.of(given.get(i), target.defaults().get(column)),
                                DataType.ANY));
            }
        }
        return new Program.Assignments(columns, values);
    }

    private BoundStatement insert(Change.Insert insert, @Nullable OnConflict onConflict) {
        List<Integer> columns = columns(insert.columns(), insert.source() != null);
        int subqueries = binder.subqueries.size();
        Block block = source(insert.source(), columns, insert.columns().isEmpty());
        boolean literal = block.from == null || block.from instanceof Input.Values;
        boolean readsTables = !literal || binder.subqueries.size() > subqueries;
        Source result = new Source("", block.fields, null);
        // One row of values needs no loop: its expressions are evaluated straight into the new row.
        boolean direct = block.from == null
                && block.where.isEmpty()
                && !block.isAggregate()
                && !block.isLimited()
                && block.windows.isEmpty()
                && !readsTables;
        List<Scalar> given = direct ? block.outputs : result.columns();
        Program.Assignments values = inserted(
                columns,
                given.size() == columns.size()
                        ? given
                        : columns.stream().map(given::get).toList());
        List<Program.Upsert> upserts =
                insert.upserts().stream().map(this::upsert).toList();
        return bound(
                direct ? null : block,
                result,
                plan -> new Program.Insert(
                        target, plan, result, values, readsTables, onConflict, upserts, returning()));
    }

    Block source(@Nullable Query query, List<Integer> columns, boolean everyColumn) {
        Block block = new Block();
        if (query != null && query.body() instanceof Query.Values values && query.equals(Query.of(values))) {
            Scope scope = new Scope(outer, commonTables, block);
            List<List<Scalar>> rows = new ArrayList<>(values.rows().size());
            for (List<Expr> row : values.rows()) {
                requireWidth(row.size(), columns.size());
                List<Scalar> bound = new ArrayList<>(row.size());
                row.forEach(value -> bound.add(value(value, columns.get(bound.size()), scope)));
                rows.add(bound);
            }
            if (rows.size() > 1) {
                return QueryBinder.valuesAsWritten(rows);
            }
            rows.get(0).forEach(value -> block.addOutput(value, ""));
        } else if (query != null) {
            Block selected = binder.queries.bind(query, outer, commonTables);
            if (!everyColumn || !generatesAlike(selected.fields)) {
                requireWidth(selected.outputs.size(), columns.size());
            }
            return selected;
        }
        return block;
    }

    /** Whether the rows have every column of the table, and its generated ones come from columns defined the same way. */
    private boolean generatesAlike(List<Field> given) {
        return relation instanceof Table table
                && given.size() == table.columns().size()
                && target.generated().stream().allMatch(generated -> {
                    Field.Origin origin = given.get(generated.column()).origin();
                    return origin != null
                            && formula(table, generated.column()).equals(formula(origin.table(), origin.column()));
                });
    }

    /** The text that generates the column, without spaces or case; empty if none does. */
    private static String formula(Table table, int column) {
        TableDefinition layout = table.layout();
        return layout.definition().columns().stream()
                .skip(column)
                .limit(1)
                .flatMap(spec -> spec.constraints().stream())
                .filter(constraint -> constraint.rule() instanceof Constraint.Generated)
                .map(constraint -> constraint.span().in(layout.sql()))
                .map(text -> Identifiers.fold(text.substring(text.indexOf('('), text.lastIndexOf(')')))
                        .replaceAll("\\s", ""))
                .collect(Collectors.joining());
    }

    void requireWidth(int values, int columns) {
        if (values != columns) {
            throw EngineException.invalid(
                    values + " values were supplied for " + columns + " columns of table " + relation.name());
        }
    }

    Scalar value(Expr expr, int column, Scope scope) {
        if (expr instanceof Expr.Column word
                && word.name().quote() == 0
                && Identifiers.same(word.name().text(), "DEFAULT")) {
            return target.defaults().get(column);
        }
        Scalar value = binder.expressions.bind(expr, scope);
        binder.expect(value, target.newRow().field(column).type());
        return value;
    }

    private boolean isGenerated(int column) {
        return target.generated().stream().anyMatch(generated -> generated.column() == column);
    }

    private int position(Name name) {
        binder.noteColumn(name, relation);
        if (relation instanceof Table table) {
            TableDefinition layout = table.layout();
            if (layout.find(name.text()) < 0 && Scope.isRowidName(name.text())) {
                return layout.rowidColumn() >= 0
                        ? layout.rowidColumn()
                        : layout.columns().size();
            }
            int position = layout.position(name.text());
            if (isGenerated(position)) {
                throw EngineException.invalid("cannot write to the generated column " + name.text());
            }
            return position;
        }
        List<Field> fields = target.newRow().fields();
        return IntStream.range(0, fields.size())
                .filter(i -> Identifiers.same(fields.get(i).name(), name.text()))
                .findFirst()
                .orElseThrow(() -> new EngineException(
                        ErrorKind.NO_SUCH_COLUMN, "view " + relation.name() + " has no column named " + name.text()));
    }

    Program.Assignments assignments(List<Change.Assignment> set, Scope scope) {
        Map<Integer, Scalar> values = new LinkedHashMap<>();
        for (Change.Assignment assignment : set) {
            List<Integer> columns =
                    assignment.columns().stream().map(this::position).toList();
            List<Scalar> row = columns.size() == 1
                    ? List.of(value(assignment.value(), columns.get(0), scope))
                    : binder.expressions.row(assignment.value(), scope);
            requireWidth(row.size(), columns.size());
            IntStream.range(0, row.size()).forEach(i -> values.put(columns.get(i), row.get(i)));
        }
        return new Program.Assignments(List.copyOf(values.keySet()), List.copyOf(values.values()));
    }

    private Program.Upsert upsert(Change.Upsert upsert) {
        if (!(relation instanceof Table table)) {
            throw EngineException.invalid("cannot UPSERT a view");
        }
        Scope scope = scope(new Block(), target.oldRow());
        Index index = upsert.target().isEmpty() ? null : conflictTarget(upsert, table, scope);
        Source excluded = new Source("excluded", target.newRow().fields(), table);
        scope.bindings.addAll(Scope.bindingsOf(excluded, "excluded", Scope.Reach.QUALIFIED, table));
        return new Program.Upsert(
                upsert.target().isEmpty(),
                index,
                excluded,
                assignments(upsert.set(), scope),
                upsert.where() == null ? null : binder.expressions.bind(upsert.where(), scope));
    }

    /** The unique index that the clause names, or null for the rowid. */
    private @Nullable Index conflictTarget(Change.Upsert upsert, Table table, Scope scope) {
        List<Scalar> named = upsert.target().stream()
                .map(term -> binder.expressions.bind(term.expr(), scope))
                .toList();
        List<Scalar> where = binder.expressions.terms(upsert.targetWhere(), scope);
        if (named.size() == 1 && named.get(0).bare().equals(target.oldRow().rowid())) {
            return null;
        }
        for (IndexKeys keys : target.oldKeys()) {
            boolean same = keys.index().unique() && keys.values().size() == named.size();
            for (int i = 0; same && i < named.size(); i++) {
                Scalar value = keys.values().get(i);
                Collation collation = keys.index().terms().get(i).field().collation();
                same = named.stream()
                        .anyMatch(term -> term.bare().equals(value)
                                && (term.explicitCollation() == null || term.explicitCollation() == collation));
            }
            if (same && (keys.where() == null || where.containsAll(keys.where().split(Op.Simple.AND)))) {
                return keys.index();
            }
        }
        throw EngineException.invalid(
                "ON CONFLICT clause does not match any PRIMARY KEY or UNIQUE constraint of " + table.name());
    }

    private BoundStatement update(Change.Update update, @Nullable OnConflict onConflict) {
        Scope scope = scan(update.from(), update.where(), update.orderBy(), update.limit(), update.offset());
        Block block = scope.block;
        Source result = new Source("", block.fields, null);
        Program.Assignments written = assignments(update.set(), scope);
        boolean late = update.from() == null && relation instanceof Table;
        int first = block.outputs.size();
        if (!late) {
            written.values().forEach(value -> block.addOutput(value, ""));
        }
        Program.Assignments set = late
                ? written
                : new Program.Assignments(written.columns(), result.columns().subList(first, result.width()));
        Source scanned = late ? requireNonNull(block.from).sources().get(0) : null;
        if (update.from() != null && relation instanceof Table) {
            // A row changes once, by its first match, and a LIMIT counts rows rather than matches.
            block.distinctOn.add(0);
        }
        return bound(
                block, result, plan -> new Program.Update(target, plan, result, scanned, set, onConflict, returning()));
    }

    /** The scope of a block that selects what identifies each row to change. */
    private Scope scan(
            @Nullable From from,
            @Nullable Expr where,
            List<OrderTerm> orderBy,
            @Nullable Expr limit,
            @Nullable Expr offset) {
        Block block = new Block();
        Input.Leaf input;
        if (relation instanceof Table table) {
            input = binder.inputs.stored(table, change.table());
            block.addOutput(input.source().rowid(), "rowid");
        } else {
            Block view = binder.inputs.view((View) relation);
            input = new Input.Derived(new Source(alias, view.fields, null), view);
            input.source().columns().forEach(column -> block.addOutput(column, ""));
        }
        block.from = input;
        Scope scope = scope(block, input.source());
        if (from != null) {
            binder.inputs.bind(from, scope);
            binder.inputs.bindConditions(scope);
        }
        block.where.addAll(binder.expressions.terms(where, scope));
        orderBy.forEach(term -> block.orderBy.add(SortKey.of(binder.expressions.bind(term.expr(), scope), term)));
        binder.queries.limit(block, limit, offset, commonTables);
        return scope;
    }
}
