package org.sqlrite.engine.plan.tree;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.function.builtin.BuiltIns;
import org.sqlrite.engine.index.vector.Metric;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.Conversions;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.Value;

/** An expression with its names resolved and its type inferred. All nodes have one shape, so rules walk them alike. */
public record Scalar(Op op, List<Scalar> operands, DataType type) {
    public static final Scalar NULL = constant(null);

    /** Built-in functions that take any arguments without complaint. */
    private static final Set<String> TOTAL_FUNCTIONS =
            Set.of("like", "glob", "lower", "upper", "length", "substr", "substring", "trim", "typeof");

    public static Scalar constant(@Nullable Object value) {
        Op.Constant constant = new Op.Constant(value);
        return new Scalar(constant, List.of(), DataType.holding(constant.value()));
    }

    /** A node whose value is 1, 0 or NULL. */
    public static Scalar predicate(Op op, Scalar... operands) {
        return new Scalar(op, List.of(operands), DataType.INTEGER);
    }

    public static Scalar not(Scalar operand) {
        return predicate(Op.Simple.NOT, operand);
    }

    /** The AND or the OR of one or more terms. */
    public static Scalar combine(Op.Simple op, List<Scalar> terms) {
        return terms.size() == 1 ? terms.get(0) : new Scalar(op, List.copyOf(terms), DataType.INTEGER);
    }

    /** Spelt out for the same reason as that of {@link Op.Read}. */
    @Override
    public boolean equals(@Nullable Object other) {
        return this == other
                || (other instanceof Scalar that
                        && op.getClass() == that.op.getClass()
                        && op.equals(that.op)
                        && operands.equals(that.operands)
                        && (type == that.type || type.equals(that.type)));
    }

    @Override
    public int hashCode() {
        return 31 * op.hashCode() + operands.hashCode();
    }

    public Scalar operand(int position) {
        return operands.get(position);
    }

    /** The terms whose AND, or whose OR, this is. */
    public List<Scalar> split(Op.Simple by) {
        if (op != by) {
            return List.of(this);
        }
        List<Scalar> terms = new ArrayList<>();
        operands.forEach(operand -> terms.addAll(operand.split(by)));
        return terms;
    }

    /** Whether any node passes the test. Subqueries are not entered. */
    public boolean contains(Predicate<Op> test) {
        if (test.test(op)) {
            return true;
        }
        for (int i = 0; i < operands.size(); i++) {
            if (operands.get(i).contains(test)) {
                return true;
            }
        }
        return false;
    }

    /** Whether evaluating it twice, or elsewhere, is cheap and gives the same answer. */
    public boolean isMovable() {
        return !contains(each -> each instanceof Op.Nested || each instanceof Op.Let || isVolatile(each));
    }

    /** Whether it has one value throughout a run of the statement. */
    public boolean isConstant() {
        return !contains(each -> each instanceof Op.Read || each instanceof Op.Nested || isVolatile(each));
    }

    /**
     * Whether it is movable and raises no error for any row, so that it may be evaluated for rows that a condition
     * written before it would have kept away.
     */
    public boolean cannotFail() {
        for (int i = 0; i < operands.size(); i++) {
            if (!operands.get(i).cannotFail()) {
                return false;
            }
        }
        if (op == Op.Simple.CAST) {
            return type.kind().isTemporal()
                    && operand(0).op instanceof Op.Constant constant
                    && Conversions.store(constant.value(), type, ZoneOffset.UTC, new Value()) != null;
        } else if (op instanceof Op.Call call) {
            String name = call.function().name();
            boolean escapes = name.equals("like") && operands.size() > 2;
            return TOTAL_FUNCTIONS.contains(name)
                    && !escapes
                    && BuiltIns.registry().find(name, operands.size()) == call.function();
        } else if (op instanceof Op.Compare compare) {
            return compare.collation().comparator() == null;
        } else if (op instanceof Op.InList in) {
            return in.collation().comparator() == null;
        }
        return op instanceof Op.Read
                || op instanceof Op.Constant
                || op instanceof Op.Parameter
                || op instanceof Op.Simple
                || op instanceof Op.Coerce
                || op instanceof Op.Collate
                || (op instanceof Op.Infix infix && infix.operator() != Expr.BinaryOp.CONCAT);
    }

    /** False where a condition could tell apart two values of one group, such as 'a' and 'A', or 1 and 1.0. */
    public boolean keepsEqualValuesAlike() {
        SqlType kind = type.kind();
        return collationOrBinary() == Collation.BINARY
                && (kind.isText() || (kind == SqlType.INTEGER && op instanceof Op.Read));
    }

    /** Whether evaluating it more or less often changes nothing, in its subqueries too. */
    public boolean isRepeatable() {
        return !contains(each -> isVolatile(each)
                || (each instanceof Op.Nested nested && !nested.query().isRepeatable()));
    }

    /** Whether it is a comparison by {@code =}. */
    public boolean isEquality() {
        return op instanceof Op.Compare compare && compare.operator() == Expr.BinaryOp.EQUAL;
    }

    public boolean hasSubquery() {
        return contains(Op.Nested.class::isInstance);
    }

    /** The column that it is, if any, within a COLLATE or the conversion for a comparison. */
    public Op.@Nullable Read asColumn() {
        return op instanceof Op.Read read
                ? read
                : isWrapper() || op instanceof Op.Coerce ? operand(0).asColumn() : null;
    }

    public static boolean isVolatile(Op op) {
        return op instanceof Op.Raise
                || (op instanceof Op.Call call && !call.function().deterministic());
    }

    public int size() {
        int size = 1;
        for (Scalar operand : operands) {
            size += operand.size();
        }
        return size;
    }

    int height() {
        int below = 0;
        for (Scalar operand : operands) {
            below = Math.max(below, operand.height());
        }
        return below + 1;
    }

    /** Adds the columns that it reads, its subqueries' reads of outer rows included. */
    public void collectReads(Set<Op.Read> reads) {
        if (op instanceof Op.Read read) {
            reads.add(read);
        } else if (op instanceof Op.Nested nested) {
            reads.addAll(nested.query().outerReads());
        }
        for (int i = 0; i < operands.size(); i++) {
            operands.get(i).collectReads(reads);
        }
        if (op instanceof Op.Let let) {
            reads.remove(new Op.Read(let.holder(), 0));
        }
    }

    public Set<Op.Read> reads() {
        Set<Op.Read> reads = new LinkedHashSet<>();
        collectReads(reads);
        return reads;
    }

    /** The sources that it reads, in a set that may not be changed. */
    public Set<Source> sources() {
        if (op instanceof Op.Read read) {
            return Set.of(read.source());
        } else if (operands.size() <= 2 && !(op instanceof Op.Nested || op instanceof Op.Let)) {
            Set<Source> left = operands.isEmpty() ? Set.of() : operand(0).sources();
            Set<Source> right = operands.size() < 2 ? Set.of() : operand(1).sources();
            if (right.isEmpty() || left.isEmpty()) {
                return right.isEmpty() ? left : right;
            }
            Set<Source> both = new HashSet<>(left);
            both.addAll(right);
            return both;
        }
        Set<Source> sources = new HashSet<>();
        reads().forEach(read -> sources.add(read.source()));
        return sources;
    }

    /** A copy in which each column of the sources is replaced. Its subqueries are changed in place. */
    public Scalar replace(Set<Source> sources, Function<Op.Read, Scalar> replacement) {
        if (op instanceof Op.Read read) {
            return sources.contains(read.source()) ? replacement.apply(read) : this;
        } else if (op instanceof Op.Nested nested) {
            nested.query().replace(sources, inner -> inner.replace(sources, replacement));
        }
        List<Scalar> replaced = new ArrayList<>(operands.size());
        for (Scalar operand : operands) {
            replaced.add(operand.replace(sources, replacement));
        }
        Scalar copy = new Scalar(op, replaced, type);
        return Affinity.isIdle(copy) ? copy.operand(0) : copy;
    }

    /** The metric whose distance this is, if it is one. */
    public @Nullable Metric metric() {
        return op instanceof Op.Call call
                        && BuiltIns.registry().find(call.function().name(), 2) == call.function()
                ? Metric.ofFunction(call.function().name())
                : null;
    }

    public boolean isCall(Op.TextFunction function) {
        return op instanceof Op.FullText call && call.function() == function;
    }

    /** The value without the COLLATE clauses around it. */
    public Scalar bare() {
        return isWrapper() ? operand(0).bare() : this;
    }

    /** Whether the node changes nothing but how its operand is compared. */
    public boolean isWrapper() {
        return op instanceof Op.Collate || op == Op.Simple.AS_COLUMN;
    }

    public @Nullable SqlType affinity() {
        return Affinity.of(this);
    }

    /** The collation of the leftmost COLLATE anywhere in it. */
    public @Nullable Collation explicitCollation() {
        if (op instanceof Op.Collate collate) {
            return collate.collation();
        }
        for (int i = 0; i < operands.size(); i++) {
            Collation found = operands.get(i).explicitCollation();
            if (found != null) {
                return found;
            }
        }
        return null;
    }

    /** The collation written in it, or that of the column it is. */
    public @Nullable Collation collation() {
        if (op instanceof Op.Read read) {
            return read.source().field(read.column()).collation();
        }
        if (op == Op.Simple.AS_COLUMN) {
            return operand(0).collationOrBinary();
        }
        return op == Op.Simple.CAST || op == Op.Simple.PLUS || op == Op.Simple.MERGED
                ? operand(0).collation()
                : explicitCollation();
    }

    public Collation collationOrBinary() {
        return Objects.requireNonNullElse(collation(), Collation.BINARY);
    }

    /** This value as a column of a result. */
    public Field asField(String name) {
        if (op instanceof Op.Read read) {
            Field field = read.source().field(read.column());
            boolean nullable = field.nullable() || read.source().nullExtended();
            return new Field(name, type, field.affinity(), field.collation(), field.origin(), nullable);
        }
        boolean nullable = !(op instanceof Op.Constant constant) || constant.object() == null;
        return new Field(name, type, affinity(), collation(), null, nullable);
    }

    @Override
    public String toString() {
        return ScalarText.of(this);
    }
}
