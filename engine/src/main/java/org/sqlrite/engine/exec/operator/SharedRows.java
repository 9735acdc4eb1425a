package org.sqlrite.engine.exec.operator;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.spill.RowBuffer;
import org.sqlrite.engine.plan.tree.Subquery;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** The rows of a WITH table with several uses. They are made as they are first wanted, and kept for the other uses. */
final class SharedRows {
    private final Operator input;
    private final Row result;
    private final RowBuffer rows;
    private boolean allAtOnce;
    private boolean started;
    private boolean finished;
    /** What the input threw. It cannot go on from there, and a pipeline may ask again. */
    private @Nullable RuntimeException failure;

    SharedRows(CompiledProgram compiled, Subquery query) {
        input = compiled.linker().subquery(query);
        result = compiled.row(query.result());
        rows = compiled.newBuffer();
        compiled.onEnd(() -> {
            started = false;
            finished = false;
            failure = null;
        });
    }

    /** Makes every row when the first is wanted, so that no later write can change the rest. */
    void makeAllAtOnce() {
        allAtOnce = true;
    }

    /** One use of the table. */
    Operator scan(Row target) {
        Row stored = new Row(target.width());
        return new Operator() {
            private long position;

            @Override
            public void open() {
                position = 0;
            }

            @Override
            public boolean next() {
                if (position == rows.size() && !fetch()) {
                    return false;
                }
                rows.load(position++, stored);
                Value[] registers = target.direct();
                for (int i = 0; i < target.width(); i++) {
                    registers[i].copyFrom(stored.get(i));
                }
                return true;
            }
        };
    }

    private boolean fetch() {
        if (failure != null) {
            throw failure;
        }
        try {
            return makeMore();
        } catch (RuntimeException thrown) {
            failure = thrown;
            throw thrown;
        } catch (StackOverflowError tooDeep) {
            failure = EngineException.of(tooDeep);
            throw tooDeep;
        }
    }

    private boolean makeMore() {
        if (!started) {
            started = true;
            input.open();
        }
        long before = rows.size();
        while (!finished && (allAtOnce || rows.size() == before)) {
            finished = !input.next();
            if (!finished) {
                rows.add(result.all(), result.width());
            }
        }
        return rows.size() > before;
    }
}
