package org.sqlrite.engine.exec.ddl;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.btree.RowTree;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Column;
import org.sqlrite.engine.catalog.Entry;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.MasterTable;
import org.sqlrite.engine.catalog.PlainSql;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.catalog.RustRefusals;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.catalog.Spelling;
import org.sqlrite.engine.catalog.StatisticsTable;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.TableDefinition;
import org.sqlrite.engine.catalog.Unusable;
import org.sqlrite.engine.catalog.View;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.access.IndexBuilder;
import org.sqlrite.engine.exec.access.IndexTrees;
import org.sqlrite.engine.exec.access.TextIndex;
import org.sqlrite.engine.exec.operator.PlanCompiler;
import org.sqlrite.engine.exec.write.Adoption;
import org.sqlrite.engine.exec.write.KeyLookup;
import org.sqlrite.engine.exec.write.OutdatedIndexes;
import org.sqlrite.engine.exec.write.Promotion;
import org.sqlrite.engine.exec.write.WritableDatabase;
import org.sqlrite.engine.exec.write.WriteContext;
import org.sqlrite.engine.exec.write.WriteRunner;
import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.plan.Planner;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.plan.tree.Program;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Change;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.Definition.ObjectKind;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Dialect;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.Value;

/** Runs CREATE, DROP and REINDEX within the open transaction. */
public final class SchemaEditor {
    private final WritableDatabase database;
    private final StatementRun run;

    public SchemaEditor(WritableDatabase database, StatementRun run) {
        this.database = database;
        this.run = run;
    }

    /** Whether the statement is about a temporary object. */
    public static boolean isTemporary(Definition definition, Catalog catalog) {
        if (definition instanceof Definition.CreateTable table) {
            return isTemporary(table.name(), table.temporary());
        } else if (definition instanceof Definition.CreateTableAs table) {
            return isTemporary(table.name(), table.temporary());
        } else if (definition instanceof Definition.CreateView view) {
            return isTemporary(view.name(), view.temporary());
        } else if (definition instanceof Definition.CreateTrigger trigger) {
            return isTemporary(trigger.name(), trigger.temporary())
                    || (trigger.name().schema() == null && isTemporary(catalog.find(trigger.table())));
        } else if (definition instanceof Definition.CreateIndex index) {
            return isTemporary(catalog.find(new QualifiedName(index.name().schema(), index.table())));
        } else if (definition instanceof Definition.AlterTable alter) {
            return isTemporary(catalog.find(alter.table()));
        }
        if (!(definition instanceof Definition.Drop drop)) {
            return definition instanceof Definition.Comment comment && isTemporary(catalog.find(comment.relation()));
        }
        String name = drop.name().name().text();
        return catalog.searchPath(drop.name()).get(0) == catalog.temp()
                && switch (drop.kind()) {
                    case INDEX -> catalog.temp().tableOfIndex(name) != null;
                    case TRIGGER -> catalog.temp().trigger(name) != null;
                    default -> catalog.temp().relation(name) != null;
                };
    }

    private static boolean isTemporary(QualifiedName name, boolean declared) {
        if (name.schema() != null && declared && !Catalog.isTemp(name.schema())) {
            throw EngineException.invalid(
                    "a temporary object cannot be in " + name.schema().text());
        }
        return declared || (name.schema() != null && Catalog.isTemp(name.schema()));
    }

    private static boolean isTemporary(@Nullable Relation relation) {
        return relation != null && relation.temporary();
    }

    /** Runs the statement, whose text is {@code sql}. */
    public void execute(Definition definition, String sql, Value[] parameters) {
        boolean temporary = isTemporary(definition, database.catalog());
        if (definition instanceof Definition.CreateTable table) {
            if (isFree(table.name().name().text(), temporary, table.ifNotExists())) {
                createTable(stored("TABLE", table.name(), sql), temporary);
            }
        } else if (definition instanceof Definition.CreateTableAs table) {
            if (isFree(table.name().name().text(), temporary, table.ifNotExists())) {
                createTableAs(table, temporary, parameters);
            }
        } else if (definition instanceof Definition.CreateIndex index) {
            createIndex(index, sql, temporary);
        } else if (definition instanceof Definition.CreateView view) {
            createView(view, sql, temporary);
        } else if (definition instanceof Definition.CreateTrigger trigger) {
            createTrigger(trigger, sql, temporary);
        } else if (definition instanceof Definition.AlterTable alter) {
            if (!alter.ifExists() || database.catalog().find(alter.table()) != null) {
                Respelling.around(
                        database,
                        run,
                        table(alter.table(), "altered"),
                        table -> new TableAlterer(this, database, run, table).apply(alter.action(), sql));
            }
        } else if (definition instanceof Definition.Comment comment) {
            CommentEditor.apply(database, run, comment);
        } else {
            new Dropper(database, run, temporary).drop((Definition.Drop) definition);
        }
    }

    /** Builds indexes again: all of them, or those of one table, name or collation. */
    public void reindex(@Nullable QualifiedName target) {
        Adoption.adopt(database, run, table -> true);
        Catalog catalog = database.catalog();
        String name = target == null ? "" : target.name().text();
        boolean known = target == null || catalog.find(target) != null || Collation.builtIn(name) != null;
        for (Table table : Stream.concat(catalog.main().tables().stream(), catalog.temp().tables().stream())
                .toList()) {
            for (Index index : table.indexes()) {
                boolean chosen = target == null
                        || Identifiers.same(name, table.name())
                        || Identifiers.same(name, index.name())
                        || index.fields().stream().anyMatch(field -> field.collation() == Collation.builtIn(name));
                if (chosen && index.entry() != null) {
                    PageStore store = database.store(table.temporary());
                    IndexTrees.drop(store, index.entry());
                    build(table, index);
                    database.reloadSchema(table.temporary());
                    known = true;
                }
            }
        }
        if (!known) {
            throw new EngineException(
                    ErrorKind.NO_SUCH_OBJECT, "unable to identify the object to be reindexed: " + name);
        }
    }

    /** Stores what ANALYZE found. The table is made anew, and that change of schema has every statement planned again. */
    public void storeStatistics(List<StatisticsTable.Line> lines, boolean temporary) {
        QualifiedName name =
                new QualifiedName(Name.of(temporary ? Catalog.TEMP : Catalog.MAIN), Name.of(StatisticsTable.NAME));
        if (database.catalog().find(name) != null) {
            new Dropper(database, run, temporary).drop(new Definition.Drop(ObjectKind.TABLE, name, false, false));
        }
        if (!lines.isEmpty()) {
            StatisticsTable.write(database.store(temporary), createTable(StatisticsTable.SQL, temporary), lines);
        }
    }

    /** The text to store: as written from the name on, without TEMP, IF NOT EXISTS or a qualifier. */
    private static String stored(String kind, QualifiedName name, String sql) {
        return "CREATE " + kind + " " + sql.substring(name.name().start());
    }

    /** Whether a table, view or index may be made with the name; false if it exists and that is no error. */
    boolean isFree(String name, boolean temporary, boolean ifNotExists) {
        String folded = Identifiers.fold(name);
        if (folded.startsWith("sqlite_") || folded.equals(MasterTable.NAME) || folded.startsWith(Index.AUTOMATIC)) {
            throw EngineException.invalid("object name reserved for internal use: " + name);
        }
        Schema schema = database.catalog().schema(temporary);
        for (Unusable taken : schema.unusable()) {
            if (Identifiers.same(taken.name(), name)) {
                throw taken.refusal();
            }
        }
        Relation existing = schema.relation(name);
        if (existing == null && schema.tableOfIndex(name) == null) {
            return true;
        } else if (ifNotExists) {
            return false;
        }
        String kind = existing == null ? "index" : existing.entry().type();
        throw new EngineException(ErrorKind.ALREADY_EXISTS, kind + " " + name + " already exists");
    }

    /** The named table, adopted so that it can be changed. */
    Table table(QualifiedName name, String verb) {
        if (!(database.catalog().get(name) instanceof Table table) || table.isCatalog() || table.isHidden()) {
            throw EngineException.invalid(name.name().text() + " is not a table that may be " + verb);
        }
        if (!table.temporary()) {
            Adoption.adopt(database, run, each -> Catalog.isSame(each, table));
        }
        return database.catalog().current(table);
    }

    /** Parses and checks a table's text, and promotes the file for any obstacle but those already {@code tolerated}. */
    TableDefinition layout(String sql, boolean temporary, List<String> tolerated) {
        TableDefinition layout = TableDefinition.parse(sql, database.catalog().dialect());
        Set<String> names = new HashSet<>();
        for (Column column : layout.columns()) {
            if (!names.add(tolerated.isEmpty() ? Identifiers.fold(column.name()) : column.name())) {
                throw new EngineException(ErrorKind.ALREADY_EXISTS, "duplicate column name: " + column.name());
            }
            if (database.environment().functions().findCollation(column.collation()) == null) {
                throw new EngineException(
                        ErrorKind.NO_SUCH_OBJECT, "no such collation sequence: " + column.collation());
            }
        }
        if (layout.columns().stream().allMatch(column -> column.generated() != null)) {
            throw EngineException.invalid("table " + layout.name() + " must have a column that is not generated");
        }
        if (!database.isExtended(temporary)) {
            List<String> obstacles = PlainSql.obstacles(layout);
            tolerated.forEach(obstacles::remove);
            obstacles.stream().findFirst().ifPresent(obstacle -> Promotion.require(database, run, obstacle));
        }
        return database.isExtended(temporary) ? layout : TableDefinition.parse(PlainSql.of(layout));
    }

    /** The table's name for the catalog's {@code name} column. */
    String catalogName(TableDefinition layout, boolean temporary) {
        return database.isExtended(temporary) ? layout.name() : Identifiers.quote(layout.name());
    }

    Table createTable(String sql, boolean temporary) {
        TableDefinition layout = layout(sql, temporary, List.of());
        int root = RowTree.create(database.store(temporary));
        database.master(temporary).add(ObjectKind.TABLE, catalogName(layout, temporary), layout.sql(), root, 0);
        return addKeyIndexes(layout, temporary);
    }

    /** Gives a table with no rows an index for each of its keys, reads the schema again, and checks the table's expressions. */
    Table addKeyIndexes(TableDefinition layout, boolean temporary) {
        MasterTable master = database.master(temporary);
        for (TableDefinition.Key key : layout.indexedKeys()) {
            if (!database.isExtended(temporary) && PlainSql.obstacle(layout, key.terms()) != null) {
                // The Rust engine declares such a key, and cannot load an index for it.
                continue;
            }
            Index index = keyIndex(layout, key, temporary, null);
            String sql = PlainSql.of(layout, index);
            Entry entry = master.add(ObjectKind.INDEX, index.name(), sql, 0, 0);
            master.put(IndexTrees.empty(keyIndex(layout, key, temporary, entry), database.store(temporary)));
        }
        database.reloadSchema(temporary);
        Table table =
                (Table) requireNonNull(database.catalog().schema(temporary).relation(layout.name()));
        Planner.target(table, database.environment());
        return table;
    }

    /** The index for a key, under a name that no other table's index has. */
    Index keyIndex(TableDefinition layout, TableDefinition.Key key, boolean temporary, @Nullable Entry entry) {
        String base = Index.AUTOMATIC
                + layout.name()
                + key.columns().stream()
                        .map(column -> "_" + layout.columns().get(column).name())
                        .collect(Collectors.joining());
        List<TableDefinition.Key> earlier =
                layout.indexedKeys().subList(0, layout.indexedKeys().indexOf(key));
        long twins = earlier.stream()
                .filter(each -> each.columns().equals(key.columns()))
                .count();
        String name = twins == 0 ? base : base + "_" + (twins + 1);
        Schema schema = database.catalog().schema(temporary);
        for (Table owner = schema.tableOfIndex(name);
                owner != null && !owner.name().equals(layout.name());
                owner = schema.tableOfIndex(name)) {
            name += "_";
        }
        return new Index(name, entry, Index.Method.ORDERED, true, key.terms(), null, Map.of(), key);
    }

    private void createTableAs(Definition.CreateTableAs definition, boolean temporary, Value[] parameters) {
        StringJoiner columns = new StringJoiner(", ", " (", ")");
        for (Field field : Planner.distinctNames(
                Planner.plan(definition.query(), database.environment()).columns())) {
            // A computed value's type is only a likelihood: a sum of integers can overflow into a real.
            boolean declared = field.affinity() == field.type().kind()
                    && (field.type().kind() != SqlType.VECTOR || field.type().precision() > 0);
            columns.add((Identifiers.quote(field.name()) + (declared ? " " + declaration(field.type()) : "")).strip());
        }
        Table table = createTable(
                "CREATE TABLE " + Identifiers.quote(definition.name().name().text()) + columns, temporary);
        Change fill = new Change.Insert(
                List.of(), null, KeyLookup.named(table), List.of(), definition.query(), List.of(), List.of());
        Program program = Planner.plan(fill, database.environment()).program();
        long lastInsertRowid = database.counters().lastInsertRowid;
        WriteRunner.of(new WriteContext(database, run), PlanCompiler.newProgram(run), (Program.Write) program)
                .run(parameters, null);
        database.counters().lastInsertRowid = lastInsertRowid;
    }

    /** The type as SQL. In the standard dialect, the plain name of a computed value's type may hold less than the value. */
    private String declaration(DataType type) {
        if (type.strict() || database.catalog().dialect() != Dialect.STANDARD) {
            return type.toString();
        }
        return switch (type.kind()) {
            case INTEGER -> "BIGINT";
            case TIME -> "TIME(9)";
            case TIMESTAMP -> "TIMESTAMP(9)";
            case TIMESTAMP_WITH_TIME_ZONE -> "TIMESTAMP(9) WITH TIME ZONE";
            default -> type.toString();
        };
    }

    private void createIndex(Definition.CreateIndex definition, String sql, boolean temporary) {
        QualifiedName tableName = new QualifiedName(definition.name().schema(), definition.table());
        database.catalog().get(tableName);
        if (!isFree(definition.name().name().text(), temporary, definition.ifNotExists())) {
            return;
        }
        Table table = table(tableName, "indexed");
        Index index = Index.of(definition, table.layout(), null);
        if (index.method() == Index.Method.ORDERED && !index.options().isEmpty()) {
            throw EngineException.unsupported("WITH (...) on an ordered index");
        }
        IndexTrees.validate(table.layout(), index);
        if (index.method() == Index.Method.FTS && !temporary) {
            database.raiseVersion(TextIndex.FORMAT_VERSION, "a full-text index");
        }
        Spelling spelling = database.catalog().schema(temporary).spelling(table);
        if (!database.isExtended(temporary)) {
            String obstacle = PlainSql.obstacle(table.layout(), index);
            obstacle = obstacle != null ? obstacle : RustRefusals.of(table.layout(), index, spelling);
            if (obstacle == null
                    && index.method() == Index.Method.ORDERED
                    && !IndexBuilder.fitsPlainTree(run, table, index)) {
                obstacle = "a value too long for a page of index " + index.name();
            }
            if (obstacle != null) {
                Promotion.require(database, run, obstacle);
            }
        }
        String text = database.isExtended(temporary)
                ? stored(definition.unique() ? "UNIQUE INDEX" : "INDEX", definition.name(), sql)
                : PlainSql.of(table.layout(), index, spelling);
        Entry entry = database.master(temporary).add(ObjectKind.INDEX, index.name(), text, 0, 0);
        if (needsNoBuilding(table, index)) {
            database.master(temporary)
                    .put(IndexTrees.empty(Index.of(definition, table.layout(), entry), database.store(temporary)));
            database.reloadSchema(temporary);
            Planner.target(database.catalog().current(table), database.environment());
            return;
        }
        database.reloadSchema(temporary);
        Table indexed = database.catalog().current(table);
        Index created = indexed.indexes().stream()
                .filter(each -> entry.equals(each.entry()))
                .findFirst()
                .orElseThrow();
        build(indexed, created);
        database.reloadSchema(temporary);
    }

    /** Whether the index is on stored columns of a table with no rows, as in a script that sets a database up. */
    private boolean needsNoBuilding(Table table, Index index) {
        return index.method() == Index.Method.ORDERED
                && index.where() == null
                && index.columns().stream()
                        .allMatch(column ->
                                column >= 0 && table.columns().get(column).generated() == null)
                && !run.open(new RowCursor(), table).first();
    }

    private void build(Table table, Index index) {
        Entry built = IndexTrees.build(run, table, index, database.store(table.temporary()));
        database.master(table.temporary()).put(OutdatedIndexes.justBuilt(database, table, index, built));
    }

    private void createView(Definition.CreateView definition, String sql, boolean temporary) {
        String name = definition.name().name().text();
        if (definition.orReplace() && database.catalog().schema(temporary).relation(name) instanceof View old) {
            database.master(temporary).remove(old.entry());
        } else if (!isFree(name, temporary, definition.ifNotExists())) {
            return;
        }
        add(ObjectKind.VIEW, name, stored("VIEW", definition.name(), sql), temporary);
    }

    private void createTrigger(Definition.CreateTrigger definition, String sql, boolean temporary) {
        String name = definition.name().name().text();
        Name table = definition.table().name();
        Name written = definition.table().schema();
        if (!temporary && written != null && Catalog.isTemp(written)) {
            throw EngineException.invalid("the trigger main." + name + " cannot be on a temporary table");
        }
        Relation on = database.catalog()
                .get(temporary ? definition.table() : new QualifiedName(Name.of(Catalog.MAIN), table));
        if (database.catalog().schema(temporary).trigger(name) != null) {
            if (definition.ifNotExists()) {
                return;
            }
            throw new EngineException(ErrorKind.ALREADY_EXISTS, "trigger " + name + " already exists");
        }
        if (database.catalog().schema(on.temporary()).relation(on.name()) == null) {
            throw EngineException.invalid("cannot create a trigger on the system table " + on.name());
        }
        if ((on instanceof View) != (definition.timing() == Definition.Timing.INSTEAD_OF)) {
            throw EngineException.invalid(
                    "cannot create " + definition.timing().name().replace('_', ' ') + " trigger on "
                            + on.entry().type() + ": " + on.name());
        }
        // Unqualified, a later temporary table of that name would take the trigger over.
        String text = temporary && !on.temporary() && written == null
                ? new TextEdits(sql).insert(table.start(), Catalog.MAIN + ".").apply()
                : sql;
        add(ObjectKind.TRIGGER, name, stored("TRIGGER", definition.name(), text), temporary);
    }

    private void add(ObjectKind kind, String name, String sql, boolean temporary) {
        if (!temporary) {
            Promotion.require(database, run, "the " + kind.name().toLowerCase(Locale.ROOT) + " " + name);
        }
        database.master(temporary).add(kind, name, sql, 0, 0);
        database.reloadSchema(temporary);
    }
}
