package org.sqlrite.engine.plan;

import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.sql.Name;

/** Told of each name in a definition's text that means a table or one of its columns, so that it can be renamed. */
public interface References {
    void relation(Name name, Relation relation);

    void column(Name name, Relation relation);
}
