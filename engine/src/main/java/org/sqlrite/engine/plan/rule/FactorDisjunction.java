package org.sqlrite.engine.plan.rule;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.StatementSize;

/**
 * Takes out of an OR what every one of its arms requires, where it can join two tables or search an index.
 *
 * <pre>
 * (a.k = b.k AND a.x = 1) OR (a.k = b.k AND b.y = 2)   =&gt;   a.k = b.k AND (a.x = 1 OR b.y = 2)
 * </pre>
 */
final class FactorDisjunction implements Rule {
    @Override
    public void apply(Block block, StatementSize size) {
        Input from = block.from;
        if (from == null) {
            return;
        }
        // Another way to read a lone table would change the order in which its rows come.
        Predicate<Scalar> wanted = from instanceof Input.Stored stored && !block.isAggregate()
                ? term -> !Set.of(stored.source()).containsAll(term.sources())
                : term -> true;
        if (hasDisjunction(block.where)) {
            List<Scalar> factored = factor(block.where, wanted);
            block.where.clear();
            block.where.addAll(factored);
        }
        block.from = inJoins(from);
    }

    private static boolean hasDisjunction(List<Scalar> terms) {
        for (Scalar term : terms) {
            if (term.op() == Op.Simple.OR) {
                return true;
            }
        }
        return false;
    }

    private static Input inJoins(Input input) {
        return input instanceof Input.Join join
                ? new Input.Join(
                        join.kind(), inJoins(join.left()), inJoins(join.right()), factor(join.on(), term -> true))
                : input;
    }

    private static List<Scalar> factor(List<Scalar> terms, Predicate<Scalar> wanted) {
        List<Scalar> factored = new ArrayList<>();
        for (Scalar term : terms) {
            List<List<Scalar>> arms = term.op() != Op.Simple.OR
                    ? List.of()
                    : term.split(Op.Simple.OR).stream()
                            .map(arm -> arm.split(Op.Simple.AND))
                            .toList();
            List<Scalar> common = arms.isEmpty()
                    ? List.of()
                    : arms.get(0).stream()
                            .filter(part -> arms.stream().allMatch(arm -> has(arm, part)))
                            .filter(part -> part.cannotFail() && wanted.test(part))
                            .toList();
            factored.addAll(common);
            if (common.isEmpty() || !term.cannotFail()) {
                // The common terms may be what keeps the rest of an arm from failing, so the arms stay whole.
                factored.add(term);
                continue;
            }
            List<List<Scalar>> rest = arms.stream()
                    .map(arm -> arm.stream().filter(part -> !has(common, part)).toList())
                    .toList();
            if (rest.stream().noneMatch(List::isEmpty)) {
                factored.add(Scalar.combine(
                        Op.Simple.OR,
                        rest.stream()
                                .map(arm -> Scalar.combine(Op.Simple.AND, arm))
                                .toList()));
            }
        }
        return factored;
    }

    private static boolean has(List<Scalar> terms, Scalar term) {
        return terms.contains(term)
                || (term.isEquality() && terms.contains(Scalar.predicate(term.op(), term.operand(1), term.operand(0))));
    }
}
