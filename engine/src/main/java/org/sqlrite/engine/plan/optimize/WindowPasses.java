package org.sqlrite.engine.plan.optimize;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.plan.tree.WindowCall;

/** Plans one sort and one pass for each distinct window of a block. The first one written runs last, and so orders the result. */
final class WindowPasses {
    private WindowPasses() {}

    /** The keys of the block's one window, if it can rank rows as a join gives them; else none. */
    static List<SortKey> rankingOrder(Block block) {
        WindowCall first = block.windows.get(0);
        boolean alike = block.windows.stream()
                .allMatch(call -> call.onlyRanks()
                        && call.partitionBy().equals(first.partitionBy())
                        && call.orderBy().equals(first.orderBy()));
        return alike && first.keys().stream().allMatch(key -> key.value().isMovable()) ? first.keys() : List.of();
    }

    /** How many keys of ORDER BY the rows are in the order of once they have passed the windows: all or none. */
    static int sortedKeys(Block block) {
        List<SortKey> keys = block.windows.get(0).keys();
        int wanted = block.orderBy.size();
        return wanted <= keys.size()
                        && keys.subList(0, wanted).equals(block.orderBy)
                        && block.orderBy.stream().allMatch(key -> key.value().isMovable())
                        && block.outputs.stream().allMatch(Scalar::isRepeatable)
                ? wanted
                : 0;
    }

    /** @param sorted whether the input is in the {@link #rankingOrder} */
    static Plan over(Block block, Plan input, boolean sorted) {
        if (block.windows.isEmpty()) {
            return input;
        }
        Map<List<List<SortKey>>, List<WindowCall>> byWindow = new LinkedHashMap<>();
        for (WindowCall call : block.windows) {
            byWindow.computeIfAbsent(List.of(call.partitionBy(), call.orderBy()), key -> new ArrayList<>())
                    .add(call);
        }
        Limits.check("the number of different windows in a query", byWindow.size(), Limits.NESTING);
        List<List<WindowCall>> passes = new ArrayList<>(byWindow.values());
        Plan plan = input;
        for (int pass = passes.size() - 1; pass >= 0; pass--) {
            Set<Op.Read> needed = block.finalReads();
            Set<Source> present = block.sources();
            for (List<WindowCall> calls : passes.subList(0, pass + 1)) {
                for (WindowCall call : calls) {
                    call.scalars().forEach(scalar -> scalar.collectReads(needed));
                    present.remove(call.result());
                }
            }
            List<Op.Read> carried = needed.stream()
                    .filter(read -> present.contains(read.source()))
                    .toList();
            List<SortKey> keys = sorted ? List.of() : passes.get(pass).get(0).keys();
            plan = new Plan.Windowed(
                    keys.isEmpty() ? plan : new Plan.Sort(plan, keys, carried, null, null), passes.get(pass), carried);
        }
        return plan;
    }
}
