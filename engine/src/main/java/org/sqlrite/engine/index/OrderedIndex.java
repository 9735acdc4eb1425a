package org.sqlrite.engine.index;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.CellKind;
import org.sqlrite.engine.btree.KeyCursor;
import org.sqlrite.engine.btree.KeyTree;
import org.sqlrite.engine.btree.RowTree;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.KeyField;
import org.sqlrite.engine.value.Keys;
import org.sqlrite.engine.value.Records;
import org.sqlrite.engine.value.Value;

/**
 * An index for equality, ranges and order. Its companion tree holds one key for each row: the {@link Keys} bytes of
 * the values, then the rowid. In formats 4 to 6 it also keeps the tree that the format specifies, which is ordered by
 * rowid, leaves out NULLs, and is never read here.
 */
public final class OrderedIndex implements IndexEditor {
    /** The bytes of a long text's tag and length. */
    private static final int TEXT_HEAD = 3;

    private final KeyField[] fields;
    private final int companionRoot;
    private final int plainRoot;
    private final KeyTree companion = new KeyTree();
    private final KeyCursor cursor = new KeyCursor();
    private final RowTree plain = new RowTree(CellKind.INDEX);
    private final ByteBuilder bytes = new ByteBuilder();
    private @Nullable PageStore store;
    private long found;

    /** {@code plainRoot} is 0 if the specified tree is not kept. */
    public OrderedIndex(List<KeyField> fields, int companionRoot, int plainRoot) {
        this.fields = fields.toArray(KeyField[]::new);
        this.companionRoot = companionRoot;
        this.plainRoot = plainRoot;
    }

    /** Whether the specified tree can hold the value of that row. */
    public static boolean fitsPlainTree(long rowid, Value value) {
        if (value.kind() != Value.TEXT) {
            return true;
        }
        value.bytes();
        return value.length() <= RowTree.maxUnspilledPayload(rowid) - TEXT_HEAD;
    }

    /** Puts a row's entry in the specified tree, using {@code buffer} for its bytes. */
    public static void putPlain(RowTree tree, long rowid, Value value, ByteBuilder buffer) {
        if (!value.isNull()) {
            Records.writeValue(value, buffer.clear());
            tree.put(rowid, buffer.array(), buffer.length());
        }
    }

    @Override
    public void open(PageStore pages) {
        store = pages;
        companion.open(pages, companionRoot);
        if (plainRoot != 0) {
            plain.open(pages, plainRoot);
        }
    }

    @Override
    public void insert(long rowid, Value[] key) {
        Keys.writeRowid(rowid, encode(key));
        companion.insert(bytes.array(), bytes.length());
        // A value that is too long only gets here in a private copy of the pages, which is never committed.
        if (keepsPlainTree() && fitsPlainTree(rowid, key[0])) {
            putPlain(plain, rowid, key[0], bytes);
        }
    }

    @Override
    public void delete(long rowid, Value[] key) {
        Keys.writeRowid(rowid, encode(key));
        if (!companion.delete(bytes.array(), bytes.length())) {
            throw EngineException.corrupt(companionRoot, "an index has no entry for row " + rowid + "; run REINDEX");
        }
        if (keepsPlainTree()) {
            plain.delete(rowid);
        }
    }

    /** Whether a row has that key; {@link #found} is then its rowid. */
    public boolean find(Value[] key) {
        int length = encode(key).length();
        if (!companion.seekAtLeast(bytes.array(), length, cursor) || cursor.keyLength() <= length) {
            return false;
        }
        int start = cursor.keyOffset();
        if (!Arrays.equals(cursor.keyBuffer(), start, start + length, bytes.array(), 0, length)) {
            return false;
        }
        found = Keys.rowid(cursor.keyBuffer(), start + cursor.keyLength());
        return true;
    }

    public long found() {
        return found;
    }

    /** A long value can promote the file in the middle of a statement, which frees the specified trees. */
    private boolean keepsPlainTree() {
        return plainRoot != 0 && !requireNonNull(store).isExtended();
    }

    private ByteBuilder encode(Value[] key) {
        bytes.clear();
        for (int i = 0; i < fields.length; i++) {
            Keys.write(key[i], fields[i], bytes);
        }
        return bytes;
    }
}
