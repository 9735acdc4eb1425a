package org.sqlrite.engine.exec.write;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.exec.operator.PlanCompiler;
import org.sqlrite.engine.lock.LockMode;
import org.sqlrite.engine.plan.tree.Program;
import org.sqlrite.engine.plan.tree.Target;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.OnConflict;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** Writes a row of a table, in SQLite's order: BEFORE triggers, constraints, the row, foreign keys, AFTER triggers. */
final class TableWriter extends RowWriter {
    private final Job job;
    private final Table table;
    private final int width;
    /** The register in which a statement gives the rowid: the INTEGER PRIMARY KEY, or the rowid itself. */
    private final int keyColumn;

    private final int[] assigned;
    /** The columns that may differ between the old row and the new. */
    private final BitSet changed = new BitSet();

    private final int[] kept;
    private final RowRules rules;
    private final StoredRows stored;
    private final UniqueConflicts conflicts;
    private final ForeignKeys foreignKeys;
    private final List<Runnable> upserts = new ArrayList<>();
    private final List<TableWriter> nested = new ArrayList<>();
    private @Nullable TableWriter replacer;
    /** Whether nothing that the statement does after storing the row can refuse it. */
    private boolean insertsLast;

    TableWriter(WriteContext context, CompiledProgram compiled, Job job, Runnable written) {
        super(context, compiled, job, written);
        this.job = job;
        Target target = job.target();
        table = (Table) target.relation();
        width = newRow.width();
        keyColumn = table.layout().rowidColumn() >= 0 ? table.layout().rowidColumn() : width;
        if (job.event() == Definition.Event.UPDATE) {
            job.assigned().forEach(changed::set);
            changed.set(width, changed.get(keyColumn));
        } else {
            changed.set(0, width + 1);
        }
        assigned = changed.stream()
                .filter(column -> column < width || column == keyColumn)
                .toArray();
        RowRules.addGenerated(target, changed);
        kept = IntStream.rangeClosed(0, width)
                .filter(column -> !changed.get(column))
                .toArray();
        rules = new RowRules(context, compiled, target, changed);
        stored = new StoredRows(context, compiled, target, changed);
        conflicts = new UniqueConflicts(context, table, stored, newRow, job.onConflict(), job.upserts(), this::replace);
        foreignKeys = new ForeignKeys(context, table, oldRow, newRow, changed);
        job.upserts().forEach(upsert -> upserts.add(compile(upsert, compiled)));
    }

    @Override
    void open() {
        stored.open();
        for (int i = 0; i < nested.size(); i++) {
            nested.get(i).open();
        }
    }

    void endStatementWithInsert() {
        insertsLast = after.isEmpty() && stored.takesAnyKey() && !foreignKeys.refersToItself();
    }

    @Override
    boolean load(Row identity) {
        return load(identity.get(0).integer());
    }

    boolean load(long rowid) {
        stored.lock(rowid, job.event() == Definition.Event.DELETE ? LockMode.EXCLUSIVE : LockMode.UPDATE);
        return stored.load(rowid);
    }

    @Override
    void insert() {
        convertAssigned();
        Value key = newRow.register(keyColumn);
        boolean given = !key.isNull();
        if (!before.isEmpty()) {
            setRowid(given ? key.integer() : -1);
            rules.generate();
            if (!before.fire()) {
                return;
            }
        }
        Rowids rowids = context.database.rowids();
        long rowid = given ? key.integer() : rowids.next(table);
        setRowid(rowid);
        rules.generate();
        if (!rules.accept(job.onConflict())) {
            return;
        }
        UniqueConflicts.Verdict verdict = conflicts.settle(rowid > rowids.highest(table), null, false);
        if (verdict == UniqueConflicts.Verdict.REPLACED
                && requireNonNull(replacer).hasSideEffects()) {
            conflicts.settle(false, null, true);
        }
        switch (verdict) {
            case WRITE, REPLACED -> {
                if (insertsLast) {
                    foreignKeys.inserted();
                }
                stored.insert(insertsLast && context.immediate.isEmpty());
                context.database.counters().lastInsertRowid = rowid;
                context.database.counters().inserts++;
                if (!insertsLast) {
                    foreignKeys.inserted();
                }
                written.run();
                after.fire();
            }
            case UPSERT -> upserts.get(conflicts.upsert()).run();
            case SKIP -> {}
        }
    }

    @Override
    void update() {
        convertAssigned();
        long rowid = oldRow.rowid().integer();
        completeFromOld();
        if (!before.isEmpty()) {
            if (!before.fire() || !stored.load(rowid)) {
                return;
            }
            completeFromOld();
        }
        boolean staysPut = newRow.rowid().integer() == rowid;
        UniqueConflicts.Verdict verdict = rules.accept(job.onConflict())
                ? conflicts.settle(staysPut, oldRow.rowid(), false)
                : UniqueConflicts.Verdict.SKIP;
        if (verdict == UniqueConflicts.Verdict.REPLACED
                && requireNonNull(replacer).hasSideEffects()) {
            // Deleting the rows that it replaces may have changed this one, or deleted it.
            boolean fit = reload(rowid) && rules.accept(job.onConflict());
            verdict = fit ? conflicts.settle(staysPut, oldRow.rowid(), true) : UniqueConflicts.Verdict.SKIP;
        }
        if (verdict == UniqueConflicts.Verdict.SKIP) {
            return;
        }
        stored.update();
        foreignKeys.updated();
        written.run();
        after.fire();
    }

    @Override
    void delete() {
        if (before.isEmpty() || (before.fire() && stored.load(oldRow.rowid().integer()))) {
            stored.delete();
            foreignKeys.deleted();
            written.run();
            after.fire();
        }
    }

    /** Deletes all rows at once and says how many, or returns -1 if each must be deleted by itself. */
    long clear() {
        return hasSideEffects() ? -1 : stored.clear();
    }

    private boolean hasSideEffects() {
        return !before.isEmpty() || !after.isEmpty() || foreignKeys.isReferenced();
    }

    private void convertAssigned() {
        for (int column : assigned) {
            rules.convert(column);
        }
    }

    private void setRowid(long rowid) {
        newRow.register(keyColumn).setLong(rowid);
        newRow.rowid().setLong(rowid);
    }

    private boolean reload(long rowid) {
        boolean present = stored.load(rowid);
        if (present) {
            completeFromOld();
        }
        return present;
    }

    private void completeFromOld() {
        for (int column : kept) {
            newRow.register(column).set(oldRow.get(column));
        }
        if (changed.get(width)) {
            Value key = newRow.register(keyColumn);
            if (key.isNull()) {
                throw new EngineException(
                        ErrorKind.NOT_NULL,
                        "NOT NULL constraint failed: " + table.name() + "."
                                + job.target().columnName(keyColumn));
            }
            setRowid(key.integer());
        }
        rules.generate();
    }

    /** Deletes a row that the new one replaces. As in SQLite, that fires triggers only if they may be recursive. */
    private void replace(long rowid) {
        if (replacer == null) {
            boolean fires = context.database.allowsRecursiveTriggers();
            Job deletion = new Job(job.target(), Definition.Event.DELETE, List.of(), null, List.of(), fires);
            replacer = new TableWriter(context, PlanCompiler.newProgram(context.run), deletion, () -> {});
            replacer.open();
            nested.add(replacer);
        }
        if (job.event() == Definition.Event.INSERT && replacer.hasSideEffects()) {
            // A row that a trigger inserts must not be given the new row's rowid.
            context.database.rowids().reserve(table, newRow.rowid().integer());
        }
        if (replacer.load(rowid)) {
            replacer.delete();
        }
    }

    /** The update of an ON CONFLICT clause. It has the same old and new rows as the insert that it takes over from. */
    private Runnable compile(Program.Upsert upsert, CompiledProgram compiled) {
        if (upsert.set().columns().isEmpty()) {
            return () -> {};
        }
        Job update = new Job(
                job.target(), Definition.Event.UPDATE, upsert.set().columns(), OnConflict.ABORT, List.of(), true);
        TableWriter updater = new TableWriter(context, compiled, update, written);
        nested.add(updater);
        Row excluded = compiled.row(upsert.excluded());
        Eval where = upsert.where() == null ? null : compiled.compile(upsert.where());
        Assigner set = new Assigner(compiled, upsert.set(), newRow);
        return () -> {
            for (int column = 0; column <= width; column++) {
                excluded.register(column).copyFrom(newRow.register(column));
            }
            if (updater.load(conflicts.other()) && (where == null || where.test())) {
                set.assign();
                updater.update();
            }
        };
    }
}
