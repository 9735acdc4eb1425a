package org.sqlrite.engine.exec.scan;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.KeyCursor;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.access.RowidProbe;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.KeyField;
import org.sqlrite.engine.value.KeyReader;
import org.sqlrite.engine.value.Keys;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.Value;

/** The rows in one range of an ordered index, which is always the keys from {@code from} up to but not including {@code to}. */
public final class IndexScan extends Operator {
    private static final Value NULL = new Value();

    private final StatementRun run;
    private final Plan.IndexScan plan;
    private final KeyField[] fields;
    private final Eval[] matches;
    private final @Nullable Eval low;
    private final @Nullable Eval high;
    private final KeyCursor cursor = new KeyCursor();
    private final RowidProbe table;
    private final Row row;
    /** For a covering scan, the register that each field fills, or null to step over it. */
    private final @Nullable Value[] registers;

    private final SqlType[] types;
    private final ByteBuilder from = new ByteBuilder();
    private final ByteBuilder to = new ByteBuilder();
    private final boolean reverse;
    /** Whether the matches pin down a unique key, so that one row ends the scan. */
    private final boolean single;

    private boolean started;
    private boolean finished;

    public IndexScan(CompiledProgram compiled, Plan.IndexScan plan) {
        this.run = compiled.run();
        this.plan = plan;
        fields = plan.index().fields().toArray(KeyField[]::new);
        matches =
                compiled.compile(plan.matches().stream().map(Plan.Match::value).toList());
        low = plan.low() == null ? null : compiled.compile(plan.low().value());
        high = plan.high() == null ? null : compiled.compile(plan.high().value());
        table = new RowidProbe(compiled, plan.table());
        row = compiled.row(plan.source());
        reverse = plan.reverse();
        single = plan.index().isSurelyUnique()
                && matches.length == fields.length
                && plan.matches().stream().noneMatch(Plan.Match::nullMatches);
        registers = new Value[fields.length];
        types = new SqlType[fields.length];
        for (int i = 0; i < fields.length; i++) {
            int column = plan.index().terms().get(i).column();
            types[i] = column < 0
                    ? SqlType.ANY
                    : plan.table().columns().get(column).type().kind();
            registers[i] = KeyReader.canRead(types[i], fields[i].collation()) ? row.register(column) : null;
        }
    }

    @Override
    public void open() {
        started = false;
        finished = false;
        from.clear();
        for (int i = 0; i < matches.length; i++) {
            Value value = matches[i].get();
            finished |= value.isNull() && !plan.matches().get(i).nullMatches();
            Keys.write(value, fields[i], from);
        }
        to.clear().put(from.array(), 0, from.length());
        if (low == null && high == null && !plan.skipNulls()) {
            to.put(Keys.ABOVE_ALL);
            return;
        }
        Value lowest = low == null ? NULL : low.get();
        Value highest = high == null ? null : high.get();
        finished |= (low != null && lowest.isNull()) || (highest != null && highest.isNull());
        boolean withLowest = plan.low() != null && plan.low().inclusive();
        boolean withHighest = plan.high() == null || plan.high().inclusive();
        if (fields[matches.length].descending()) {
            end(from, highest, highest != null && !withHighest);
            end(to, lowest, withLowest);
        } else {
            end(from, lowest, !withLowest);
            end(to, highest, withHighest);
        }
    }

    /** Extends a key to just before, or just past, every key that goes on with the value. */
    private void end(ByteBuilder key, @Nullable Value value, boolean past) {
        if (value != null) {
            Keys.write(value, fields[matches.length], key);
        }
        if (past) {
            key.put(Keys.ABOVE_ALL);
        }
    }

    @Override
    public boolean next() {
        if (finished || !move()) {
            return false;
        }
        byte[] key = cursor.keyBuffer();
        int start = cursor.keyOffset();
        int end = start + cursor.keyLength();
        ByteBuilder limit = reverse ? from : to;
        int order = Arrays.compareUnsigned(key, start, end, limit.array(), 0, limit.length());
        if (reverse ? order < 0 : order >= 0) {
            return false;
        }
        run.tick();
        finished = single;
        long rowid;
        try {
            rowid = Keys.rowid(key, end);
            if (plan.covering()) {
                readKey(key, start, rowid);
                return true;
            }
        } catch (IndexOutOfBoundsException damaged) {
            throw EngineException.corrupt(cursor.page(), "index " + plan.index().name() + " has a malformed key");
        }
        if (!table.load(rowid, row)) {
            throw EngineException.corrupt(
                    cursor.page(), "index " + plan.index().name() + " names the missing row " + rowid);
        }
        return true;
    }

    private boolean move() {
        if (started) {
            return reverse ? cursor.previous() : cursor.next();
        }
        started = true;
        run.open(cursor, plan.table(), plan.index());
        return reverse ? cursor.seekBelow(to.array(), to.length()) : cursor.seekAtLeast(from.array(), from.length());
    }

    private void readKey(byte[] key, int start, long rowid) {
        row.direct();
        row.rowid().setLong(rowid);
        int at = start;
        for (int i = 0; i < fields.length; i++) {
            Value register = registers[i];
            at = register == null
                    ? KeyReader.skip(key, at, fields[i])
                    : KeyReader.read(key, at, fields[i], types[i], register);
        }
    }
}
