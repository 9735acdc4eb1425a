package org.sqlrite.engine.index.vector;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertSame;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sqlrite.engine.btree.CellKind;
import org.sqlrite.engine.btree.KeyTree;
import org.sqlrite.engine.btree.RowTree;
import org.sqlrite.engine.io.MemoryStorage;
import org.sqlrite.engine.pager.Pager;
import org.sqlrite.engine.pager.Transaction;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Records;
import org.sqlrite.engine.value.Value;

class GraphCacheTest {
    private static final int DIMENSION = 8;
    private static final GraphOptions OPTIONS = GraphOptions.of(Map.of("m", "4", "ef_construction", "20"));

    private final Transaction store = Pager.scratch(new MemoryStorage());
    private final int rows = RowTree.create(store);
    private final int nodes = RowTree.create(store);
    private final int companion = KeyTree.create(store);
    private final VectorColumn column = new VectorColumn(store, rows, 1, 0, DIMENSION);
    private final Random random = new Random(2);

    /** The first budget holds 64 nodes, so most are evicted; the stride makes rowids collide in the table. */
    @ParameterizedTest
    @CsvSource({"12000, 1", "12000, -4096", "10000000, 1", "10000000, 1099511627776"})
    void aCachedGraphAnswersAsItsPagesDoThroughEditsAndRollbacks(long budget, long stride) {
        Graph graph = new Graph(store, nodes, companion, column, OPTIONS, new GraphCache(budget));
        GraphEditor editor = new GraphEditor(graph, new GraphSearch());
        RowTree table = new RowTree(CellKind.ROW);
        table.open(store, rows);
        for (int round = 0; round < 400; round++) {
            int savepoint = store.savepoint();
            for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
                long rowid = stride * random.nextInt(400);
                if (table.delete(rowid)) {
                    editor.delete(rowid);
                }
                if (random.nextInt(4) > 0) {
                    float[] vector = vector();
                    ByteBuilder record = new ByteBuilder();
                    Records.write(new Value[] {new Value().setVector(vector)}, 1, record);
                    table.put(rowid, record.array(), record.length());
                    editor.insert(rowid, vector);
                }
            }
            if (random.nextInt(4) == 0) {
                store.rollbackTo(savepoint);
            }
            store.release(savepoint);
            Graph uncached = new Graph(store, nodes, companion, column, OPTIONS, new GraphCache());
            float[] query = vector();
            assertArrayEquals(
                    new GraphSearch().nearest(uncached, query, 40), new GraphSearch().nearest(graph, query, 40));
        }
        GraphAudit audit = new GraphAudit(store, nodes, () -> {});
        List<String> problems = new ArrayList<>();
        audit.checkNodes(column, true, problems::add);
        audit.checkCompanion(companion, problems::add);
        assertEquals(List.of(), problems);
    }

    @Test
    void theLeastRecentlyUsedGraphLeavesWhenTheBudgetIsSpent() {
        GraphCache cache = new GraphCache(128_000);
        GraphState[] graphs = {new GraphState(1, 60, 0), new GraphState(2, 60, 0), new GraphState(3, 60, 0)};
        NodeTable first = cache.open(graphs[0], 1000);
        NodeTable second = cache.open(graphs[1], 1000);
        assertSame(first, cache.open(graphs[0], 1000));
        cache.open(graphs[2], 1000);
        assertSame(first, cache.open(graphs[0], 1000));
        assertNotEquals(second, cache.open(graphs[1], 1000));
    }

    private float[] vector() {
        float[] vector = new float[DIMENSION];
        for (int i = 0; i < DIMENSION; i++) {
            vector[i] = random.nextFloat();
        }
        return vector;
    }
}
