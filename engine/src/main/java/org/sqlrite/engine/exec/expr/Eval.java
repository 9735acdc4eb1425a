package org.sqlrite.engine.exec.expr;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/**
 * A compiled expression. Columns, constants and parameters are most operands, so {@link #get} handles them itself and
 * spends a virtual call only on real computation.
 */
public abstract class Eval {
    /** The register that a computed result goes into. */
    public final Value out = new Value();

    private final @Nullable Row row;
    private final int column;
    /** The value, if it needs no computing: always for a constant, and after its first use for a hoisted one. */
    @Nullable
    Value known;

    public Eval() {
        this(null, 0);
    }

    private Eval(@Nullable Row row, int column) {
        this.row = row;
        this.column = column;
    }

    static Eval column(Row row, int column) {
        return new Eval(row, column) {
            @Override
            public Value compute() {
                return row.get(column);
            }
        };
    }

    static Eval fixed(Value value) {
        Eval eval = new Eval() {
            @Override
            public Value compute() {
                return value;
            }
        };
        eval.known = value;
        return eval;
    }

    /** The value for the current rows. It belongs to the expression, and is good until the rows move. */
    public final Value get() {
        if (row != null) {
            return row.get(column);
        }
        return known != null ? known : compute();
    }

    public abstract Value compute();

    /** Whether the value is true; NULL is not. */
    public boolean test() {
        return get().isTrue();
    }

    /** Puts the values of the expressions in {@code into}, and returns it. */
    public static Value[] getAll(Eval[] evals, Value[] into) {
        for (int i = 0; i < evals.length; i++) {
            Value value = evals[i].get();
            if (into[i] != value) {
                into[i] = value;
            }
        }
        return into;
    }

    /** Makes the values of the expressions the row's columns. */
    public static void fill(Row target, Eval[] evals) {
        Value[] registers = target.direct();
        for (int i = 0; i < evals.length; i++) {
            registers[i].set(evals[i].get()).unmarkJson();
        }
    }

    final Value truth(boolean value) {
        return out.setLong(value ? 1 : 0);
    }
}
