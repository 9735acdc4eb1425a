package org.sqlrite.engine.exec.spill;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.engine.io.MemoryStorage;

class SorterTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 5, 150, 300})
    void entriesLongerThanTheBuffersOfAMergeComeBackWhole(int limit) {
        Random random = new Random(limit);
        Sorter sorter = new Sorter(new Scratch(new MemoryStorage(), 30_000), KeyOrder.BYTES, () -> {});
        sorter.keepFirst(limit);
        List<byte[]> expected = new ArrayList<>();
        for (int i = 0; i < 300; i++) {
            byte[] record = new byte[8 + random.nextInt(1 << random.nextInt(18))];
            random.nextBytes(record);
            sorter.add(record, 0, i % 50 == 0 ? record.length : 8, record, record.length);
            expected.add(record);
        }
        expected.sort(Arrays::compareUnsigned);
        Entries sorted = sorter.finish();
        for (byte[] record : expected.subList(0, limit)) {
            assertTrue(sorted.next());
            assertArrayEquals(record, Arrays.copyOfRange(sorted.bytes(), sorted.keyEnd(), sorted.end()));
        }
    }

    /** Keys of 0x00 and 0xFF tie on their first eight bytes, and reach both ends of the range. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 7, 23, 100, 3000})
    void aSortIsStableThroughAnyNumberOfRuns(int count) {
        Random random = new Random(count);
        Sorter sorter = new Sorter(new Scratch(new MemoryStorage(), 200), KeyOrder.BYTES, () -> {});
        byte[][] keys = new byte[count][];
        List<Integer> expected = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            keys[i] = new byte[random.nextInt(12)];
            Arrays.fill(keys[i], 0, Math.max(0, keys[i].length - random.nextInt(3)), (byte) -random.nextInt(2));
            sorter.add(
                    keys[i], 0, keys[i].length, ByteBuffer.allocate(4).putInt(i).array(), 4);
            expected.add(i);
        }
        expected.sort((a, b) -> Arrays.compareUnsigned(keys[a], keys[b]));

        List<Integer> actual = new ArrayList<>();
        Entries sorted = sorter.finish();
        while (sorted.next()) {
            actual.add(ByteBuffer.wrap(sorted.bytes()).getInt(sorted.keyEnd()));
        }
        assertEquals(expected, actual);
        assertFalse(sorted.next());
    }
}
