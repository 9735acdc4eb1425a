package org.sqlrite.engine.plan.bind;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.TableDefinition;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.plan.tree.Affinity;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Program;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.plan.tree.Subquery;
import org.sqlrite.engine.plan.tree.Target;
import org.sqlrite.engine.sql.ast.Change;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.From;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.value.DataType;

/** Binds a MERGE: a query that finds its rows, and actions over the result of that query. */
final class MergeBinder {
    private static final Scalar ALWAYS = Scalar.constant(1L);
    private static final Scalar NEVER = Scalar.constant(0L);

    private final Binder binder;
    private final ChangeBinder changes;
    private final Target target;
    private final Table table;
    private final Scope scope;
    private final Block returning;

    /** @param scope an empty one for the statement's own tables */
    MergeBinder(Binder binder, ChangeBinder changes, Target target, Scope scope, Block returning) {
        if (!(target.relation() instanceof Table stored)) {
            throw EngineException.unsupported("MERGE into a view");
        }
        this.binder = binder;
        this.changes = changes;
        this.target = target;
        this.table = stored;
        this.scope = scope;
        this.returning = returning;
    }

    BoundStatement bind(Change change) {
        return change instanceof Change.Merge merge ? standard(merge) : byKey((Change.MergeByKey) change);
    }

    /** The query is {@code SELECT * FROM source LEFT JOIN target}, with the target's rowid first. */
    private BoundStatement standard(Change.Merge merge) {
        From.Named written = merge.table();
        QualifiedName name = new QualifiedName(
                Name.of(table.temporary() ? Catalog.TEMP : Catalog.MAIN),
                written.name().name());
        From.Named stored = new From.Named(name, written.alias(), written.indexedBy(), written.notIndexed());
        binder.inputs.bind(
                new From.Join(From.JoinKind.LEFT, false, merge.source(), stored, merge.on(), List.of()), scope);
        binder.inputs.bindConditions(scope);
        Block block = scope.block;
        List<Source> sources = requireNonNull(block.from).sources();
        Source matched = sources.get(sources.size() - 1);
        Source result = new Source("", block.fields, null);
        block.addOutput(matched.rowid(), "rowid");
        Scope both = new Scope(scope.parent, scope.commonTables, new Block());
        Scope sourceAlone = new Scope(scope.parent, scope.commonTables, new Block());
        for (Scope.Binding binding : scope.bindings) {
            block.addOutput(binding.value(), binding.name());
            Scope.Binding moved = new Scope.Binding(
                    binding.table(),
                    binding.name(),
                    result.column(result.width() - 1),
                    binding.reach(),
                    binding.origin());
            both.bindings.add(moved);
            if (!binding.value().sources().contains(matched)) {
                sourceAlone.bindings.add(moved);
            }
        }
        List<Program.Branch> branches = merge.branches().stream()
                .map(when -> branch(when, when.event() == Definition.Event.INSERT ? sourceAlone : both))
                .toList();
        return bound(block, result, result.column(0), NEVER, false, branches);
    }

    private Program.Branch branch(Change.When when, Scope names) {
        Scalar condition = when.condition() == null ? ALWAYS : binder.expressions.bind(when.condition(), names);
        if (when.event() != Definition.Event.INSERT) {
            return new Program.Branch(when.event(), condition, changes.assignments(when.set(), names));
        }
        List<Integer> columns = changes.columns(when.columns(), true);
        changes.requireWidth(when.values().size(), columns.size());
        List<Scalar> values = IntStream.range(0, columns.size())
                .mapToObj(i -> changes.value(when.values().get(i), columns.get(i), names))
                .toList();
        return new Program.Branch(when.event(), condition, changes.inserted(columns, values));
    }

    private BoundStatement byKey(Change.MergeByKey merge) {
        List<Integer> columns = changes.columns(merge.columns(), true);
        TableDefinition.Key primary = table.layout().primaryKey();
        List<Integer> key =
                merge.key().isEmpty() && primary != null ? primary.columns() : changes.columns(merge.key(), false);
        if (key.isEmpty() || !columns.containsAll(key)) {
            throw EngineException.invalid("MERGE INTO " + table.name()
                    + " needs a KEY or a primary key, and a value for each of its columns");
        }
        Block block = changes.source(merge.source(), columns, false);
        Source result = new Source("", block.fields, null);
        Function<Integer, Scalar> given = column -> result.column(columns.indexOf(column));
        List<Integer> others = columns.stream()
                .filter(column -> !key.contains(column) || key.size() == columns.size())
                .toList();
        List<Program.Branch> branches = List.of(
                new Program.Branch(
                        Definition.Event.UPDATE,
                        ALWAYS,
                        new Program.Assignments(
                                others, others.stream().map(given).toList())),
                new Program.Branch(Definition.Event.INSERT, ALWAYS, changes.inserted(columns, result.columns())));
        boolean unique = primary != null && key.containsAll(primary.columns());
        Scalar match = new Scalar(new Op.First(lookup(merge.table(), key, given, 0), 0), List.of(), DataType.INTEGER);
        Scalar ambiguous = unique ? NEVER : Scalar.predicate(new Op.Exists(lookup(merge.table(), key, given, 1)));
        return bound(block, result, match, ambiguous, true, branches);
    }

    /** The rowid of a row that has the key, after skipping that many. */
    private Subquery lookup(From.Named named, List<Integer> key, Function<Integer, Scalar> given, long skipped) {
        Input.Stored rows = binder.inputs.stored(table, named);
        Block block = new Block();
        block.from = rows;
        block.addOutput(rows.source().rowid(), "rowid");
        for (int column : key) {
            Scalar own = rows.source().column(column);
            Scalar wanted = Affinity.apply(given.apply(column), own.affinity());
            block.where.add(
                    Scalar.predicate(new Op.Compare(Expr.BinaryOp.EQUAL, own.collationOrBinary()), own, wanted));
        }
        block.limit = ALWAYS;
        block.offset = skipped == 0 ? null : Scalar.constant(skipped);
        return binder.subquery(block);
    }

    private BoundStatement bound(
            Block block,
            Source result,
            Scalar match,
            Scalar ambiguous,
            boolean rowByRow,
            List<Program.Branch> branches) {
        Program.Returning keys = new Program.Returning(returning.outputs, false);
        return new BoundStatement(
                block,
                result,
                returning.fields,
                plan -> new Program.Merge(target, plan, result, match, ambiguous, rowByRow, branches, keys));
    }
}
