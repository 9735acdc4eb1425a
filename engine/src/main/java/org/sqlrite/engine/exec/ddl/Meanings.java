package org.sqlrite.engine.exec.ddl;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Entry;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.plan.bind.References;
import org.sqlrite.engine.plan.tree.Environment;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.sql.ast.Definition.ObjectKind;

/**
 * What the names in a schema's definitions mean, taken before a table is altered and compared afterwards. A view that
 * still resolves may no longer say the same: a new column can capture an outer query's name, or join a NATURAL join.
 */
final class Meanings {
    private final Table table;
    private final Map<Key, List<Step>> before = new HashMap<>();

    /** One name's resolution; see {@link References#meaning}. */
    record Step(String how, Field.@Nullable Origin origin) {}

    private record Key(boolean temporary, long catalogRow) {}

    Meanings(Environment environment, Table table) {
        this.table = table;
        forEachDefinition(environment, table, (entry, temporary) -> {
            try {
                before.put(
                        new Key(temporary, entry.rowid()),
                        new Dependents(environment, table, null).stepsOf(entry, temporary));
            } catch (EngineException alreadyBroken) {
                before.remove(new Key(temporary, entry.rowid()));
            }
        });
    }

    /** Visits what can name the table's columns: views, triggers, the table itself and its indexes. */
    private static void forEachDefinition(Environment environment, Table table, BiConsumer<Entry, Boolean> action) {
        for (boolean temporary : List.of(false, true)) {
            for (Entry entry : environment.catalog().schema(temporary).viewsAndTriggers()) {
                action.accept(entry, temporary);
            }
        }
        action.accept(table.entry(), table.temporary());
        for (Index index : table.indexes()) {
            if (index.key() == null && index.entry() != null) {
                action.accept(index.entry(), table.temporary());
            }
        }
    }

    /**
     * Throws if a definition that was sound no longer resolves, or means something else.
     *
     * @param altered the table as it is now
     * @param moved for each of its old columns, the new position; -1 if it is gone
     */
    void requireUnchanged(Environment environment, Table altered, IntUnaryOperator moved) {
        forEachDefinition(environment, altered, (entry, temporary) -> {
            List<Step> old = before.get(new Key(temporary, entry.rowid()));
            if (old == null) {
                return;
            }
            String object = entry.type() + " " + entry.name();
            List<Step> steps;
            try {
                steps = new Dependents(environment, altered, null).stepsOf(entry, temporary);
            } catch (EngineException error) {
                throw EngineException.invalid(
                        "error in " + object + " after altering " + table.name() + ": " + error.getMessage());
            }
            List<String> was = describe(old, moved);
            List<String> is = describe(steps, IntUnaryOperator.identity());
            // The table itself gains or loses constraints, but those that it keeps must stay as they were.
            boolean kept = entry.kind() == ObjectKind.TABLE ? isWithin(was, is) || isWithin(is, was) : was.equals(is);
            if (!kept) {
                throw EngineException.invalid(
                        "cannot alter " + table.name() + ": that would change what a name means in " + object
                                + "; qualify its names, or drop it first");
            }
        });
    }

    private List<String> describe(List<Step> steps, IntUnaryOperator moved) {
        List<String> described = new ArrayList<>();
        for (Step step : steps) {
            Field.Origin origin = step.origin();
            if (origin == null) {
                described.add(step.how());
                continue;
            }
            Table owner = origin.table();
            boolean ours = owner.temporary() == table.temporary()
                    && owner.entry().rowid() == table.entry().rowid();
            boolean rowid = origin.column() == owner.columns().size();
            described.add(
                    step.how() + " " + owner.temporary() + " " + owner.entry().rowid() + " "
                            + (rowid ? "rowid" : ours ? moved.applyAsInt(origin.column()) : origin.column()));
        }
        return described;
    }

    private static boolean isWithin(List<String> part, List<String> whole) {
        List<String> rest = new ArrayList<>(whole);
        return part.stream().allMatch(rest::remove);
    }
}
