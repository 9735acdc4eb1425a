package org.sqlrite.engine.sql.parser;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.Expr.BinaryOp;
import org.sqlrite.engine.sql.ast.Expr.UnaryOp;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.Query;

/**
 * Applies SQLite's operator precedence to the flat runs that JSqlParser found between the ANDs and ORs of an
 * expression.
 *
 * <pre>
 * - a * b ISNULL OR c         as written
 * x0 + x1 + x2 + x3 + x4 OR x5    as JSqlParser sees it: operands and operators alike are links
 * (((-a) * b) IS NULL) OR c   after precedence climbing
 * </pre>
 *
 * As in SQLite, a prefix operator takes all that binds tighter wherever it stands ({@code a + NOT b = c} is {@code a +
 * NOT (b = c)}), and anything may follow a postfix one ({@code a IN (1) + 1} is {@code (a IN (1)) + 1}).
 */
final class Chain {
    /** Precedence, loosest first. */
    enum Rank {
        NOT,
        EQUALITY,
        ORDER,
        DISTANCE,
        BITS,
        SUM,
        PRODUCT,
        CONCAT,
        COLLATE,
        SIGN
    }

    /** An operand or an operator. */
    sealed interface Link {}

    /** A finished tree and its height. */
    record Operand(Expr expr, int height) implements Link {
        Operand {
            checkHeight(height);
        }
    }

    record Prefix(UnaryOp op) implements Link {}

    /** An operator that follows an operand. */
    sealed interface Suffix extends Link {
        default Rank rank() {
            return Rank.EQUALITY;
        }

        default boolean negated() {
            return false;
        }
    }

    record Infix(BinaryOp op, Rank rank) implements Suffix {}

    /** An infix operator that is a call of the function named after it. */
    record InfixCall(Name name, Rank rank) implements Suffix {}

    record NullTest(BinaryOp op) implements Suffix {}

    record Like(String operator, boolean negated) implements Suffix {}

    record Between(boolean negated, int position) implements Suffix {}

    record In(List<Expr> items, @Nullable Query query, int height, boolean negated) implements Suffix {}

    record Collate(Name collation) implements Suffix {
        @Override
        public Rank rank() {
            return Rank.COLLATE;
        }
    }

    /** ESCAPE, or else the AND of a BETWEEN. */
    record Separator(boolean escape, int position) implements Link {}

    private final Tokens tokens;
    private final List<Link> links;
    private int next;
    private int end;
    private int depth;

    Chain(Tokens tokens, List<Link> links) {
        this.tokens = tokens;
        this.links = links;
    }

    Operand build(Arrangement.Condition layout) {
        List<Operand> alternatives = new ArrayList<>();
        for (List<Arrangement.Run> runs : layout.alternatives()) {
            List<Operand> terms = new ArrayList<>();
            for (Arrangement.Run run : runs) {
                next = run.start();
                end = run.end();
                terms.add(above(Rank.NOT));
                if (next < end) {
                    throw tokens.errorAt(((Separator) links.get(next)).position(), "not expected here");
                }
            }
            alternatives.add(join(terms, true));
        }
        return join(alternatives, false);
    }

    private static Operand join(List<Operand> terms, boolean conjunction) {
        if (terms.size() == 1) {
            return terms.get(0);
        }
        List<Expr> flat = new ArrayList<>();
        int height = 0;
        for (Operand term : terms) {
            List<Expr> inner = List.of();
            if (conjunction && term.expr instanceof Expr.And and) {
                inner = and.operands();
            } else if (!conjunction && term.expr instanceof Expr.Or or) {
                inner = or.operands();
            }
            flat.addAll(inner.isEmpty() ? List.of(term.expr) : inner);
            height = Math.max(height, inner.isEmpty() ? term.height + 1 : term.height);
        }
        List<Expr> operands = List.copyOf(flat);
        return new Operand(conjunction ? new Expr.And(operands) : new Expr.Or(operands), height);
    }

    /** The longest expression whose operators all bind tighter than {@code floor}. */
    private Operand above(Rank floor) {
        checkHeight(++depth);
        Operand left;
        Link first = links.get(next++);
        if (first instanceof Prefix prefix) {
            Operand operand = above(prefix.op == UnaryOp.NOT ? Rank.NOT : Rank.SIGN);
            left = over(new Expr.Unary(prefix.op, operand.expr), operand, operand);
        } else {
            left = (Operand) first;
        }
        while (next < end
                && links.get(next) instanceof Suffix suffix
                && suffix.rank().compareTo(floor) > 0) {
            next++;
            left = apply(suffix, left);
            if (suffix.negated()) {
                left = over(new Expr.Unary(UnaryOp.NOT, left.expr), left, left);
            }
        }
        depth--;
        return left;
    }

    private Operand apply(Suffix suffix, Operand left) {
        if (suffix instanceof NullTest test) {
            return over(new Expr.Binary(test.op, left.expr, new Expr.Literal(null)), left, left);
        }
        if (suffix instanceof Collate collate) {
            return over(new Expr.Collate(left.expr, collate.collation), left, left);
        }
        if (suffix instanceof In in) {
            Expr test = in.query == null ? new Expr.InList(left.expr, in.items) : new Expr.InQuery(left.expr, in.query);
            return new Operand(test, Math.max(left.height, in.height) + 1);
        }
        if (suffix instanceof Between between) {
            Operand low = above(Rank.NOT);
            if (!acceptSeparator(false)) {
                throw tokens.errorAt(between.position, "BETWEEN needs an AND");
            }
            Operand high = above(Rank.EQUALITY);
            return over(new Expr.Between(left.expr, low.expr, high.expr), left, taller(low, high));
        }
        Operand right = above(suffix.rank());
        if (suffix instanceof Like like) {
            if (acceptSeparator(true)) {
                Operand escape = above(Rank.EQUALITY);
                return over(
                        new Expr.Like(like.operator, left.expr, right.expr, escape.expr), left, taller(right, escape));
            }
            return over(new Expr.Like(like.operator, left.expr, right.expr, null), left, right);
        }
        if (suffix instanceof InfixCall call) {
            return over(CallReader.call(call.name, List.of(left.expr, right.expr)), left, right);
        }
        return over(new Expr.Binary(((Infix) suffix).op, left.expr, right.expr), left, right);
    }

    private boolean acceptSeparator(boolean escape) {
        boolean found = next < end && links.get(next) instanceof Separator separator && separator.escape == escape;
        if (found) {
            next++;
        }
        return found;
    }

    private static Operand over(Expr expr, Operand a, Operand b) {
        return new Operand(expr, taller(a, b).height + 1);
    }

    private static Operand taller(Operand a, Operand b) {
        return a.height >= b.height ? a : b;
    }

    private static void checkHeight(int height) {
        Limits.check("the depth of an expression", height, Limits.EXPRESSION_DEPTH);
    }
}
