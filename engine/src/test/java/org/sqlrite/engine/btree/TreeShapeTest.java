package org.sqlrite.engine.btree;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.io.MemoryStorage;
import org.sqlrite.engine.pager.Page;
import org.sqlrite.engine.pager.Pager;
import org.sqlrite.engine.pager.Transaction;
import org.sqlrite.engine.pager.WriteTransaction;

class TreeShapeTest {
    private final Transaction store = Pager.scratch(new MemoryStorage());
    private final int root = RowTree.create(store);

    private double leafFill() {
        long used = 0;
        int leaves = 0;
        for (int page = 1; page < store.pageCount(); page++) {
            if (Node.isLeaf(store.read(page))) {
                used += Node.used(store.read(page));
                leaves++;
            }
        }
        return (double) used / leaves / Node.CAPACITY;
    }

    @ParameterizedTest
    @CsvSource({
        "true, 1, 1, 0.98",
        "false, 1, 1, 0.98",
        "true, -1, 1, 0.97",
        "false, -1, 1, 0.97",
        "true, 1, 10, 0.85",
        "false, 1, 10, 0.85"
    })
    void runsOfInsertionsLeaveFullPages(boolean rowids, int direction, int runs, double fill) {
        Subject tree = new Subject(rowids);
        tree.edit(store, root);
        for (long i = 0; i < 60_000; i++) {
            tree.put(Subject.key(i % runs * 1_000_000 + direction * (i / runs)), new byte[20]);
        }
        assertTrue(leafFill() > fill, "fill " + leafFill());
        Subject.assertSound(store, root);
        tree.read(store, root);
        assertEquals(60_000, tree.estimate(), 40_000);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aDeepTreeShrinksToOnePageAndItsPagesAreUsedAgain(boolean rowids) {
        Subject tree = new Subject(rowids);
        tree.edit(store, root);
        IntStream.range(0, 4000).forEach(i -> tree.put(Subject.key(i), new byte[i % 100 == 0 ? 5000 : 990]));
        int pages = store.pageCount();
        IntStream.range(0, 4000).forEach(i -> assertTrue(tree.delete(Subject.key(i))));
        assertEquals(pages - 2, store.freePages());
        IntStream.range(0, 4000).forEach(i -> tree.put(Subject.key(i), new byte[i % 100 == 0 ? 5000 : 990]));
        assertEquals(pages, store.pageCount());
        int copy = Trees.copy(store, root, store);
        Trees.clear(store, root);
        assertEquals(pages - 2, store.freePages());
        Subject.assertSound(store, root, copy);
        Trees.drop(store, copy);
        Subject.assertSound(store, root);
    }

    @Test
    void cellsThatCannotSpillMayFillAPage() {
        RowTree tree = new RowTree(CellKind.HNSW);
        tree.open(store, root);
        Random random = new Random(5);
        byte[] payload = new byte[5000];
        TreeMap<Long, Integer> model = new TreeMap<>();
        for (int i = 0; i < 3000; i++) {
            long rowid = Long.MIN_VALUE + random.nextInt(1500);
            int length = i % 3 == 0 ? RowTree.MAX_UNSPILLED_PAYLOAD : random.nextInt(i % 3 == 1 ? 50 : 4000);
            tree.put(rowid, payload, length);
            model.put(rowid, length);
        }
        EngineException e = assertThrows(
                EngineException.class, () -> tree.put(model.firstKey(), payload, RowTree.MAX_UNSPILLED_PAYLOAD + 1));
        assertEquals(ErrorKind.TOO_BIG, e.kind());
        Subject.assertSound(store, root);
        RowCursor cursor = new RowCursor();
        cursor.open(store, root);
        model.forEach((rowid, length) -> {
            assertTrue(cursor.seek(rowid));
            assertEquals(length, cursor.limit() - cursor.offset());
        });
    }

    @ParameterizedTest
    @CsvSource({"1018, 2", "1019, 3"})
    void aRowSpillsOnceItsWholeCellPasses1022Bytes(int length, int pages) {
        RowTree tree = new RowTree(CellKind.ROW);
        tree.open(store, root);
        tree.put(1, new byte[length], length);
        assertEquals(pages, store.pageCount());
    }

    @Test
    void anUpdateWritesOnlyThePagesWhoseBytesChange() {
        Pager pager = Pager.open(new MemoryStorage(), "db", Pager.Mode.CREATE, 4);
        Subject tree = new Subject(true);
        byte[] large = new byte[50_000];
        WriteTransaction load = pager.begin(0, () -> {});
        tree.edit(load, 1);
        IntStream.range(0, 20_000).forEach(i -> tree.put(Subject.key(i), i == 7 ? large : new byte[40]));
        load.commit(null, false);
        pager.checkpoint(0);
        for (int expectedFrames : new int[] {0, 2}) {
            WriteTransaction update = pager.begin(0, () -> {});
            tree.edit(update, 1);
            tree.put(Subject.key(9000), new byte[40]);
            tree.put(Subject.key(7), large);
            update.commit(null, false);
            assertEquals(expectedFrames, pager.walFrames());
            large[30_000]++;
        }
    }

    @Test
    void emptyLeavesAndNodesWithoutDividersAreSteppedOver() {
        Subject tree = new Subject(true);
        tree.edit(store, root);
        IntStream.range(0, 20).forEach(i -> tree.put(Subject.key(i), new byte[1000]));
        for (int child : new int[] {0, 2, 4}) {
            byte[] leaf = store.edit(Node.child(store.read(root), child));
            while (Node.count(leaf) > 0) {
                Node.remove(leaf, 0);
            }
        }
        int top = store.allocate();
        Node.format(store.edit(top), Page.INTERIOR);
        Node.setChild(store.edit(top), 0, root);
        Subject.assertSound(store, top);
        tree.read(store, top);
        assertEquals(8, tree.count());
        assertTrue(tree.first() && Arrays.equals(Subject.key(4), tree.key()));
        assertTrue(tree.last() && Arrays.equals(Subject.key(15), tree.key()));
        assertTrue(tree.seekAtLeast(Subject.key(8)) && Arrays.equals(Subject.key(12), tree.key()));
        assertTrue(tree.previous() && Arrays.equals(Subject.key(7), tree.key()));
        tree.edit(store, top);
        IntStream.range(0, 20).forEach(i -> tree.delete(Subject.key(i)));
        assertEquals(store.pageCount() - 2, store.freePages());
    }
}
