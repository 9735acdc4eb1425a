package org.sqlrite.engine.catalog;

import org.sqlrite.engine.sql.ast.Definition;

/** A stored trigger. */
public record Trigger(Entry entry, Definition.CreateTrigger definition, boolean temporary) {
    public String name() {
        return definition.name().name().text();
    }

    /** The name of its table or view. */
    public String table() {
        return definition.table().name().text();
    }
}
