package org.sqlrite.engine.plan.bind;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.sql.ast.Name;

/** Told what each name in a definition's text means, so that it can be renamed and its meaning compared afterwards. */
public interface References {
    void relation(Name name, Relation relation);

    void column(Name name, Relation relation);

    /** A double-quoted name that means nothing, and so is a string. */
    void string(Name name);

    /** The string was also the name of a result's column. */
    void namesOutput(Name name);

    /**
     * One step of binding: two texts that give the same steps mean the same.
     *
     * @param how where the name was found
     * @param origin the stored column that it stands for, if any
     */
    void meaning(String how, Field.@Nullable Origin origin);
}
