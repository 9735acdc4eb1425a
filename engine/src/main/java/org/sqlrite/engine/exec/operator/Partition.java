package org.sqlrite.engine.exec.operator;

import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.spill.RowBuffer;
import org.sqlrite.engine.value.Row;

/** The rows of one window partition, each with the number of its peer group, reachable by position. */
final class Partition {
    private final StatementRun run;
    private final Carrier carrier;
    private final RowBuffer rows;
    private final RowBuffer groups;
    private final Row group = new Row(1);

    Partition(CompiledProgram compiled, Carrier carrier) {
        this.run = compiled.run();
        this.carrier = carrier;
        this.rows = compiled.newBuffer();
        this.groups = compiled.newBuffer();
    }

    void clear() {
        rows.truncate(0);
        groups.truncate(0);
    }

    /** Adds the current row. */
    void add(long peerGroup) {
        rows.add(carrier.save());
        group.direct()[0].setLong(peerGroup);
        groups.add(group.direct(), 1);
    }

    long size() {
        return rows.size();
    }

    /** Makes that row current. */
    void moveTo(long position) {
        run.tick();
        carrier.restore(rows, position);
    }

    long groupOf(long position) {
        groups.load(position, group);
        return group.get(0).integer();
    }

    /** The first position, from {@code from} on, whose peer group is {@code peerGroup} or later. */
    long startOfGroup(long from, long peerGroup) {
        long position = from;
        while (position < size() && groupOf(position) < peerGroup) {
            position++;
        }
        return position;
    }
}
