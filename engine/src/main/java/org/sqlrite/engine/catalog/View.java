package org.sqlrite.engine.catalog;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.parser.CommentReader;

/** A stored query. It is resolved each time it is used, so what it reads need not exist before. */
public record View(Entry entry, Definition.CreateView definition, boolean temporary) implements Relation {
    @Override
    public String name() {
        return definition.name().name().text();
    }

    @Override
    public @Nullable String remarks() {
        return CommentReader.after(definition.name().name(), entry.sql()).text();
    }
}
