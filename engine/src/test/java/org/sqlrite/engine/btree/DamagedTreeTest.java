package org.sqlrite.engine.btree;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.io.MemoryStorage;
import org.sqlrite.engine.pager.Page;
import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.pager.Pager;
import org.sqlrite.engine.pager.Transaction;
import org.sqlrite.engine.pager.WriteTransaction;

class DamagedTreeTest {
    private final Pager pager = Pager.open(new MemoryStorage(), "db", Pager.Mode.CREATE, 4);

    private static byte[] key(boolean rowids, int number) {
        byte[] key = new byte[rowids ? 8 : number % 2 == 0 ? 208 : 308];
        System.arraycopy(Subject.key(number), 0, key, key.length - 8, 8);
        return key;
    }

    private Subject build(boolean rowids) {
        Subject tree = new Subject(rowids);
        WriteTransaction transaction = pager.begin(0, () -> {});
        tree.edit(transaction, 1);
        IntStream.range(0, 300).forEach(i -> tree.put(key(rowids, i), new byte[i % 30 == 0 ? 9000 : 200]));
        IntStream.range(100, 140).forEach(i -> tree.delete(key(rowids, i)));
        transaction.commit(null, false);
        return tree;
    }

    /** The image of a page, to be changed as if it had come from the file that way. */
    private static byte[] damage(PageStore store, int page) {
        byte[] image = store.edit(page);
        image[Page.MARK] = 0;
        return image;
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void randomDamageGivesOnlyCorruptionErrors(boolean rowids) {
        assertTrue(fuzz(rowids, 500) > 100);
    }

    @Tag("long")
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void muchRandomDamageGivesOnlyCorruptionErrors(boolean rowids) {
        assertTrue(fuzz(rowids, 40_000) > 8000);
    }

    private int fuzz(boolean rowids, int rounds) {
        Subject tree = build(rowids);
        Random random = new Random(1);
        int errors = 0;
        for (int round = 0; round < rounds; round++) {
            Transaction store = pager.snapshot().fork();
            for (int hits = 1 + random.nextInt(4); hits > 0; hits--) {
                hit(store, random);
            }
            Trees.check(store, 1, new BitSet(), problem -> assertTrue(problem.contains("page "), problem));
            tree.read(store, 1);
            tree.edit(store, 1);
            List<Runnable> uses = List.of(
                    () -> scan(tree, tree::first, tree::next),
                    () -> scan(tree, tree::last, tree::previous),
                    () -> scan(
                            tree,
                            () -> tree.count() + tree.estimate() > 0 && tree.seekBelow(key(rowids, 99)),
                            () -> false),
                    () -> random.ints(40, 0, 300).forEach(i -> tree.put(key(rowids, i), new byte[i * 4])),
                    () -> IntStream.range(0, 300).forEach(i -> tree.delete(key(rowids, i))),
                    () -> Trees.drop(store, 1));
            for (Runnable use : uses) {
                try {
                    use.run();
                } catch (EngineException e) {
                    assertEquals(ErrorKind.CORRUPT, e.kind(), e.getMessage());
                    errors++;
                }
            }
            store.rollback();
        }
        return errors;
    }

    private static void hit(PageStore store, Random random) {
        int page = random.nextInt(4) == 0 ? 1 : 1 + random.nextInt(store.pageCount() - 1);
        byte[] image = damage(store, page);
        int cell = Math.min(Page.SIZE - 12, Node.cell(image, random.nextInt(8)));
        switch (random.nextInt(5)) {
            case 0 -> image[random.nextInt(40)] = (byte) random.nextInt();
            case 1 -> image[cell + random.nextInt(12)] = (byte) random.nextInt();
            case 2 -> Page.putInt(image, random.nextBoolean() ? Page.NEXT : 11, random.nextInt(store.pageCount() + 1));
            case 3 -> Page.putInt(image, Page.SIZE - 4, random.nextInt(store.pageCount()));
            default -> System.arraycopy(store.read(1 + random.nextInt(store.pageCount() - 1)), 0, image, 0, Page.SIZE);
        }
    }

    private static void scan(Subject tree, BooleanSupplier start, BooleanSupplier step) {
        for (boolean more = start.getAsBoolean(); more; more = step.getAsBoolean()) {
            tree.key();
            tree.value();
        }
    }

    @Test
    void theCheckNamesEachKindOfDamage() {
        build(true);
        Map<String, Consumer<PageStore>> damages = Map.of(
                "its next leaf is 0", store -> Node.setNext(damage(store, Node.child(store.read(1), 0)), 0),
                "used twice", store -> Node.setChild(damage(store, 1), 1, Node.child(store.read(1), 0)),
                "out of order", store -> damage(store, 1)[Node.cell(store.read(1), 0) + 2] = 0,
                "its tag is 9", store -> damage(store, Node.child(store.read(1), 2))[0] = 9,
                "wrong length", store -> Node.setNext(damage(store, 2), 0),
                "at depth 2",
                        store -> {
                            int extra = store.allocate();
                            Node.format(store.edit(extra), Page.INTERIOR);
                            Node.setChild(store.edit(extra), 0, Node.child(store.read(1), 1));
                            Node.setChild(store.edit(1), 1, extra);
                        });
        damages.forEach((expected, damage) -> {
            Transaction store = pager.snapshot().fork();
            damage.accept(store);
            List<String> problems = new ArrayList<>();
            Trees.check(store, 1, new BitSet(), problems::add);
            assertTrue(problems.toString().contains(expected), expected + " in " + problems);
        });
    }
}
