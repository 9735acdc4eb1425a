package org.sqlrite.engine.plan.optimize;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.function.ScalarFunction;
import org.sqlrite.engine.function.builtin.BuiltIns;
import org.sqlrite.engine.function.builtin.StandardFunctions;
import org.sqlrite.engine.plan.tree.Affinity;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.value.Collation;

/**
 * A condition in the form that a search can use: a key of one source, related to a value that does not depend on it.
 *
 * @param term the condition that it came from
 * @param value what the key is compared with; for IN, the subquery's column or the whole list; for a prefix, the pattern
 * @param needs the other sources that the value reads
 */
record SearchCondition(Scalar term, Scalar key, Kind kind, Scalar value, Collation collation, Set<Source> needs) {
    /** How the key relates to the value. */
    enum Kind {
        EQUAL,
        IS,
        IN,
        LESS,
        LESS_OR_EQUAL,
        GREATER,
        GREATER_OR_EQUAL,
        NOT_NULL,
        LIKE,
        GLOB
    }

    /** Every way that the term constrains the source. */
    static List<SearchCondition> of(Scalar term, Source source) {
        List<SearchCondition> found = new ArrayList<>(1);
        Op op = term.op();
        if (op instanceof Op.Compare compare) {
            for (int side = 0; side < 2; side++) {
                Kind kind = kindOf(compare.operator(), side == 1);
                if (kind != null) {
                    Scalar value = term.operand(1 - side);
                    add(
                            found,
                            source,
                            new SearchCondition(
                                    term, key(term.operand(side)), kind, value, compare.collation(), value.sources()));
                }
            }
        } else if (op == Op.Simple.IS_NULL) {
            add(found, source, nullTest(term, term.operand(0), Kind.IS));
        } else if (op == Op.Simple.NOT && term.operand(0).op() == Op.Simple.IS_NULL) {
            add(found, source, nullTest(term, term.operand(0).operand(0), Kind.NOT_NULL));
        } else if (op instanceof Op.InList in) {
            Set<Source> needs = new HashSet<>();
            term.operands().subList(1, term.operands().size()).forEach(item -> needs.addAll(item.sources()));
            add(found, source, new SearchCondition(term, key(term.operand(0)), Kind.IN, term, in.collation(), needs));
        } else if (op instanceof Op.InQuery in
                && (in.members().size() == 1 || in.query().isRepeatable())) {
            Set<Source> needs = new HashSet<>();
            in.query().outerReads().forEach(read -> needs.add(read.source()));
            for (int i = 0; i < in.members().size(); i++) {
                Scalar member = in.members().get(i);
                add(
                        found,
                        source,
                        new SearchCondition(
                                term,
                                key(term.operand(i)),
                                Kind.IN,
                                member,
                                in.collations().get(i),
                                needs));
            }
        } else if (op instanceof Op.Call call
                && term.operands().size() >= 2
                && call.collation() != Collation.UNICODE_NOCASE) {
            addPrefix(found, source, term, call.function());
        }
        return found;
    }

    /** Those that can be used while the {@code missing} sources have no row yet. */
    static List<SearchCondition> usable(List<SearchCondition> all, Predicate<Source> missing) {
        List<SearchCondition> usable = new ArrayList<>(all.size());
        for (SearchCondition sarg : all) {
            boolean known = true;
            for (Source source : sarg.needs) {
                known &= !missing.test(source);
            }
            if (known) {
                usable.add(sarg);
            }
        }
        return usable;
    }

    /** Whether its values are the rows of a subquery. */
    boolean isFed() {
        return term.op() instanceof Op.InQuery;
    }

    boolean isEquality() {
        return kind == Kind.EQUAL || kind == Kind.IS;
    }

    /** Whether it can search a structure that is ordered by that value under that collation. */
    boolean fits(Scalar ordered, Collation order) {
        boolean anyOrder = value.equals(Scalar.NULL)
                || (kind == Kind.LIKE && order != Collation.RTRIM && order != Collation.UNICODE_NOCASE);
        return key.equals(ordered)
                && (anyOrder || collation == order || ordered.type().kind().isNumber());
    }

    private static SearchCondition nullTest(Scalar term, Scalar operand, Kind kind) {
        return new SearchCondition(term, key(operand), kind, Scalar.NULL, Collation.BINARY, Set.of());
    }

    private static void addPrefix(List<SearchCondition> found, Source source, Scalar term, ScalarFunction function) {
        FunctionRegistry builtIn = BuiltIns.registry();
        int arguments = term.operands().size();
        boolean like = function == builtIn.find("like", arguments) || StandardFunctions.isLike(function);
        Scalar pattern = term.operand(0);
        if ((like || function == builtIn.find("glob", arguments))
                && pattern.isConstant()
                && mayHavePrefix(pattern, like)
                && term.operands().get(arguments == 3 ? 2 : 0).isConstant()
                && term.operand(1).type().kind().isText()) {
            Kind kind = like ? Kind.LIKE : Kind.GLOB;
            add(
                    found,
                    source,
                    new SearchCondition(term, key(term.operand(1)), kind, pattern, Collation.BINARY, Set.of()));
        }
    }

    /** Whether the pattern, or the first of the parts that it is joined from, may begin with a plain character. */
    private static boolean mayHavePrefix(Scalar pattern, boolean like) {
        Op op = pattern.op();
        if (op instanceof Op.Constant constant) {
            return !PrefixRanges.prefix(constant.value().asText(), like, "").isEmpty();
        }
        boolean joins = (op instanceof Op.Infix infix && infix.operator() == Expr.BinaryOp.CONCAT)
                || (op instanceof Op.Call call
                        && call.function()
                                == BuiltIns.registry()
                                        .find("concat", pattern.operands().size()));
        return joins ? mayHavePrefix(pattern.operand(0), like) : op instanceof Op.Parameter;
    }

    private static void add(List<SearchCondition> found, Source source, SearchCondition sarg) {
        if (!sarg.needs.contains(source)
                && sarg.key.isMovable()
                && sarg.key.sources().equals(Set.of(source))
                && !sarg.term.contains(Scalar::isVolatile)) {
            found.add(sarg);
        }
    }

    /** The operand without a COLLATE, and without a conversion that cannot change it. */
    private static Scalar key(Scalar operand) {
        return operand.op() instanceof Op.Coerce coerce
                ? Affinity.apply(operand.operand(0), coerce.affinity()).bare()
                : operand.bare();
    }

    private static @Nullable Kind kindOf(Expr.BinaryOp operator, boolean flipped) {
        return switch (operator) {
            case EQUAL -> Kind.EQUAL;
            case IS -> Kind.IS;
            case LESS -> flipped ? Kind.GREATER : Kind.LESS;
            case LESS_OR_EQUAL -> flipped ? Kind.GREATER_OR_EQUAL : Kind.LESS_OR_EQUAL;
            case GREATER -> flipped ? Kind.LESS : Kind.GREATER;
            case GREATER_OR_EQUAL -> flipped ? Kind.LESS_OR_EQUAL : Kind.GREATER_OR_EQUAL;
            default -> null;
        };
    }
}
