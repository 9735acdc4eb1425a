package org.sqlrite.engine.index.text;

import static java.util.Objects.requireNonNull;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.KeyCursor;
import org.sqlrite.engine.btree.KeyTree;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.index.IndexEditor;
import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Value;

/** Keeps a full-text index in step with its column. */
public final class TextIndexEditor implements IndexEditor {
    private final int root;
    private final Tokenizer tokenizer;
    private final Consumer<String> watcher;
    private final KeyTree tree = new KeyTree();
    private final KeyCursor cursor = new KeyCursor();
    private final Block block = new Block();
    private final ByteBuilder key = new ByteBuilder();
    private final ByteBuilder value = new ByteBuilder();
    private @Nullable PageStore store;

    /** @param watcher sees each text that is inserted */
    public TextIndexEditor(int root, Tokenizer tokenizer, Consumer<String> watcher) {
        this.watcher = watcher;
        this.root = root;
        this.tokenizer = tokenizer;
    }

    @Override
    public void open(PageStore pages) {
        store = pages;
        tree.open(pages, root);
    }

    @Override
    public void insert(long rowid, Value[] values) {
        if (!values[0].isNull()) {
            String text = values[0].asText();
            watcher.accept(text);
            Document document = Document.of(text, tokenizer);
            document.frequencies()
                    .forEach((term, frequency) ->
                            add(term.getBytes(StandardCharsets.UTF_8), rowid, frequency[0], document.length()));
            Totals.read(requireNonNull(store), root).plus(1, document.length()).write(tree);
        }
    }

    @Override
    public void delete(long rowid, Value[] values) {
        if (!values[0].isNull()) {
            Document document = Document.of(values[0].asText(), tokenizer);
            document.frequencies().keySet().forEach(term -> remove(term.getBytes(StandardCharsets.UTF_8), rowid));
            Totals.read(requireNonNull(store), root)
                    .plus(-1, -document.length())
                    .write(tree);
        }
    }

    private void add(byte[] term, long rowid, int frequency, int length) {
        boolean found = seekOwner(term, rowid);
        if (found && rowid > block.last && block.count < Block.CAPACITY) {
            block.writeAppended(cursor, rowid, frequency, length, value);
            put(term, block.first);
            return;
        }
        if (found && rowid <= block.last) {
            block.readPostings(cursor);
        } else if (seekFollowing(term, rowid) && block.count < Block.CAPACITY) {
            block.readPostings(cursor);
            drop(term, block.first);
        } else {
            block.count = 0;
        }
        int position = Arrays.binarySearch(block.rowids, 0, block.count, rowid);
        if (position >= 0) {
            throw EngineException.corrupt(root, "an index already has an entry for row " + rowid + "; run REINDEX");
        }
        block.add(~position, rowid, frequency, length);
        int split = block.count > Block.CAPACITY ? block.count / 2 : block.count;
        write(term, 0, split);
        write(term, split, block.count);
    }

    private void remove(byte[] term, long rowid) {
        int position = -1;
        if (seekOwner(term, rowid)) {
            block.readPostings(cursor);
            position = Arrays.binarySearch(block.rowids, 0, block.count, rowid);
        }
        if (position < 0) {
            throw EngineException.corrupt(root, "an index has no entry for row " + rowid + "; run REINDEX");
        }
        block.remove(position);
        if (position == 0) {
            drop(term, rowid);
        }
        write(term, 0, block.count);
    }

    /** Reads the head of the term's last block that starts at or before the rowid, if there is one. */
    private boolean seekOwner(byte[] term, long rowid) {
        Block.key(term, rowid, key).put(0);
        cursor.open(requireNonNull(store), root);
        return cursor.seekBelow(key.array(), key.length()) && readHead(term);
    }

    private boolean seekFollowing(byte[] term, long rowid) {
        Block.key(term, rowid, key);
        return cursor.seekAtLeast(key.array(), key.length()) && readHead(term);
    }

    private boolean readHead(byte[] term) {
        boolean belongs = Block.belongsTo(cursor, term, false);
        if (belongs) {
            block.readHead(cursor);
        }
        return belongs;
    }

    private void write(byte[] term, int from, int to) {
        if (from < to) {
            block.write(from, to, value);
            put(term, block.rowids[from]);
        }
    }

    private void put(byte[] term, long first) {
        Block.key(term, first, key);
        tree.put(key.array(), key.length(), value.array(), value.length());
    }

    private void drop(byte[] term, long first) {
        Block.key(term, first, key);
        tree.delete(key.array(), key.length());
    }
}
