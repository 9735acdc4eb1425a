package org.sqlrite.engine.exec.scan;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.KeyCursor;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.Snapshot;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.ByteWords;
import org.sqlrite.engine.value.KeyField;
import org.sqlrite.engine.value.KeyReader;
import org.sqlrite.engine.value.Keys;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.Value;

/** The entries in one range of an ordered index, which is always the keys from {@code from} up to but not including {@code to}. */
public final class IndexRange {
    private static final Value NULL = new Value();

    private final StatementRun run;
    private final Plan.IndexScan plan;
    private final KeyField[] fields;
    private final SqlType[] types;
    private final KeyCursor cursor = new KeyCursor();
    private final ByteBuilder from = new ByteBuilder();
    private final ByteBuilder to = new ByteBuilder();
    private final boolean reverse;
    private final boolean single;

    /** The pages that the cursor is open on, if they cannot change, so that it may go on from where it is. */
    private @Nullable PageSource settled;

    private boolean started;
    private boolean finished;
    private long rowid;

    public IndexRange(StatementRun run, Plan.IndexScan plan) {
        this.run = run;
        this.plan = plan;
        fields = plan.index().fields().toArray(KeyField[]::new);
        types = new SqlType[fields.length];
        Arrays.setAll(types, field -> typeOf(plan, field));
        reverse = plan.reverse();
        single = isSingle(plan);
    }

    /** Whether the matches pin down a unique key, so that one entry ends the range. */
    public static boolean isSingle(Plan.IndexScan plan) {
        boolean single = plan.index().isSurelyUnique()
                && plan.matches().size() == plan.index().terms().size();
        for (int i = 0; single && i < plan.matches().size(); i++) {
            single = !plan.matches().get(i).nullMatches();
        }
        return single;
    }

    /** The column whose value can be read back from that field of a key, or -1. */
    public static int columnIn(Plan.IndexScan plan, int field) {
        Index.Term term = plan.index().terms().get(field);
        return KeyReader.canRead(typeOf(plan, field), term.field().collation()) ? term.column() : -1;
    }

    private static SqlType typeOf(Plan.IndexScan plan, int field) {
        int column = plan.index().terms().get(field).column();
        return column < 0
                ? SqlType.ANY
                : plan.table().columns().get(column).type().kind();
    }

    /** Starts on the range for the values of the plan's matches and bounds. */
    public void open(Value[] matches, @Nullable Value low, @Nullable Value high) {
        started = false;
        finished = false;
        from.clear();
        for (int i = 0; i < matches.length; i++) {
            finished |= matches[i].isNull() && !plan.matches().get(i).nullMatches();
            Keys.write(matches[i], fields[i], from);
        }
        to.clear().put(from.array(), 0, from.length());
        if (low == null && high == null && !plan.skipNulls()) {
            to.put(Keys.ABOVE_ALL);
            return;
        }
        Value lowest = low == null ? NULL : low;
        finished |= (low != null && low.isNull()) || (high != null && high.isNull());
        if (matches.length == fields.length) {
            appendRowid(from, low);
            appendRowid(to, high);
            to.put(Keys.ABOVE_ALL);
            return;
        }
        boolean withLowest = plan.low() != null && plan.low().inclusive();
        boolean withHighest = plan.high() == null || plan.high().inclusive();
        KeyField field = fields[matches.length];
        if (field.descending()) {
            end(from, field, high, high != null && !withHighest);
            end(to, field, lowest, withLowest);
        } else {
            end(from, field, lowest, !withLowest);
            end(to, field, high, withHighest);
        }
    }

    /** A bound that is no integer leaves its end of the range open. */
    private static void appendRowid(ByteBuilder key, @Nullable Value bound) {
        if (bound != null && bound.kind() == Value.INTEGER) {
            Keys.writeRowid(bound.integer(), key);
        }
    }

    /** Extends a key to just before, or just past, every key that goes on with the value. */
    private static void end(ByteBuilder key, KeyField field, @Nullable Value value, boolean past) {
        if (value != null) {
            Keys.write(value, field, key);
        }
        if (past) {
            key.put(Keys.ABOVE_ALL);
        }
    }

    /** Moves to the next entry. Once it has returned false, it must be opened before it is called again. */
    public boolean next() {
        if (finished || !move()) {
            return false;
        }
        byte[] key = cursor.keyBuffer();
        int start = cursor.keyOffset();
        int order = compare(key, start, cursor.keyLength(), reverse ? from : to);
        if (reverse ? order < 0 : order >= 0) {
            return false;
        }
        finished = single;
        try {
            rowid = Keys.rowid(key, start + cursor.keyLength());
        } catch (IndexOutOfBoundsException damaged) {
            throw malformed();
        }
        return true;
    }

    private static int compare(byte[] key, int start, int length, ByteBuilder limit) {
        long own = ByteWords.prefix(key, start, length);
        long other = ByteWords.prefix(limit.array(), 0, limit.length());
        return own != other
                ? Long.compareUnsigned(own, other)
                : Arrays.compareUnsigned(key, start, start + length, limit.array(), 0, limit.length());
    }

    private boolean move() {
        if (started) {
            return reverse ? cursor.previous() : cursor.next();
        }
        started = true;
        PageSource pages = run.pages(plan.table().temporary());
        if (pages == settled) {
            run.noteRead(plan.table());
        } else {
            run.open(cursor, plan.table(), plan.index());
            settled = pages instanceof Snapshot && plan.index().companion() != 0 ? pages : null;
        }
        return reverse ? cursor.seekBelow(to.array(), to.length()) : cursor.seekAtLeast(from.array(), from.length());
    }

    public long rowid() {
        return rowid;
    }

    /** Reads each field of the entry's key into its register, and steps over those that have none. */
    public void readKey(@Nullable Value[] registers) {
        byte[] key = cursor.keyBuffer();
        int at = cursor.keyOffset();
        try {
            for (int i = 0; i < fields.length; i++) {
                Value register = registers[i];
                at = register == null
                        ? KeyReader.skip(key, at, fields[i])
                        : KeyReader.read(key, at, fields[i], types[i], register);
            }
        } catch (IndexOutOfBoundsException damaged) {
            throw malformed();
        }
    }

    private EngineException malformed() {
        return EngineException.corrupt(cursor.page(), "index " + plan.index().name() + " has a malformed key");
    }

    /** The error for an entry whose row is not in the table. */
    public EngineException missingRow() {
        return EngineException.corrupt(
                cursor.page(), "index " + plan.index().name() + " names the missing row " + rowid);
    }
}
