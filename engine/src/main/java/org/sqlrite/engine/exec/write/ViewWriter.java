package org.sqlrite.engine.exec.write;

import java.util.List;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.value.Row;

/** Writes to a view, which means running its INSTEAD OF triggers. */
final class ViewWriter extends RowWriter {
    private final List<Integer> assigned;

    ViewWriter(WriteContext context, CompiledProgram compiled, Job job, Runnable written) {
        super(context, compiled, job, written);
        assigned = job.assigned();
    }

    @Override
    void open() {
        oldRow.direct();
    }

    @Override
    boolean load(Row identity) {
        for (int i = 0; i < oldRow.width(); i++) {
            oldRow.register(i).set(identity.get(i));
        }
        return true;
    }

    @Override
    void insert() {
        if (before.fire()) {
            written.run();
        }
    }

    @Override
    void update() {
        for (int i = 0; i < oldRow.width(); i++) {
            if (!assigned.contains(i)) {
                newRow.register(i).set(oldRow.get(i));
            }
        }
        insert();
    }

    @Override
    void delete() {
        insert();
    }
}
