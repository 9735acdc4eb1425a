package org.sqlrite.engine.exec.expr;

import java.util.function.BinaryOperator;
import org.sqlrite.engine.function.ScalarFunction;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.value.Arithmetic;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Value;

/** The nodes that compute a value from their operands. */
final class Computations {
    private Computations() {}

    static Eval infix(Expr.BinaryOp operator, Eval left, Eval right) {
        return switch (operator) {
            case ADD ->
                new Eval() {
                    @Override
                    public Value compute() {
                        return Arithmetic.add(left.get(), right.get(), out);
                    }
                };
            case SUBTRACT ->
                new Eval() {
                    @Override
                    public Value compute() {
                        return Arithmetic.subtract(left.get(), right.get(), out);
                    }
                };
            case MULTIPLY ->
                new Eval() {
                    @Override
                    public Value compute() {
                        return Arithmetic.multiply(left.get(), right.get(), out);
                    }
                };
            default -> new Infix(operator, left, right);
        };
    }

    private static final class Infix extends Eval {
        private final Expr.BinaryOp operator;
        private final Eval left;
        private final Eval right;
        private final ByteBuilder text = new ByteBuilder();

        Infix(Expr.BinaryOp operator, Eval left, Eval right) {
            this.operator = operator;
            this.left = left;
            this.right = right;
        }

        @Override
        public Value compute() {
            Value a = left.get();
            Value b = right.get();
            if (a.isNull() || b.isNull()) {
                return out.setNull();
            }
            return switch (operator) {
                case DIVIDE -> Arithmetic.divide(a, b, out);
                case REMAINDER -> Arithmetic.remainder(a, b, out);
                case BIT_AND -> out.setLong(a.asLong() & b.asLong());
                case BIT_OR -> out.setLong(a.asLong() | b.asLong());
                case SHIFT_LEFT -> out.setLong(Arithmetic.shift(a.asLong(), b.asLong()));
                case SHIFT_RIGHT -> out.setLong(Arithmetic.shift(a.asLong(), -Math.max(b.asLong(), -Long.MAX_VALUE)));
                default -> {
                    text.clear();
                    append(a);
                    append(b);
                    yield out.setBytes(Value.TEXT, text.array(), 0, text.length());
                }
            };
        }

        private void append(Value value) {
            Value source = value.kind() == Value.VECTOR ? out.setText(value.asText()) : value;
            text.put(source.bytes(), source.offset(), source.length());
        }
    }

    /** A function of one value, which may return its argument or the register it is given. */
    static final class Mapping extends Eval {
        private final Eval operand;
        private final BinaryOperator<Value> function;

        Mapping(Eval operand, BinaryOperator<Value> function) {
            this.operand = operand;
            this.function = function;
        }

        @Override
        public Value compute() {
            return function.apply(operand.get(), out);
        }
    }

    static final class Coalesce extends Eval {
        private final Eval[] operands;

        Coalesce(Eval[] operands) {
            this.operands = operands;
        }

        @Override
        public Value compute() {
            for (Eval operand : operands) {
                Value value = operand.get();
                if (!value.isNull()) {
                    return value;
                }
            }
            return out;
        }
    }

    static final class Case extends Eval {
        private final Eval[] operands;

        Case(Eval[] operands) {
            this.operands = operands;
        }

        @Override
        public Value compute() {
            int last = operands.length - 1;
            for (int i = 0; i < last; i += 2) {
                if (operands[i].test()) {
                    return operands[i + 1].get();
                }
            }
            return operands[last].get();
        }
    }

    static final class Call extends Eval {
        private final ScalarFunction.Body body;
        private final CallSite site;
        private final Eval[] operands;
        private final Value[] arguments;

        Call(ScalarFunction function, CallSite site, Eval[] operands) {
            this.body = function.bodies().get();
            this.site = site;
            this.operands = operands;
            this.arguments = Value.array(operands.length);
        }

        @Override
        public Value compute() {
            body.call(site, getAll(operands, arguments), out.setNull());
            site.run().tick();
            return out;
        }
    }

    /** Computes its operand the first time it is needed in a run, and not again. */
    static final class Hoisted extends Eval {
        private final Eval operand;

        Hoisted(Eval operand, CompiledProgram compiled) {
            this.operand = operand;
            compiled.onEnd(() -> known = null);
        }

        @Override
        public Value compute() {
            Value value = operand.get();
            known = value;
            return value;
        }
    }
}
