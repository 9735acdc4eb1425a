package org.sqlrite.engine.admin;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.TableDefinition;
import org.sqlrite.engine.catalog.Trigger;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.txn.ConnectionView;

/** The tables that a statement of DDL waits for, and keeps other writers out of until its transaction ends. */
final class DefinitionLocks {
    private final ConnectionView view;
    private final @Nullable Table table;

    /** Locks the table that the statement changes. One that it creates, no other transaction can know. */
    DefinitionLocks(ConnectionView view, Definition definition) {
        this.view = view;
        table = changedBy(definition, view.catalog());
        if (table != null && view.isChangingSchema()) {
            view.lockTable(table);
        }
    }

    private static @Nullable Table changedBy(Definition definition, Catalog catalog) {
        Relation changed = null;
        if (definition instanceof Definition.AlterTable alter) {
            changed = catalog.find(alter.table());
        } else if (definition instanceof Definition.CreateIndex index) {
            changed = catalog.find(new QualifiedName(index.name().schema(), index.table()));
        } else if (definition instanceof Definition.CreateTrigger trigger && !trigger.temporary()) {
            changed = catalog.find(trigger.table());
        } else if (definition instanceof Definition.Drop drop) {
            String name = drop.name().name().text();
            Trigger trigger = catalog.main().trigger(name);
            changed = switch (drop.kind()) {
                case TABLE -> catalog.find(drop.name());
                case INDEX -> catalog.main().tableOfIndex(name);
                case TRIGGER ->
                    trigger == null
                            ? null
                            : catalog.main()
                                    .relation(
                                            trigger.definition().table().name().text());
                case VIEW -> null;
            };
        }
        return changed instanceof Table stored ? stored : null;
    }

    /** A foreign key that was added has been checked against its parent's rows, which must therefore stay. */
    void lockNewParents() {
        Schema schema = view.catalog().main();
        if (table != null
                && !table.temporary()
                && schema.relation(table.name()) instanceof Table altered
                && altered.layout().foreignKeys().size()
                        > table.layout().foreignKeys().size()) {
            for (TableDefinition.ForeignKey key : altered.layout().foreignKeys()) {
                if (schema.relation(key.parent()) instanceof Table parent) {
                    view.lockTable(parent);
                }
            }
        }
    }
}
