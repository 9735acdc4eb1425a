package org.sqlrite.engine.catalog;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.Value;

/** What fits the plain form of a definition, and yet keeps the Rust engine from opening the file. */
public final class RustRefusals {
    /** Its parser takes these for the start of an expression where an index names its column. */
    private static final Set<String> EXPRESSIONS = Set.of(
            "current_date",
            "current_time",
            "current_timestamp",
            "exists",
            "false",
            "interval",
            "localtime",
            "localtimestamp",
            "null",
            "trim",
            "true");

    private RustRefusals() {}

    /** Every refusal of the table and its indexes. */
    public static List<String> of(Table table, Spelling spelling) {
        List<String> found = of(table.layout(), spelling);
        for (Index index : table.indexes()) {
            String refusal = index.key() == null ? of(table.layout(), index, spelling) : null;
            if (refusal != null) {
                found.add(refusal);
            }
        }
        return found;
    }

    /** Every refusal of the table's own text. That engine indexes each key that it can, an integer primary key too. */
    static List<String> of(TableDefinition table, Spelling spelling) {
        List<String> found = new ArrayList<>();
        for (Column column : table.columns()) {
            Value json = column.type().kind() == SqlType.JSON ? PlainSql.storedDefault(column) : null;
            if (json != null && !json.isNull() && !StrictJson.accepts(json.asText())) {
                found.add("the default of column " + column.name() + ", which is not strict JSON");
            }
        }
        for (TableDefinition.Key key : table.keys()) {
            if (PlainSql.obstacle(table, key.terms()) != null) {
                continue;
            }
            String column = spelling.column(table, key.columns().get(0));
            if (!isIndexable(column)) {
                found.add("a key on a column named " + column);
            } else if (spelling.table(table).chars().anyMatch(RustText::isQuote)) {
                found.add("a key on the table " + spelling.table(table) + ", whose name has quotes");
            }
        }
        return found;
    }

    /** The refusal of the index, or null. */
    public static @Nullable String of(TableDefinition table, Index index, Spelling spelling) {
        int position = index.terms().get(0).column();
        if (position >= 0 && !isIndexable(spelling.column(table, position))) {
            return "an index on a column named " + spelling.column(table, position);
        }
        return Identifiers.same(spelling.index(table, index), "concurrently") ? "an index named " + index.name() : null;
    }

    /** It looks the column up without the quotes that it stored. */
    private static boolean isIndexable(String spelling) {
        return !RustText.isQuoted(spelling) && !EXPRESSIONS.contains(Identifiers.fold(spelling));
    }
}
