package org.sqlrite.engine.plan.bind;

import java.util.ArrayList;
import java.util.List;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Typing;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.From;
import org.sqlrite.engine.sql.ast.Name;

/** Turns USING and NATURAL into equalities, and makes each pair of columns appear as one. */
final class UsingColumns {
    private final Binder binder;
    private final From.Join join;
    private final List<Scope.Binding> left;
    private final List<Scope.Binding> right;

    UsingColumns(Binder binder, From.Join join, FromBinder.Part left, FromBinder.Part right) {
        this.binder = binder;
        this.join = join;
        this.left = new ArrayList<>(left.bindings());
        this.right = new ArrayList<>(right.bindings());
    }

    /** Adds the equalities to {@code on}, and returns the columns of the join. */
    List<Scope.Binding> merge(List<Scalar> on) {
        if (join.natural() && (join.on() != null || !join.using().isEmpty())) {
            throw EngineException.invalid("a NATURAL join may not have an ON or USING clause");
        }
        List<Name> names = !join.natural()
                ? join.using()
                : right.stream()
                        .filter(binding -> binding.isStarred() && find(left, binding.name()) >= 0)
                        .map(binding -> Name.of(binding.name()))
                        .toList();
        for (Name name : names) {
            int i = find(left, name.text());
            int j = find(right, name.text());
            if (i < 0 || j < 0) {
                throw new EngineException(
                        ErrorKind.NO_SUCH_COLUMN,
                        "cannot join using column " + name.text() + " - column not present in both tables");
            }
            Scope.Binding first = left.get(i);
            Scope.Binding second = right.get(j);
            if (!join.natural()) {
                binder.noteColumn(name, first.origin());
            }
            on.add(Typing.compare(Expr.BinaryOp.EQUAL, first.value(), second.value()));
            binder.noteUse("joined", first.value());
            binder.noteUse("joined", second.value());
            hide(right, j);
            if (join.kind() == From.JoinKind.RIGHT || join.kind() == From.JoinKind.FULL) {
                List<Scalar> both = List.of(first.value(), second.value());
                Scalar value =
                        join.kind() == From.JoinKind.RIGHT ? second.value() : Typing.choice(Op.Simple.MERGED, both);
                hide(left, i);
                left.add(i, new Scope.Binding("", first.name(), value, Scope.Reach.MERGED, null));
            }
        }
        left.addAll(right);
        return left;
    }

    private static void hide(List<Scope.Binding> bindings, int position) {
        if (bindings.get(position).reach() == Scope.Reach.MERGED) {
            bindings.remove(position);
        } else {
            bindings.set(position, bindings.get(position).reached(Scope.Reach.QUALIFIED));
        }
    }

    private static int find(List<Scope.Binding> bindings, String name) {
        for (int i = 0; i < bindings.size(); i++) {
            if (bindings.get(i).isStarred() && Identifiers.same(bindings.get(i).name(), name)) {
                return i;
            }
        }
        return -1;
    }
}
