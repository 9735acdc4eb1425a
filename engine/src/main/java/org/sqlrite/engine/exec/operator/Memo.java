package org.sqlrite.engine.exec.operator;

import java.util.ArrayList;
import java.util.List;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.spill.KeyTable;
import org.sqlrite.engine.io.Reservation;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.value.ByteBuilder;

/**
 * Remembers a correlated subquery's first row by the outer values that it read. The values are compared by their stored
 * bytes, since the subquery may tell apart what a comparison would not, such as 1 and 1.0. Once its memory is used up, it
 * runs the subquery each time for any further values.
 */
final class Memo extends Operator {
    private static final byte[] NO_ROW = {};
    private static final int BYTES_PER_ROW = 24;

    private final Operator input;
    private final Carrier outer;
    private final Carrier carrier;
    private final Reservation memory;
    private final KeyTable table = new KeyTable();
    private List<byte[]> rows = new ArrayList<>();
    private long held;
    private boolean done;

    Memo(CompiledProgram compiled, Plan.Memo plan, Operator input) {
        this.input = input;
        outer = new Carrier(compiled, plan.outerReads());
        carrier = new Carrier(compiled, plan.carried());
        memory = compiled.scratch().reserve();
        compiled.onEnd(() -> {
            table.clear();
            rows = rows.isEmpty() ? rows : new ArrayList<>();
            held = 0;
            memory.release();
        });
    }

    @Override
    public void open() {
        done = false;
    }

    @Override
    public boolean next() {
        if (done) {
            return false;
        }
        done = true;
        ByteBuilder key = outer.save();
        int number = table.find(key);
        if (number >= 0) {
            byte[] row = rows.get(number);
            if (row.length > 0) {
                carrier.restore(row, 0, row.length);
            }
            return row.length > 0;
        }
        input.open();
        boolean found = input.next();
        byte[] row = found ? carrier.save().toArray() : NO_ROW;
        if (memory.covers(held + table.bytes() + key.length() + row.length)) {
            table.add(key);
            rows.add(row);
            held += row.length + BYTES_PER_ROW;
        }
        return found;
    }
}
