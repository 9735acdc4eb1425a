package org.sqlrite.engine.exec;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.sqlrite.engine.btree.CellKind;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.btree.RowTree;
import org.sqlrite.engine.catalog.Entry;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.index.vector.GraphCache;
import org.sqlrite.engine.io.Storage;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.pager.Pager;
import org.sqlrite.engine.pager.Transaction;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Records;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/**
 * What reading a file from the Rust engine needs and the file lacks: companion trees, and tables whose rowids match
 * their keys. Each is built on first use in temporary storage, since reading never changes a file.
 *
 * <p>A stand-in cannot go stale. Any write to a table first adopts it, after which its catalog rows name real trees and
 * nobody asks for the stand-in but readers of older snapshots, for whom it is still right.
 */
public final class StandInTrees {
    private static final long POLL_NANOS = 1_000_000;

    private final Storage storage;
    private final CompanionBuilder companions;
    private final ReentrantLock building = new ReentrantLock();
    /** By catalog row; an empty value means that a table was checked and needs no copy. */
    private final Map<Entry, Optional<Tree>> built = new ConcurrentHashMap<>();

    private final Map<Entry, GraphTrees> graphs = new ConcurrentHashMap<>();
    private final GraphCache graphCache = new GraphCache();

    /** The roots of an HNSW index, and the pages that they are in. */
    public record GraphTrees(PageSource pages, int nodes, int companion) {}

    /** A tree and the pages that it is in. */
    public record Tree(PageSource pages, int root) {}

    /** Builds an index's companion tree in the store, and returns its root. */
    public interface CompanionBuilder {
        int build(StatementRun run, Table table, Index index, PageStore store);
    }

    public StandInTrees(Storage storage, CompanionBuilder companions) {
        this.companions = companions;
        this.storage = storage;
    }

    /** The table's rows, keyed by its INTEGER PRIMARY KEY. */
    public Tree rows(Table table, StatementRun run) {
        PageSource file = run.pages(table.temporary());
        Optional<Tree> copy = table.keyIndex() == null
                ? Optional.empty()
                : once(table.entry(), run, store -> keysMatch(table, file, run) ? 0 : rekey(table, file, store, run));
        return copy.orElseGet(() -> new Tree(file, table.rootIn(file)));
    }

    /** Whether {@link #rows} is a copy, whose rowids the indexes in the file do not know. */
    public boolean isRekeyed(Table table, StatementRun run) {
        return rows(table, run).pages() != run.pages(table.temporary());
    }

    /** The companion tree of an index. */
    public Tree companion(Table table, Index index, StatementRun run) {
        if (index.companion() != 0) {
            return new Tree(run.pages(table.temporary()), index.companion());
        }
        return once(requireNonNull(index.entry()), run, store -> companions.build(run, table, index, store))
                .orElseThrow();
    }

    /** Both trees of an HNSW index that has no companion, which {@code builder} makes the first time. */
    public GraphTrees graph(Index index, StatementRun run, Function<PageStore, GraphTrees> builder) {
        Entry entry = requireNonNull(index.entry());
        once(entry, run, store -> {
            GraphTrees trees = builder.apply(store);
            graphs.put(entry, trees);
            return trees.companion();
        });
        return requireNonNull(graphs.get(entry));
    }

    public GraphCache graphCache() {
        return graphCache;
    }

    /** Whether a reader has built a companion for the table, which the next write should put in the file. */
    public boolean hasCompanion(Table table) {
        return table.indexes().stream().anyMatch(index -> index.entry() != null && built.containsKey(index.entry()));
    }

    /** Call when the Rust engine has written the file: a catalog row may be as it was, though its table is not. */
    public void forget() {
        built.values().forEach(tree -> tree.ifPresent(each -> ((Transaction) each.pages()).rollback()));
        built.clear();
        graphs.clear();
    }

    public void close() {
        forget();
        graphCache.clear();
    }

    /** The tree that {@code builder} makes the first time; it returns the root, or 0 if no tree is needed. */
    private Optional<Tree> once(Entry entry, StatementRun run, ToIntFunction<PageStore> builder) {
        Optional<Tree> known = built.get(entry);
        if (known != null) {
            return known;
        }
        // Another statement may be building for minutes, and this one has its own time limit.
        while (!building.tryLock()) {
            run.checkCancelled();
            LockSupport.parkNanos(POLL_NANOS);
        }
        int root = 0;
        Transaction store = Pager.scratch(storage);
        try {
            if (!built.containsKey(entry)) {
                root = builder.applyAsInt(store);
                built.put(entry, root == 0 ? Optional.empty() : Optional.of(new Tree(store, root)));
            }
            return requireNonNull(built.get(entry));
        } finally {
            building.unlock();
            if (root == 0) {
                store.rollback();
            }
        }
    }

    private static boolean keysMatch(Table table, PageSource file, StatementRun run) {
        RowCursor cursor = new RowCursor();
        cursor.open(file, table.root());
        Row row = new Row(table.columns().size());
        for (boolean more = cursor.first(); more; more = cursor.next()) {
            run.tick();
            cursor.load(row);
            Value key = row.get(table.layout().rowidColumn());
            if (key.kind() != Value.INTEGER || key.integer() != cursor.rowid()) {
                return false;
            }
        }
        return true;
    }

    /** Copies the rows under their keys. A row whose key is NULL or taken is kept too, under a new key after all others. */
    private static int rekey(Table table, PageSource file, PageStore store, StatementRun run) {
        int root = RowTree.create(store);
        RowTree tree = new RowTree(CellKind.ROW);
        tree.open(store, root);
        RowCursor cursor = new RowCursor();
        cursor.open(file, table.root());
        Row row = new Row(table.columns().size());
        ByteBuilder record = new ByteBuilder();
        List<Long> keyless = new ArrayList<>();
        long largest = table.entry().lastRowid();
        for (boolean more = cursor.first(); more; more = cursor.next()) {
            run.tick();
            cursor.load(row);
            Value key = row.get(table.layout().rowidColumn());
            Records.write(row.all(), row.width(), record.clear());
            if (key.kind() == Value.INTEGER && tree.insert(key.integer(), record.array(), record.length())) {
                largest = Math.max(largest, key.integer());
            } else {
                keyless.add(cursor.rowid());
            }
        }
        for (long rowid : keyless) {
            cursor.seek(rowid);
            cursor.load(row);
            row.all()[table.layout().rowidColumn()].setLong(++largest);
            Records.write(row.all(), row.width(), record.clear());
            tree.insert(largest, record.array(), record.length());
        }
        return root;
    }
}
