package org.sqlrite.engine.exec.write;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.TableDefinition;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.ConstraintViolation;
import org.sqlrite.engine.exec.access.IndexKey;
import org.sqlrite.engine.exec.access.TableRows;
import org.sqlrite.engine.index.OrderedIndex;
import org.sqlrite.engine.lock.LockMode;
import org.sqlrite.engine.plan.tree.Program;
import org.sqlrite.engine.sql.ast.OnConflict;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** Finds the stored rows that share a unique key with the new row, and does what each constraint says. */
final class UniqueConflicts {
    private final WriteContext context;
    private final Table table;
    private final StoredRows stored;
    private final Row newRow;
    private final List<Unique> uniques = new ArrayList<>();
    private final LongConsumer replace;
    private long other;
    private int upsert;
    private int replacing;

    /** What is to become of the new row. */
    enum Verdict {
        WRITE,
        /** Rows were deleted for it, and their triggers and cascades may have made new conflicts. */
        REPLACED,
        SKIP,
        UPSERT
    }

    /**
     * A unique key: an index, or the rowid if that is null.
     *
     * @param upsert the ON CONFLICT clause that handles it, or -1
     */
    private record Unique(StoredRows.@Nullable Maintained index, OnConflict policy, int upsert) {}

    /** {@code replace} deletes the row with a given rowid. */
    UniqueConflicts(
            WriteContext context,
            Table table,
            StoredRows stored,
            Row newRow,
            @Nullable OnConflict override,
            List<Program.Upsert> upserts,
            LongConsumer replace) {
        this.context = context;
        this.table = table;
        this.stored = stored;
        this.newRow = newRow;
        this.replace = replace;
        TableDefinition.Key primary =
                table.layout().rowidColumn() >= 0 ? table.layout().primaryKey() : null;
        uniques.add(new Unique(null, policy(override, primary), handler(upserts, null)));
        for (StoredRows.Maintained each : stored.indexes()) {
            if (each.index().unique() && each.affected()) {
                uniques.add(1, new Unique(each, policy(override, each.index().key()), handler(upserts, each.index())));
            }
        }
        // Named conflicts come first, and REPLACE last, so that no row is deleted for a row that is then refused.
        uniques.sort(Comparator.comparingInt(unique ->
                unique.upsert >= 0 ? unique.upsert : upserts.size() + (unique.policy == OnConflict.REPLACE ? 1 : 0)));
    }

    private static OnConflict policy(@Nullable OnConflict override, TableDefinition.@Nullable Key key) {
        return override != null
                ? override
                : key != null && key.onConflict() != null ? key.onConflict() : OnConflict.ABORT;
    }

    private static int handler(List<Program.Upsert> upserts, @Nullable Index index) {
        return IntStream.range(0, upserts.size())
                .filter(i -> upserts.get(i).any() || upserts.get(i).index() == index)
                .findFirst()
                .orElse(-1);
    }

    /**
     * Settles every conflict of the new row.
     *
     * @param rowidIsFree whether it is known that no other row has the new row's rowid
     * @param self the register with the rowid of the row being updated, which is no conflict; null for an insert
     * @param again whether this is the look after {@link Verdict#REPLACED}, when any conflict is an error
     */
    Verdict settle(boolean rowidIsFree, @Nullable Value self, boolean again) {
        boolean replaced = false;
        for (int i = 0; i < uniques.size(); i++) {
            Unique unique = uniques.get(i);
            boolean found = unique.index == null ? !rowidIsFree && findRowid() : findKey(unique, unique.index);
            if (!found || (self != null && self.integer() == other)) {
                continue;
            }
            stored.awaitRival(other, unique.index);
            if (again) {
                throw violation(unique, OnConflict.ABORT);
            } else if (unique.upsert >= 0) {
                upsert = unique.upsert;
                return Verdict.UPSERT;
            } else if (unique.policy == OnConflict.IGNORE) {
                return Verdict.SKIP;
            } else if (unique.policy != OnConflict.REPLACE) {
                throw violation(unique, unique.policy);
            }
            replacing = i;
            replace.accept(other);
            replaced = true;
        }
        return replaced ? Verdict.REPLACED : Verdict.WRITE;
    }

    /** The error for the conflict over which a row is being replaced. */
    EngineException lastViolation() {
        return violation(uniques.get(replacing), OnConflict.ABORT);
    }

    /** After {@link Verdict#UPSERT}: the rowid of the existing row. */
    long other() {
        return other;
    }

    /** After {@link Verdict#UPSERT}: the position of the clause that applies. */
    int upsert() {
        return upsert;
    }

    private boolean findRowid() {
        other = newRow.rowid().integer();
        return stored.exists(other);
    }

    /** Locks the key if it is free. Where a duplicate would be no error, the statement relies on there being none. */
    private boolean findKey(Unique unique, StoredRows.Maintained index) {
        IndexKey key = index.newKey();
        if (!key.compute() || key.hasNull()) {
            return false;
        }
        boolean found = search(index, key);
        if (!found) {
            boolean relied = context.insertsIfAbsent
                    || unique.upsert >= 0
                    || unique.policy == OnConflict.IGNORE
                    || unique.policy == OnConflict.REPLACE;
            stored.lockKey(index.index(), key, relied ? LockMode.EXCLUSIVE : LockMode.CLAIM);
        }
        return found;
    }

    private boolean search(StoredRows.Maintained index, IndexKey key) {
        if (index.editor() instanceof OrderedIndex ordered) {
            boolean found = ordered.find(key.values());
            other = ordered.found();
            return found;
        }
        TableRows rows = new TableRows(context.run, table);
        int column = index.index().terms().get(0).column();
        while (rows.next()) {
            if (Collation.BINARY.compare(rows.row().get(column), key.values()[0]) == 0) {
                other = rows.row().rowid().integer();
                return true;
            }
        }
        return false;
    }

    private EngineException violation(Unique unique, OnConflict how) {
        if (unique.index != null) {
            EngineException duplicate = unique.index.newKey().duplicate(table);
            return new ConstraintViolation(how, duplicate.kind(), String.valueOf(duplicate.getMessage()));
        }
        int alias = table.layout().rowidColumn();
        String column = alias < 0 ? "rowid" : table.columns().get(alias).name();
        return new ConstraintViolation(
                how,
                ErrorKind.PRIMARY_KEY,
                "UNIQUE constraint failed: " + table.name() + "." + column + " (" + other + ")");
    }
}
