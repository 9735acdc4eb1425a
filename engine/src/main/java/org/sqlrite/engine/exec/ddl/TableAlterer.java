package org.sqlrite.engine.exec.ddl;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.RowTree;
import org.sqlrite.engine.btree.Trees;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Entry;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.MasterTable;
import org.sqlrite.engine.catalog.PlainSql;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.TableDefinition;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.access.IndexTrees;
import org.sqlrite.engine.exec.access.TableRows;
import org.sqlrite.engine.exec.write.ParentKey;
import org.sqlrite.engine.exec.write.Promotion;
import org.sqlrite.engine.exec.write.RowCopier;
import org.sqlrite.engine.exec.write.WritableDatabase;
import org.sqlrite.engine.exec.write.WriteContext;
import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.plan.Planner;
import org.sqlrite.engine.plan.tree.Target;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Alteration;
import org.sqlrite.engine.sql.ast.Constraint;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.SequenceOptions;
import org.sqlrite.engine.sql.ast.Span;
import org.sqlrite.engine.sql.parser.Parser;

/** Runs ALTER TABLE: edits the table's text, then stores it, copying the rows only if they must change or be checked. */
final class TableAlterer {
    private final SchemaEditor editor;
    private final WritableDatabase database;
    private final StatementRun run;
    private final Table table;
    private final TableDefinition layout;
    private final Definition.CreateTable definition;
    private final TextEdits text;

    TableAlterer(SchemaEditor editor, WritableDatabase database, StatementRun run, Table table) {
        this.editor = editor;
        this.database = database;
        this.run = run;
        this.table = table;
        this.layout = table.layout();
        this.definition = layout.definition();
        this.text = new TextEdits(layout.sql());
    }

    /** Applies the action, whose spans are in {@code sql}. */
    void apply(Alteration action, String sql) {
        Name newColumn = action instanceof Alteration.RenameColumn rename
                ? rename.name()
                : action instanceof Alteration.AddColumn add ? add.column().name() : null;
        if (newColumn != null && requote(newColumn.text())) {
            new TableAlterer(editor, database, run, database.catalog().current(table)).apply(action, sql);
            return;
        }
        Meanings meanings = new Meanings(database.environment(), table);
        int dropped = action instanceof Alteration.DropColumn drop
                ? layout.find(drop.column().text())
                : -1;
        if (action instanceof Alteration.RenameTable rename) {
            String name = rename.name().text();
            if (!Identifiers.same(name, table.name())) {
                editor.isFree(name, table.temporary(), false);
            }
            rename(null, name);
        } else if (action instanceof Alteration.RenameColumn rename) {
            int existing = layout.find(rename.name().text());
            if (existing >= 0 && existing != layout.position(rename.column().text())) {
                throw duplicate(rename.name());
            }
            rename(spec(rename.column()).name().text(), rename.name().text());
        } else if (action instanceof Alteration.AddColumn add) {
            addColumn(add, sql);
        } else if (action instanceof Alteration.DropColumn drop) {
            if (!drop.ifExists() || layout.find(drop.column().text()) >= 0) {
                dropColumn(layout.position(drop.column().text()));
            }
        } else if (action instanceof Alteration.AddConstraint add) {
            addConstraint(add.constraint(), sql);
        } else if (action instanceof Alteration.DropConstraint drop) {
            dropConstraint(drop);
        } else if (action instanceof Alteration.DropPrimaryKey) {
            dropPrimaryKey();
        } else {
            alterColumn(action, sql);
        }
        String name =
                action instanceof Alteration.RenameTable rename ? rename.name().text() : table.name();
        meanings.requireUnchanged(
                database.environment(),
                (Table) requireNonNull(
                        database.catalog().schema(table.temporary()).relation(name)),
                column -> dropped < 0 || column < dropped ? column : column == dropped ? -1 : column - 1);
    }

    /** Keeps a new column from capturing the double-quoted strings that spell its name. Says whether there were any. */
    private boolean requote(String column) {
        List<Dependents.Rewritten> rewritten = new Dependents(database.environment(), table, null).requote(column);
        for (Dependents.Rewritten each : rewritten) {
            MasterTable master = database.master(each.temporary());
            master.put(master.refresh(each.entry()).withText(each.entry().name(), each.sql()));
        }
        rewritten.stream().map(Dependents.Rewritten::temporary).distinct().forEach(database::reloadSchema);
        return !rewritten.isEmpty();
    }

    private Definition.ColumnSpec spec(Name column) {
        return definition.columns().get(layout.position(column.text()));
    }

    private static EngineException duplicate(Name column) {
        return new EngineException(ErrorKind.ALREADY_EXISTS, "duplicate column name: " + column.text());
    }

    private void rename(@Nullable String column, String newName) {
        if (!table.temporary() && Identifiers.needsQuotes(newName)) {
            Promotion.require(database, run, "the name " + Identifiers.quote(newName) + ", which needs quotes");
        }
        Table current = database.catalog().current(table);
        TableDefinition renamed = layout;
        for (Dependents.Rewritten each : new Dependents(database.environment(), current, column).renameTo(newName)) {
            MasterTable master = database.master(each.temporary());
            String name = each.entry().name();
            if (each.entry() == current.entry()) {
                renamed = TableDefinition.parse(each.sql());
                name = editor.catalogName(renamed, table.temporary());
            }
            master.put(master.refresh(each.entry()).withText(name, each.sql()));
        }
        for (Index index : current.indexes()) {
            if (index.key() != null && index.entry() != null) {
                TableDefinition.Key key =
                        renamed.indexedKeys().get(current.layout().indexedKeys().indexOf(index.key()));
                Index named = editor.keyIndex(renamed, key, table.temporary(), null);
                database.master(table.temporary())
                        .put(index.entry().withText(named.name(), PlainSql.of(renamed, named)));
            }
        }
        database.reloadSchema(table.temporary());
        if (!table.temporary() && !database.catalog().temp().isEmpty()) {
            database.reloadSchema(true);
        }
    }

    private void addColumn(Alteration.AddColumn add, String sql) {
        Definition.ColumnSpec column = add.column();
        if (layout.find(column.name().text()) >= 0) {
            if (add.ifNotExists()) {
                return;
            }
            throw duplicate(column.name());
        }
        int last = definition.columns().size();
        text.insert(
                definition.columns().get(last - 1).span().end(),
                ", " + column.span().in(sql));
        TableDefinition wider = changed();
        boolean staysNull = column.constraints().stream()
                .allMatch(each ->
                        each.rule() instanceof Constraint.Collate || each.rule() instanceof Constraint.References);
        if (staysNull && database.isExtended(table.temporary())) {
            store(wider);
        } else {
            rebuild(wider, position -> position == last ? -1 : position, List.of(last));
        }
    }

    private void dropColumn(int position) {
        String name = layout.columns().get(position).name();
        if (layout.primaryKey() != null && layout.primaryKey().columns().contains(position)) {
            throw EngineException.invalid("cannot drop the PRIMARY KEY column " + name);
        } else if (layout.columns().size() == 1) {
            throw EngineException.invalid("cannot drop " + name + ", the only column of " + table.name());
        }
        for (Catalog.Reference reference : database.catalog().referencesTo(table)) {
            if (ParentKey.columns(layout, reference.key()).contains(position)) {
                throw EngineException.invalid(
                        "cannot drop column " + name + ": " + reference.key().name() + " refers to it");
            }
        }
        Dependents uses = new Dependents(database.environment(), table, name);
        for (Index index : table.indexes()) {
            Entry entry = index.entry();
            if (entry != null && index.key() == null && index.columns().equals(List.of(position))) {
                IndexTrees.drop(database.store(table.temporary()), entry);
                database.master(table.temporary()).remove(entry);
            } else if (entry != null
                    && index.key() == null
                    && !uses.namesIn(entry, table.temporary()).isEmpty()) {
                throw EngineException.invalid(
                        "cannot drop column " + name + ": drop the index " + index.name() + " first");
            }
        }
        database.reloadSchema(table.temporary());
        for (TableDefinition.Key key : layout.keys()) {
            removeIfAlone(key.name(), key.columns(), position);
        }
        for (TableDefinition.ForeignKey key : layout.foreignKeys()) {
            removeIfAlone(key.name(), key.columns(), position);
        }
        removeElement(definition.columns().get(position).span());
        rebuild(changed(), column -> column < position ? column : column + 1, List.of());
    }

    private void removeIfAlone(String constraintName, List<Integer> columns, int position) {
        Constraint constraint = requireNonNull(layout.constraint(constraintName));
        if (columns.equals(List.of(position)) && definition.constraints().contains(constraint)) {
            removeElement(constraint.span());
        }
    }

    /** The columns and table constraints, in the order they are written. */
    private List<Span> elements() {
        return Stream.concat(
                        definition.columns().stream().map(Definition.ColumnSpec::span),
                        definition.constraints().stream().map(Constraint::span))
                .filter(span -> span.end() > span.start())
                .sorted(Comparator.comparingInt(Span::start))
                .toList();
    }

    /** Removes a column or a table constraint, with the comma beside it. */
    private void removeElement(Span element) {
        List<Span> all = elements();
        int at = all.indexOf(element);
        text.replace(
                at == 0 ? element.start() : all.get(at - 1).end(),
                at == 0 ? all.get(1).start() : element.end(),
                "");
    }

    private void addConstraint(Constraint constraint, String sql) {
        if (constraint.name() != null && layout.constraint(constraint.name().text()) != null) {
            throw new EngineException(
                    ErrorKind.ALREADY_EXISTS, "constraint " + constraint.name().text() + " already exists");
        }
        text.insert(
                elements().get(elements().size() - 1).end(),
                ", " + constraint.span().in(sql));
        TableDefinition stricter = changed();
        if (constraint.rule() instanceof Constraint.References) {
            ForeignKeyCheck.require(database, run, store(stricter));
        } else {
            rebuild(
                    stricter,
                    column -> column,
                    IntStream.rangeClosed(0, layout.columns().size()).boxed().toList());
        }
    }

    private void dropPrimaryKey() {
        TableDefinition.Key key = layout.primaryKey();
        if (key == null) {
            throw new EngineException(ErrorKind.NO_SUCH_OBJECT, "table " + table.name() + " has no primary key");
        }
        dropConstraint(new Alteration.DropConstraint(Name.of(key.name()), false));
    }

    private void dropConstraint(Alteration.DropConstraint drop) {
        Constraint constraint = layout.constraint(drop.name().text());
        if (constraint == null) {
            if (!drop.ifExists()) {
                throw new EngineException(
                        ErrorKind.NO_SUCH_OBJECT,
                        "table " + table.name() + " has no constraint named "
                                + drop.name().text());
            }
            return;
        }
        if (definition.constraints().contains(constraint)) {
            removeElement(constraint.span());
        } else {
            text.remove(constraint.span());
        }
        if (constraint.rule() instanceof Constraint.Key key) {
            if (key.primary() && layout.rowidColumn() >= 0) {
                removeAll(definition.columns().get(layout.rowidColumn()), Constraint.AutoIncrement.class);
            }
            Table loosened = rebuild(changed(), column -> column, List.of());
            database.catalog()
                    .referencesTo(loosened)
                    .forEach(each -> new ParentKey(database.catalog(), each.child(), each.key()));
        } else {
            store(changed());
        }
    }

    private void alterColumn(Alteration action, String sql) {
        if (action instanceof Alteration.SetType set) {
            Definition.ColumnSpec column = spec(set.column());
            if (column.type() == null) {
                text.insert(column.name().end(), " " + set.type().span().in(sql));
            } else {
                text.replace(column.type().span(), set.type().span().in(sql));
            }
            Table retyped = rebuild(
                    changed(),
                    position -> position,
                    List.of(layout.position(set.column().text())));
            database.catalog()
                    .referencesTo(retyped)
                    .forEach(each -> ForeignKeyCheck.require(database, run, each.child()));
        } else if (action instanceof Alteration.SetDefault set) {
            Definition.ColumnSpec column = spec(set.column());
            removeAll(column, Constraint.Default.class);
            if (set.value() != null) {
                String value = set.value().in(sql);
                boolean literal = Parser.expression(value) instanceof Expr.Literal;
                text.insert(column.span().end(), " DEFAULT " + (literal ? value : "(" + value + ")"));
            }
            store(changed());
        } else {
            Alteration.SetNotNull set = (Alteration.SetNotNull) action;
            int position = layout.position(set.column().text());
            if (!set.notNull()
                    && layout.primaryKey() != null
                    && layout.primaryKey().columns().contains(position)) {
                throw EngineException.invalid(
                        "the PRIMARY KEY column " + set.column().text() + " cannot be nullable");
            }
            removeAll(spec(set.column()), Constraint.NotNull.class);
            if (set.notNull()) {
                requireNoNulls(position);
                text.insert(spec(set.column()).span().end(), " NOT NULL");
            }
            store(changed());
        }
    }

    private void requireNoNulls(int column) {
        for (TableRows rows = new TableRows(run, table); rows.next(); ) {
            if (rows.row().get(column).isNull()) {
                throw new EngineException(
                        ErrorKind.NOT_NULL,
                        "NOT NULL constraint failed: " + table.name() + "."
                                + layout.columns().get(column).name());
            }
        }
    }

    private void removeAll(Definition.ColumnSpec column, Class<? extends Constraint.Rule> kind) {
        column.constraints().stream()
                .filter(each -> kind.isInstance(each.rule()))
                .forEach(each -> text.remove(each.span()));
    }

    /** The edited definition, with the file promoted if it needs that. */
    private TableDefinition changed() {
        return editor.layout(text.apply(), table.temporary(), PlainSql.obstacles(layout));
    }

    /** Stores a definition that the rows and indexes already fit. */
    private Table store(TableDefinition changed) {
        MasterTable master = database.master(table.temporary());
        master.put(master.refresh(table.entry()).withText(table.entry().name(), changed.sql()));
        database.reloadSchema(table.temporary());
        Table stored = database.catalog().current(table);
        Planner.target(stored, database.environment());
        return stored;
    }

    /**
     * Stores the definition with new trees, and copies every row into them.
     *
     * @param source for each new column, its old position, or -1 for its default
     * @param checked the columns whose constraints the rows have not met yet
     */
    private Table rebuild(TableDefinition changed, IntUnaryOperator source, List<Integer> checked) {
        Table old = database.catalog().current(table);
        PageStore store = database.store(old.temporary());
        MasterTable master = database.master(old.temporary());
        TableRows rows = new TableRows(run, old);
        long highest = database.rowids().highest(old);
        master.put(old.entry().withText(old.entry().name(), changed.sql()).withRoots(RowTree.create(store), highest));
        for (Index index : old.indexes()) {
            if (index.entry() != null) {
                IndexTrees.drop(store, index.entry());
                if (index.key() == null) {
                    master.put(IndexTrees.empty(index, store));
                } else {
                    master.remove(index.entry());
                }
            }
        }
        Table rebuilt = editor.addKeyIndexes(changed, old.temporary());
        rebuilt.indexes().forEach(index -> IndexTrees.validate(changed, index));
        for (Index index : database.isExtended(old.temporary()) ? List.<Index>of() : rebuilt.indexes()) {
            String obstacle = index.key() == null ? PlainSql.obstacle(changed, index) : null;
            if (obstacle != null && !Identifiers.needsQuotes(index.name())) {
                Promotion.require(database, run, obstacle);
            }
        }
        BitSet checkedColumns = new BitSet();
        checked.forEach(checkedColumns::set);
        List<String> met =
                layout.checks().stream().map(TableDefinition.Check::label).toList();
        for (Target.Check check :
                Planner.target(rebuilt, database.environment()).checks()) {
            if (!met.contains(check.label())) {
                check.condition().reads().forEach(read -> checkedColumns.set(read.column()));
            }
        }
        RowCopier copier = new RowCopier(
                new WriteContext(database, run), database.catalog().current(rebuilt), checkedColumns);
        int identity = changed.rowidColumn();
        boolean numbers = changed.autoIncrement() && source.applyAsInt(identity) < 0;
        long number = numbers ? changed.identity(identity).get(SequenceOptions.Setting.START, 1) : 0;
        while (rows.next()) {
            for (int column = 0; column < changed.columns().size(); column++) {
                int from = source.applyAsInt(column);
                copier.row()
                        .register(column)
                        .set(from < 0 ? copier.defaultOf(column) : rows.row().get(from));
            }
            copier.row().rowid().set(rows.row().rowid());
            if (numbers) {
                copier.row().register(identity).setLong(number++);
            }
            copier.insert();
        }
        Trees.drop(store, old.root());
        if (changed.foreignKeys().stream()
                .anyMatch(key -> key.columns().stream().anyMatch(checkedColumns::get))) {
            ForeignKeyCheck.require(database, run, rebuilt);
        }
        return rebuilt;
    }
}
