package org.sqlrite.engine.btree;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sqlrite.engine.io.MemoryStorage;
import org.sqlrite.engine.io.Storage;
import org.sqlrite.engine.pager.Header;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.Pager;
import org.sqlrite.engine.pager.Snapshot;
import org.sqlrite.engine.pager.Transaction;
import org.sqlrite.engine.pager.WriteTransaction;

/** Random edits, savepoints, spills, checkpoints, vacuums, old snapshots and reopens, against a TreeMap. */
class TreeModelTest {
    private record Saved(int savepoint, TreeMap<byte[], byte[]> model) {}

    private record Old(Snapshot snapshot, TreeMap<byte[], byte[]> model) {}

    private final Storage storage = new MemoryStorage();
    private final List<Old> olds = new ArrayList<>();
    private TreeMap<byte[], byte[]> model = new TreeMap<>(Arrays::compareUnsigned);
    private Random random;
    private boolean rowids;
    private int seed;
    private Subject tree;
    private Pager pager;

    static Stream<Object[]> quickSeeds() {
        return seeds(0, 4);
    }

    static Stream<Object[]> longSeeds() {
        return seeds(4, 20);
    }

    private static Stream<Object[]> seeds(int from, int to) {
        return IntStream.range(from, to)
                .boxed()
                .flatMap(seed -> Stream.of(new Object[] {true, seed}, new Object[] {false, seed}));
    }

    @ParameterizedTest
    @MethodSource("quickSeeds")
    void aTreeAgreesWithItsModel(boolean byRowid, int randomSeed) {
        run(byRowid, randomSeed, 24);
    }

    @Tag("long")
    @ParameterizedTest
    @MethodSource("longSeeds")
    void aTreeAgreesWithItsModelForLong(boolean byRowid, int randomSeed) {
        run(byRowid, randomSeed, 90);
    }

    private void run(boolean byRowid, int randomSeed, int rounds) {
        rowids = byRowid;
        seed = randomSeed;
        random = new Random(seed);
        tree = new Subject(rowids);
        open();
        for (int round = 0; round < rounds; round++) {
            transact(round < rounds * 2 / 3 ? 20 : 85);
            olds.add(new Old(pager.snapshot(), new TreeMap<>(model)));
            if (olds.size() > 3) {
                retire(olds.remove(random.nextInt(olds.size())));
            }
            switch (random.nextInt(10)) {
                case 0 -> reopen();
                case 1 -> pager.checkpoint(0);
                case 2 -> vacuum();
                default -> {}
            }
        }
        reopen();
        WriteTransaction transaction = pager.begin(0, () -> {});
        tree.edit(transaction, 1);
        List<byte[]> keys = new ArrayList<>(model.keySet());
        Collections.shuffle(keys, random);
        keys.forEach(key -> assertTrue(tree.delete(key)));
        Subject.assertSound(transaction, 1);
        assertEquals(Subject.dataPages(transaction) - 1, transaction.freePages(), "an emptied tree is one page");
    }

    private void open() {
        pager = Pager.open(storage, "db", Pager.Mode.CREATE, seed % 2 == 0 ? 4 : Header.EXTENDED);
        pager.setCachePages(random.nextBoolean() ? 16 : 2000);
        pager.setAutoCheckpoint(random.nextBoolean() ? 50 : 2000);
    }

    private void reopen() {
        olds.forEach(this::retire);
        olds.clear();
        // Half the time the pager is abandoned, as by a killed process.
        if (random.nextBoolean()) {
            pager.close();
        }
        open();
    }

    private void retire(Old old) {
        verify(old.snapshot, old.model);
        old.snapshot.close();
    }

    private void vacuum() {
        WriteTransaction transaction = pager.begin(0, () -> {});
        try (Snapshot base = transaction.base()) {
            transaction.reset();
            assertEquals(1, Trees.copy(base, 1, transaction));
        }
        transaction.commit(null, false);
    }

    private void transact(int deletePercent) {
        WriteTransaction transaction = pager.begin(0, () -> {});
        TreeMap<byte[], byte[]> before = new TreeMap<>(model);
        List<Saved> saved = new ArrayList<>();
        tree.edit(transaction, 1);
        for (int batch = 0; batch < 12; batch++) {
            int which = random.nextInt(Math.max(1, saved.size()));
            int choice = saved.isEmpty() ? random.nextInt(4) : random.nextInt(7);
            if (choice < 2) {
                saved.add(new Saved(transaction.savepoint(), new TreeMap<>(model)));
            } else if (choice == 4) {
                transaction.rollbackTo(saved.get(which).savepoint);
                model = new TreeMap<>(saved.get(which).model);
                saved.subList(which + 1, saved.size()).clear();
            } else if (choice > 4) {
                transaction.release(saved.get(which).savepoint);
                saved.subList(which, saved.size()).clear();
            }
            editBatch(transaction, deletePercent);
        }
        if (random.nextInt(8) == 0) {
            verify(transaction, model);
            transaction.rollback();
            model = before;
        } else {
            transaction.commit(null, false);
        }
    }

    private void editBatch(Transaction transaction, int deletePercent) {
        int direction = random.nextInt(3) - 1;
        long number = random.nextInt(20_000) - 10_000;
        boolean statements = random.nextBoolean();
        for (int i = 0; i < 60; i++) {
            number = direction == 0 ? random.nextInt(20_000) - 10_000 : number + direction;
            byte[] key = key(number);
            byte[] existing = Objects.requireNonNullElse(model.ceilingKey(key), key);
            int statement = statements ? transaction.savepoint() : -1;
            if (random.nextInt(100) < deletePercent) {
                assertEquals(model.remove(existing) != null, tree.delete(existing));
            } else if (random.nextInt(5) == 0) {
                assertEquals(model.putIfAbsent(key, new byte[0]) == null, tree.insert(key));
            } else {
                byte[] target = random.nextInt(4) == 0 ? existing : key;
                byte[] value = value();
                model.put(target, value);
                tree.put(target, value);
            }
            if (statements) {
                transaction.release(statement);
            }
        }
    }

    /** Depending on the seed: short keys, or long ones whose shared prefix makes dividers large or spilled. */
    private byte[] key(long number) {
        if (rowids) {
            long extreme = number < 0 ? Long.MIN_VALUE : Long.MAX_VALUE;
            return Subject.key(number % 1000 == 0 ? extreme : number << (seed % 4 * 16));
        }
        int prefix = new int[] {0, 240, 250, 1500}[seed % 4];
        byte[] key = new byte[prefix + 8 + Math.floorMod(number, 3)];
        System.arraycopy(Subject.key(number), 0, key, prefix, 8);
        return number % 500 == 0 ? Arrays.copyOf(key, Math.floorMod(number / 500, 5) * 128) : key;
    }

    private byte[] value() {
        int choice = random.nextInt(400);
        int length = choice == 0
                ? random.nextInt(100_000)
                : choice < 10
                        ? random.nextInt(9000)
                        : choice < 40 ? 1005 + random.nextInt(20) : random.nextInt(seed % 2 == 0 ? 30 : 1000);
        byte[] value = new byte[length];
        random.nextBytes(value);
        return value;
    }

    private void verify(PageSource source, TreeMap<byte[], byte[]> expected) {
        Subject.assertSound(source, 1);
        tree.read(source, 1);
        assertEquals(expected.size(), tree.count());
        boolean more = tree.first();
        for (Map.Entry<byte[], byte[]> entry : expected.entrySet()) {
            assertAt(entry.getKey(), more);
            assertArrayEquals(entry.getValue(), tree.value());
            more = tree.next();
        }
        assertFalse(more || tree.next() || tree.previous());
        more = tree.last();
        for (byte[] key : expected.descendingKeySet()) {
            assertAt(key, more);
            more = tree.previous();
        }
        assertFalse(more);
        long number = 0;
        for (int i = 0; i < 100; i++) {
            number = i % 10 == 0 ? random.nextInt(20_000) - 10_000 : number + random.nextInt(8);
            byte[] key = key(number);
            assertEquals(expected.containsKey(key), tree.seek(key));
            assertAt(expected.lowerKey(key), tree.seekBelow(key));
            assertAt(expected.ceilingKey(key), tree.seekAtLeast(key));
            if (expected.ceilingKey(key) != null) {
                assertAt(expected.lowerKey(key), tree.previous());
            }
        }
    }

    private void assertAt(byte[] expected, boolean found) {
        assertArrayEquals(expected, found ? tree.key() : null);
    }
}
