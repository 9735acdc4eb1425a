package org.sqlrite.engine.catalog;

import java.util.HashMap;
import java.util.Map;
import org.sqlrite.engine.sql.Identifiers;

/**
 * How a file in formats 4 to 6 writes the names of one table. Quotes are part of a name to the Rust engine, so a name
 * keeps the spelling that it was stored with.
 *
 * @param tables the table's spelling, by its name
 * @param columns by name
 * @param indexes by the rowid of the catalog row
 */
public record Spelling(Map<String, String> tables, Map<String, String> columns, Map<Long, String> indexes) {
    /** Quotes exactly the names that need them. */
    public static final Spelling CANONICAL = new Spelling(Map.of(), Map.of(), Map.of());

    /** Quotes none of the table's names. */
    static Spelling bare(TableDefinition table) {
        Map<String, String> columns = new HashMap<>();
        table.columns().forEach(column -> columns.put(column.name(), column.name()));
        return new Spelling(Map.of(table.name(), table.name()), columns, Map.of());
    }

    public String table(TableDefinition table) {
        return tables.getOrDefault(table.name(), Identifiers.quote(table.name()));
    }

    public String column(TableDefinition table, int position) {
        String name = table.columns().get(position).name();
        return columns.getOrDefault(name, Identifiers.quote(name));
    }

    /** The Rust engine knows the index of a key by a name that it makes from the other two. */
    public String index(TableDefinition table, Index index) {
        if (index.key() != null && tables.containsKey(table.name())) {
            return table(table).equals(table.name())
                    ? index.name()
                    : Index.AUTOMATIC + table(table) + "_"
                            + column(table, index.columns().get(0));
        }
        String stored = index.entry() == null ? null : indexes.get(index.entry().rowid());
        return stored != null ? stored : Identifiers.quote(index.name());
    }
}
