package org.sqlrite.engine.catalog;

import java.util.List;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.sql.Identifiers;

/**
 * A table or an index whose definition, or whose table's or sibling's, this engine cannot use. Its pages are kept as
 * they are until it is dropped.
 *
 * @param indexes for a table, the rows of its indexes
 * @param damaged whether the text is more than odd: the Rust engine would not have written it
 */
public record Unusable(String name, Entry entry, List<Entry> indexes, String reason, boolean damaged) {
    /** What to tell a statement that names it. */
    public EngineException refusal() {
        String message = entry.type() + " " + name + " cannot be used: " + reason + "; DROP " + entry.kind() + " "
                + Identifiers.quote(name) + " removes it";
        return damaged
                ? EngineException.corrupt(entry.root(), message)
                : new EngineException(ErrorKind.UNSUPPORTED, message);
    }
}
