package org.sqlrite.engine.exec.operator;

import static java.util.Objects.requireNonNull;

import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.TableGuard;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.lock.Patience;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.value.Value;

/** FOR UPDATE: the rows of its input, each once it is locked. Outside a transaction that writes, it locks nothing. */
final class LockRows extends Operator {
    private final StatementRun run;
    private final Operator input;
    private final Eval[] rowids;
    private final TableGuard[] guards;
    private final Patience patience;

    LockRows(CompiledProgram compiled, Plan.Lock plan, Operator input) {
        this.run = compiled.run();
        this.input = input;
        rowids = compiled.compile(plan.sources().stream().map(Source::rowid).toList());
        guards = plan.sources().stream()
                .map(source -> run.connection().guard(requireNonNull(source.table())))
                .toArray(TableGuard[]::new);
        patience = switch (plan.waiting()) {
            case WAIT -> Patience.WAIT;
            case NOWAIT -> Patience.FAIL;
            case SKIP_LOCKED -> Patience.SKIP;
        };
    }

    @Override
    public void open() {
        input.open();
    }

    @Override
    public boolean next() {
        while (input.next()) {
            if (!run.isWrite() || lock()) {
                return true;
            }
        }
        return false;
    }

    private boolean lock() {
        for (int i = 0; i < rowids.length; i++) {
            Value rowid = rowids[i].get();
            if (!rowid.isNull() && !guards[i].lockSelected(rowid.integer(), patience)) {
                return false;
            }
        }
        return true;
    }
}
