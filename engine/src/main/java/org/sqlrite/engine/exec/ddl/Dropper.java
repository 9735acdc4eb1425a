package org.sqlrite.engine.exec.ddl;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.Trees;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Entry;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.MasterTable;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.catalog.Suggestion;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.Trigger;
import org.sqlrite.engine.catalog.Unusable;
import org.sqlrite.engine.catalog.View;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.access.IndexTrees;
import org.sqlrite.engine.exec.operator.PlanCompiler;
import org.sqlrite.engine.exec.write.KeyLookup;
import org.sqlrite.engine.exec.write.WritableDatabase;
import org.sqlrite.engine.exec.write.WriteContext;
import org.sqlrite.engine.exec.write.WriteRunner;
import org.sqlrite.engine.plan.Planner;
import org.sqlrite.engine.plan.tree.Program;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Alteration;
import org.sqlrite.engine.sql.ast.Change;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.value.Value;

/** Runs DROP. */
final class Dropper {
    private final WritableDatabase database;
    private final StatementRun run;
    private final boolean temporary;

    Dropper(WritableDatabase database, StatementRun run, boolean temporary) {
        this.database = database;
        this.run = run;
        this.temporary = temporary;
    }

    void drop(Definition.Drop drop) {
        String name = drop.name().name().text();
        Schema schema = database.catalog().schema(temporary);
        boolean inReach = database.catalog().searchPath(drop.name()).contains(schema);
        Unusable unusable = inReach ? schema.unusable(drop.kind(), name) : null;
        if (unusable != null) {
            dropUnusable(unusable);
            return;
        }
        boolean found = inReach
                && switch (drop.kind()) {
                    case TABLE, VIEW -> dropRelation(drop, schema.relation(name));
                    case INDEX -> dropIndex(schema.tableOfIndex(name), name);
                    case TRIGGER -> dropTrigger(schema.trigger(name));
                };
        if (found) {
            database.reloadSchema(temporary);
        } else if (Identifiers.fold(name).startsWith("sqlite_") || Identifiers.same(name, MasterTable.NAME)) {
            throw EngineException.invalid(name + " may not be dropped");
        } else if (!drop.ifExists()) {
            boolean relation = drop.kind() == Definition.ObjectKind.TABLE || drop.kind() == Definition.ObjectKind.VIEW;
            Stream<String> known = schema.entries().stream()
                    .filter(entry -> entry.kind() == drop.kind())
                    .map(Entry::name);
            throw new EngineException(
                    relation ? ErrorKind.NO_SUCH_TABLE : ErrorKind.NO_SUCH_OBJECT,
                    "no such " + drop.kind().name().toLowerCase(Locale.ROOT) + ": " + name
                            + Suggestion.among(name, known));
        }
    }

    private void dropUnusable(Unusable unusable) {
        unusable.indexes().forEach(this::remove);
        if (unusable.entry().kind() == Definition.ObjectKind.INDEX) {
            remove(unusable.entry());
        } else {
            Trees.drop(database.store(temporary), unusable.entry().root());
            database.master(temporary).remove(unusable.entry());
        }
        database.reloadSchema(temporary);
    }

    private boolean dropTrigger(@Nullable Trigger trigger) {
        if (trigger != null) {
            database.master(trigger.temporary()).remove(trigger.entry());
            database.reloadSchema(trigger.temporary());
        }
        return trigger != null;
    }

    private boolean dropIndex(@Nullable Table table, String name) {
        if (name.startsWith(Index.AUTOMATIC)) {
            throw EngineException.invalid(
                    "index " + name + " belongs to a constraint; use ALTER TABLE ... DROP CONSTRAINT");
        }
        Optional<Entry> entry = Stream.ofNullable(table)
                .flatMap(each -> each.indexes().stream())
                .filter(index -> Identifiers.same(index.name(), name))
                .flatMap(index -> Stream.ofNullable(index.entry()))
                .min(Comparator.comparing(each -> !each.name().equals(name)));
        entry.ifPresent(this::remove);
        return entry.isPresent();
    }

    private boolean dropRelation(Definition.Drop drop, @Nullable Relation relation) {
        if (relation == null || relation.isHidden()) {
            return false;
        }
        if (relation.entry().kind() != drop.kind()) {
            throw EngineException.invalid("use DROP " + relation.entry().kind() + " to delete "
                    + relation.entry().type() + " " + relation.name());
        }
        database.catalog().triggers(relation).forEach(this::dropTrigger);
        if (drop.cascade()) {
            dropDependents(relation);
        }
        if (relation instanceof Table named) {
            Table table = database.catalog().current(named);
            deleteReferencedRows(table);
            table.indexes().stream().map(Index::entry).filter(Objects::nonNull).forEach(this::remove);
            if (table.keyIndex() != null) {
                remove(table.keyIndex());
            }
            Trees.drop(database.store(temporary), table.root());
        }
        database.master(temporary).remove(relation.entry());
        return true;
    }

    /** CASCADE, as in PostgreSQL: the views that read the relation go, and the foreign keys that refer to it. */
    private void dropDependents(Relation relation) {
        for (View view : Dependents.viewsOf(relation, database.environment())) {
            database.catalog().triggers(view).forEach(this::dropTrigger);
            database.master(view.temporary()).remove(view.entry());
            database.reloadSchema(view.temporary());
        }
        while (relation instanceof Table table && !othersReferencing(table).isEmpty()) {
            Catalog.Reference reference = othersReferencing(table).get(0);
            new TableAlterer(new SchemaEditor(database, run), database, run, reference.child())
                    .apply(new Alteration.DropConstraint(Name.of(reference.key().name()), false), "");
        }
    }

    private List<Catalog.Reference> othersReferencing(Table table) {
        return database.catalog().referencesTo(table).stream()
                .filter(reference -> !Catalog.isSame(reference.child(), table))
                .toList();
    }

    /** As in SQLite, the rows of a parent table are deleted first, so that its foreign keys act or object. */
    private void deleteReferencedRows(Table table) {
        if (database.enforcesForeignKeys() && !othersReferencing(table).isEmpty()) {
            Change delete =
                    new Change.Delete(List.of(), KeyLookup.named(table), null, List.of(), List.of(), null, null);
            WriteContext context = new WriteContext(database, run);
            try {
                Program program = Planner.plan(delete, database.environment()).program();
                WriteRunner.of(context, PlanCompiler.newProgram(run), (Program.Write) program)
                        .run(Value.array(0), null);
                context.finish();
            } finally {
                context.end();
            }
        }
    }

    private void remove(Entry index) {
        IndexTrees.drop(database.store(temporary), index);
        database.master(temporary).remove(index);
    }
}
