package org.sqlrite.engine.exec.expr;

import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.Value;

/** The nodes whose value is true, false or NULL. Each can answer {@link Eval#test} without making that value. */
final class Predicates {
    private Predicates() {}

    static final class Comparison extends Eval {
        private final Eval left;
        private final Eval right;
        private final Collation collation;
        /** Bits 0, 1 and 2: whether the result is true when the left is less, equal, greater. */
        private final int outcomes;

        private final boolean nullIsValue;

        Comparison(Op.Compare op, Eval left, Eval right) {
            this.left = left;
            this.right = right;
            this.collation = op.collation();
            this.nullIsValue = op.operator() == Expr.BinaryOp.IS || op.operator() == Expr.BinaryOp.IS_NOT;
            this.outcomes = switch (op.operator()) {
                case LESS -> 0b001;
                case LESS_OR_EQUAL -> 0b011;
                case EQUAL, IS -> 0b010;
                case GREATER_OR_EQUAL -> 0b110;
                case GREATER -> 0b100;
                default -> 0b101;
            };
        }

        @Override
        public Value compute() {
            Value a = left.get();
            Value b = right.get();
            return isUnknown(a, b) ? out.setNull() : truth(holds(collation.compare(a, b)));
        }

        @Override
        public boolean test() {
            Value a = left.get();
            Value b = right.get();
            if (a.kind() == Value.INTEGER && b.kind() == Value.INTEGER) {
                return holds(Long.compare(a.integer(), b.integer()));
            }
            return !isUnknown(a, b) && holds(collation.compare(a, b));
        }

        private boolean isUnknown(Value a, Value b) {
            return !nullIsValue && (a.isNull() || b.isNull());
        }

        private boolean holds(int order) {
            return (outcomes >> (Integer.signum(order) + 1) & 1) != 0;
        }
    }

    /** AND, which the first false operand decides, or OR, which the first true one does. */
    static final class Junction extends Eval {
        private final Eval[] operands;
        private final boolean deciding;

        Junction(Eval[] operands, boolean deciding) {
            this.operands = operands;
            this.deciding = deciding;
        }

        @Override
        public Value compute() {
            boolean unknown = false;
            for (Eval operand : operands) {
                Value value = operand.get();
                if (value.isNull()) {
                    unknown = true;
                } else if (value.isTrue() == deciding) {
                    return truth(deciding);
                }
            }
            return unknown ? out.setNull() : truth(!deciding);
        }

        @Override
        public boolean test() {
            for (Eval operand : operands) {
                if (operand.test() == deciding) {
                    return deciding;
                }
            }
            return !deciding;
        }
    }

    /** NOT, IS TRUE, IS FALSE or IS NULL. */
    static final class Check extends Eval {
        private final Op.Simple op;
        private final Eval operand;

        Check(Op.Simple op, Eval operand) {
            this.op = op;
            this.operand = operand;
        }

        @Override
        public Value compute() {
            Value value = operand.get();
            return op == Op.Simple.NOT && value.isNull() ? out.setNull() : truth(holds(value));
        }

        @Override
        public boolean test() {
            return holds(operand.get());
        }

        private boolean holds(Value value) {
            return op == Op.Simple.IS_NULL
                    ? value.isNull()
                    : !value.isNull() && value.isTrue() == (op == Op.Simple.IS_TRUE);
        }
    }

    /** IN over a list that is short, or that depends on the row. */
    static final class InList extends Eval {
        private final Eval[] operands;
        private final Collation collation;

        InList(Eval[] operands, Collation collation) {
            this.operands = operands;
            this.collation = collation;
        }

        @Override
        public Value compute() {
            Value sought = operands[0].get();
            boolean unknown = sought.isNull();
            for (int i = 1; i < operands.length && !sought.isNull(); i++) {
                Value member = operands[i].get();
                if (member.isNull()) {
                    unknown = true;
                } else if (collation.compare(sought, member) == 0) {
                    return truth(true);
                }
            }
            return unknown ? out.setNull() : truth(false);
        }
    }
}
