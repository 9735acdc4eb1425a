package org.sqlrite.engine.exec;

import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.function.TableFunction;
import org.sqlrite.engine.plan.Plan;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.Conversions;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** The operators that hold nothing back. */
final class Loops {
    private Loops() {}

    /** Literal rows; one row of no values is the loop that runs once. */
    static final class Values extends Operator {
        private final Row target;
        private final Eval[][] rows;
        private int next;

        Values(Row target, Eval[][] rows) {
            this.target = target;
            this.rows = rows;
        }

        @Override
        public void open() {
            next = 0;
        }

        @Override
        public boolean next() {
            if (next == rows.length) {
                return false;
            }
            fill(target, rows[next++]);
            return true;
        }
    }

    static final class Filter extends Operator {
        private final Operator input;
        private final Eval condition;

        Filter(Operator input, Eval condition) {
            this.input = input;
            this.condition = condition;
        }

        @Override
        public void open() {
            input.open();
        }

        @Override
        public boolean next() {
            while (input.next()) {
                if (condition.test()) {
                    return true;
                }
            }
            return false;
        }
    }

    static final class Project extends Operator {
        private final Operator input;
        private final Eval[] outputs;
        private final Row target;

        Project(Operator input, Eval[] outputs, Row target) {
            this.input = input;
            this.outputs = outputs;
            this.target = target;
        }

        @Override
        public void open() {
            input.open();
        }

        @Override
        public boolean next() {
            if (!input.next()) {
                return false;
            }
            fill(target, outputs);
            return true;
        }
    }

    static final class Join extends Operator {
        private final Run run;
        private final Plan.JoinKind kind;
        private final Operator left;
        private final Operator right;
        private final Row[] padded;
        private boolean inRight;

        Join(Run run, Plan.JoinKind kind, Operator left, Operator right, Row[] padded) {
            this.run = run;
            this.kind = kind;
            this.left = left;
            this.right = right;
            this.padded = padded;
        }

        @Override
        public void open() {
            left.open();
            inRight = false;
        }

        @Override
        public boolean next() {
            run.tick();
            if (inRight && right.next()) {
                return true;
            }
            inRight = false;
            while (left.next()) {
                right.open();
                if (right.next()) {
                    inRight = kind != Plan.JoinKind.UNMATCHED;
                    if (inRight) {
                        return true;
                    }
                } else if (kind != Plan.JoinKind.INNER) {
                    for (Row row : padded) {
                        row.setNull();
                    }
                    return true;
                }
            }
            return false;
        }
    }

    static final class Append extends Operator {
        private final Operator[] inputs;
        private int current;

        Append(Operator[] inputs) {
            this.inputs = inputs;
        }

        @Override
        public void open() {
            current = 0;
            inputs[0].open();
        }

        @Override
        public boolean next() {
            while (!inputs[current].next()) {
                if (++current == inputs.length) {
                    return false;
                }
                inputs[current].open();
            }
            return true;
        }
    }

    static final class Limit extends Operator {
        private final Operator input;
        private final @Nullable Eval limit;
        private final @Nullable Eval offset;
        private long left;
        private long skip;

        Limit(Operator input, @Nullable Eval limit, @Nullable Eval offset) {
            this.input = input;
            this.limit = limit;
            this.offset = offset;
        }

        /** The value of a LIMIT or an OFFSET, or {@code otherwise} if it is absent or negative. */
        static long count(@Nullable Eval count, long otherwise) {
            if (count == null) {
                return otherwise;
            }
            Value given = count.get();
            Value whole = Conversions.store(given, DataType.INTEGER, ZoneOffset.UTC, count.out);
            if (whole == null || whole.isNull()) {
                throw new EngineException(ErrorKind.TYPE_MISMATCH, "LIMIT and OFFSET need an integer, not " + given);
            }
            return whole.integer() < 0 ? otherwise : whole.integer();
        }

        @Override
        public void open() {
            left = count(limit, Long.MAX_VALUE);
            skip = count(offset, 0);
            if (left > 0) {
                input.open();
            }
        }

        @Override
        public boolean next() {
            if (left-- <= 0) {
                return false;
            }
            for (; skip > 0; skip--) {
                if (!input.next()) {
                    return false;
                }
            }
            return input.next();
        }
    }

    static final class FunctionScan extends Operator {
        private final Run run;
        private final TableFunction.Rows rows;
        private final Eval[] operands;
        private final Value[] arguments;
        private final Row target;
        private final int columns;
        private long position;

        FunctionScan(Execution execution, Plan.FunctionScan plan) {
            run = execution.run();
            rows = plan.function().rows().get();
            operands = execution.compile(plan.arguments());
            arguments = Value.array(operands.length);
            target = execution.row(plan.source());
            columns = plan.function().columns().size();
        }

        @Override
        public void open() {
            for (int i = 0; i < operands.length; i++) {
                arguments[i].copyFrom(operands[i].get());
            }
            position = 0;
            rows.open(new CallSite(run, Collation.BINARY, false), arguments);
        }

        @Override
        public boolean next() {
            run.tick();
            Value[] registers = target.direct();
            for (int i = 0; i < arguments.length; i++) {
                registers[columns + i].set(arguments[i]);
            }
            boolean found = rows.next(registers);
            target.rowid().setLong(found ? rows.rowid(++position, registers) : 0);
            return found;
        }
    }

    private static void fill(Row target, Eval[] values) {
        Value[] registers = target.direct();
        for (int i = 0; i < values.length; i++) {
            registers[i].set(values[i].get()).unmarkJson();
        }
    }

    /** How many rows a LIMIT and its OFFSET take together. */
    static final class Reach extends Eval {
        private final Eval limit;
        private final @Nullable Eval offset;

        Reach(Execution execution, Plan.Top top) {
            limit = execution.compile(top.limit());
            offset = top.offset() == null ? null : execution.compile(top.offset());
        }

        long rows() {
            long rows = Limit.count(limit, Long.MAX_VALUE) + Limit.count(offset, 0);
            return rows < 0 ? Long.MAX_VALUE : rows;
        }

        @Override
        Value compute() {
            return out.setLong(rows());
        }
    }
}
