package org.sqlrite.engine.exec.write;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.CellKind;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.btree.RowTree;
import org.sqlrite.engine.btree.Trees;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.PlainSql;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.exec.TableGuard;
import org.sqlrite.engine.exec.access.IndexKey;
import org.sqlrite.engine.exec.access.IndexTrees;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.index.IndexEditor;
import org.sqlrite.engine.index.OrderedIndex;
import org.sqlrite.engine.lock.LockMode;
import org.sqlrite.engine.pager.Page;
import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.plan.tree.IndexKeys;
import org.sqlrite.engine.plan.tree.Target;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.Records;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Utf8Validity;
import org.sqlrite.engine.value.Value;

/** A table's tree and its indexes, changed together. It checks no constraint. */
final class StoredRows {
    private final WriteContext context;
    private final Table table;
    private final TableGuard guard;
    private final ByteBuilder keyBytes = new ByteBuilder();
    private final Row oldRow;
    private final Row newRow;
    private final List<Maintained> indexes = new ArrayList<>();
    private final List<Index> outdated = new ArrayList<>();
    private final RowTree tree = new RowTree(CellKind.ROW);
    private final RowCursor cursor = new RowCursor();
    private ByteBuilder record = new ByteBuilder();
    /** A copy of the old row's record, since its page changes while the row is still needed. */
    private ByteBuilder oldRecord = new ByteBuilder();

    private @Nullable PageStore store;
    /** Whether the file was in formats 4 to 6 at the start of the statement. */
    private boolean plain;

    /**
     * An index with its keys.
     *
     * @param editor null for a constraint that has no index
     * @param affected whether the statement's assignments can change its key
     */
    record Maintained(Index index, @Nullable IndexEditor editor, IndexKey oldKey, IndexKey newKey, boolean affected) {}

    StoredRows(WriteContext context, CompiledProgram compiled, Target target, BitSet changed) {
        this.context = context;
        table = (Table) target.relation();
        guard = context.database.guard(table);
        oldRow = compiled.row(target.oldRow());
        newRow = compiled.row(target.newRow());
        for (int i = 0; i < table.indexes().size(); i++) {
            Index index = table.indexes().get(i);
            IndexKeys keys = target.newKeys().get(i);
            if (keys.isOutdated(table)) {
                outdated.add(index);
            }
            boolean affected = changed.get(newRow.width())
                    || keys.values().stream().anyMatch(value -> RowRules.readsAny(value, changed))
                    || (keys.where() != null && RowRules.readsAny(keys.where(), changed));
            indexes.add(new Maintained(
                    index,
                    index.entry() == null ? null : IndexTrees.editor(context.run, table, index),
                    new IndexKey(compiled, target.oldKeys().get(i)),
                    new IndexKey(compiled, keys),
                    affected));
        }
        compiled.onEnd(() -> {
            record = record.trimmed();
            oldRecord = oldRecord.trimmed();
        });
    }

    List<Maintained> indexes() {
        return indexes;
    }

    void open() {
        guard.open();
        for (int i = 0; i < outdated.size(); i++) {
            OutdatedIndexes.renew(context.database, context.run, table, outdated.get(i));
        }
        store = context.database.store(table.temporary());
        plain = !context.database.isExtended(table.temporary());
        tree.open(store, table.root());
        for (int i = 0; i < indexes.size(); i++) {
            IndexEditor editor = indexes.get(i).editor;
            if (editor != null) {
                editor.open(store);
            }
        }
    }

    boolean exists(long rowid) {
        return tree.seek(rowid, cursor);
    }

    void lock(long rowid, LockMode mode) {
        guard.lockRow(rowid, mode);
    }

    /** Locks the key that was last computed, unless the index lets any number of rows have it. */
    void lockKey(Index index, IndexKey key, LockMode mode) {
        if (index.unique() && guard.isActive() && !key.hasNull()) {
            guard.lockKey(index, key.encodeFields(keyBytes), mode);
        }
    }

    /** The new row has the rowid of that one, or else its key in the index. */
    void awaitRival(long rowid, @Nullable Maintained index) {
        context.run.noteRead(table);
        if (guard.isActive()) {
            guard.awaitRival(
                    rowid,
                    index == null ? null : index.index,
                    index == null ? keyBytes : index.newKey.encodeFields(keyBytes));
        }
    }

    /** The old row's record. */
    ByteBuilder oldRecord() {
        return oldRecord;
    }

    /** Makes the stored row with that rowid the old row, if there is one. */
    boolean load(long rowid) {
        if (!exists(rowid)) {
            return false;
        }
        oldRecord.clear().put(cursor.buffer(), cursor.offset(), cursor.limit() - cursor.offset());
        oldRow.load(oldRecord.array(), 0, oldRecord.length(), cursor.page());
        oldRow.rowid().setLong(rowid);
        return true;
    }

    /** Whether its indexes are ordered ones of plain columns, in which no key can fail. */
    boolean takesAnyKey() {
        return table.indexes().stream()
                .allMatch(index -> index.method() == Index.Method.ORDERED
                        && index.where() == null
                        && !index.columns().contains(-1));
    }

    /**
     * Stores the new row, whose rowid must be free.
     *
     * @param last whether the statement cannot fail once the row is locked and encoded
     */
    void insert(boolean last) {
        promoteForValues();
        long rowid = newRow.rowid().integer();
        guard.lockRow(rowid, LockMode.CLAIM);
        context.database.rowids().inserted(table, rowid);
        encode();
        // The key of a very long value can be too long in its turn.
        if (last && record.length() <= Page.SIZE) {
            context.database.forgoUndo();
        }
        put(rowid);
        for (int i = 0; i < indexes.size(); i++) {
            Maintained index = indexes.get(i);
            if (index.editor != null && index.newKey.compute()) {
                index.editor.insert(rowid, index.newKey.values());
            }
        }
    }

    /** Replaces the old row by the new one. */
    void update() {
        long rowid = newRow.rowid().integer();
        if (rowid != oldRow.rowid().integer()) {
            delete();
            insert(false);
            return;
        }
        promoteForValues();
        encode();
        put(rowid);
        for (int i = 0; i < indexes.size(); i++) {
            Maintained index = indexes.get(i);
            if (index.affected) {
                boolean was = index.oldKey.compute();
                boolean is = index.newKey.compute();
                if (was && is && identical(index.oldKey.values(), index.newKey.values())) {
                    continue;
                }
                if (was && index.index.unique()) {
                    // A child may be relying on the key.
                    guard.lockRow(rowid, LockMode.EXCLUSIVE);
                    lockKey(index.index, index.oldKey, LockMode.CLAIM);
                }
                if (was && index.editor != null) {
                    index.editor.delete(rowid, index.oldKey.values());
                }
                if (is && index.editor != null) {
                    index.editor.insert(rowid, index.newKey.values());
                }
            }
        }
    }

    /** Removes the old row. */
    void delete() {
        long rowid = oldRow.rowid().integer();
        guard.lockRow(rowid, LockMode.EXCLUSIVE);
        for (int i = 0; i < indexes.size(); i++) {
            Maintained index = indexes.get(i);
            if (index.oldKey.compute()) {
                lockKey(index.index, index.oldKey, LockMode.CLAIM);
                if (index.editor != null) {
                    index.editor.delete(rowid, index.oldKey.values());
                }
            }
        }
        context.database.rowids().deleting(table, rowid);
        tree.delete(rowid);
        guard.changed(rowid, true);
    }

    /** Removes every row, and says how many there were. Or returns -1, if each must be locked and deleted by itself. */
    long clear() {
        PageStore pages = requireNonNull(store);
        cursor.open(pages, table.root());
        long count = cursor.count();
        if (!guard.tryClear(count)) {
            return -1;
        }
        context.database.rowids().record(table);
        Trees.clear(pages, table.root());
        for (Index index : context.database.catalog().current(table).indexes()) {
            if (index.entry() != null) {
                IndexTrees.roots(index.entry()).forEach(root -> Trees.clear(pages, root));
            }
        }
        return count;
    }

    private void encode() {
        Records.write(newRow.direct(), newRow.width(), record.clear());
        Limits.check("the size in bytes of a row", record.length(), Limits.VALUE_BYTES);
    }

    private void put(long rowid) {
        tree.put(rowid, record.array(), record.length());
        guard.changed(rowid, false);
    }

    private void promoteForValues() {
        if (!plain) {
            return;
        }
        int invalid = Utf8Validity.firstInvalid(newRow.direct(), newRow.width());
        if (invalid >= 0) {
            Promotion.require(context.database, context.run, PlainSql.invalidText(table, invalid));
        }
        for (int i = 0; i < indexes.size(); i++) {
            Index index = indexes.get(i).index;
            if (index.root() != 0
                    && index.method() == Index.Method.ORDERED
                    && !OrderedIndex.fitsPlainTree(
                            newRow.rowid().integer(),
                            newRow.get(index.terms().get(0).column()))) {
                Promotion.require(
                        context.database, context.run, "a value too long for a page of index " + index.name());
            }
        }
    }

    private static boolean identical(Value[] a, Value[] b) {
        for (int i = 0; i < a.length; i++) {
            if (Collation.BINARY.compare(a[i], b[i]) != 0) {
                return false;
            }
        }
        return true;
    }
}
