package org.sqlrite.engine.exec.operator;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.WindowCall;
import org.sqlrite.engine.value.Row;

/** Gives sorted rows their {@code row_number}, {@code rank} and {@code dense_rank}, none of which looks ahead. */
final class Ranked extends Operator {
    private final Operator input;
    private final KeyBoundary partitions;
    private final KeyBoundary peers;
    private final WindowCall.Positional[] functions;
    private final Row[] targets;

    private long number;
    private long rank;
    private long denseRank;

    Ranked(CompiledProgram compiled, Plan.Windowed plan, Operator input) {
        this.input = input;
        List<WindowCall> calls = plan.calls();
        functions =
                calls.stream().map(call -> requireNonNull(call.positional())).toArray(WindowCall.Positional[]::new);
        targets = calls.stream().map(call -> compiled.row(call.result())).toArray(Row[]::new);
        boolean hasPeers = calls.stream().anyMatch(call -> call.positional() != WindowCall.Positional.ROW_NUMBER);
        partitions = new KeyBoundary(compiled, calls.get(0).partitionBy());
        peers = new KeyBoundary(compiled, hasPeers ? calls.get(0).orderBy() : List.of());
    }

    @Override
    public void open() {
        input.open();
        number = 0;
    }

    @Override
    public boolean next() {
        if (!input.next()) {
            return false;
        }
        number = partitions.crossed() ? 1 : number + 1;
        if (peers.crossed() || number == 1) {
            rank = number;
            denseRank = number == 1 ? 1 : denseRank + 1;
        }
        for (int i = 0; i < functions.length; i++) {
            targets[i].direct()[0].setLong(
                    switch (functions[i]) {
                        case RANK -> rank;
                        case DENSE_RANK -> denseRank;
                        default -> number;
                    });
        }
        return true;
    }
}
