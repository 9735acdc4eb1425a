package org.sqlrite.engine.plan.tree;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.SqlType;

/**
 * Columns that a chain of conditions makes equal, as {@code a.x = b.y AND b.y = c.z} does three. They have one type and
 * are compared in one way, so any of them can stand for another in a comparison under that collation.
 *
 * @param members the columns, each with the conversion that it is compared under
 * @param terms the conditions between them
 */
public record EqualColumns(Collation collation, List<Scalar> members, List<Scalar> terms) {
    /** The classes among the columns of those sources. */
    public static List<EqualColumns> of(List<Scalar> conditions, Collection<Source> sources) {
        List<EqualColumns> classes = new ArrayList<>();
        for (Scalar term : conditions) {
            if (!equatesColumns(term, sources)) {
                continue;
            }
            Collation collation = ((Op.Compare) term.op()).collation();
            List<Scalar> pair = List.of(term.operand(0).bare(), term.operand(1).bare());
            EqualColumns merged = new EqualColumns(collation, new ArrayList<>(), new ArrayList<>());
            for (Iterator<EqualColumns> each = classes.iterator(); each.hasNext(); ) {
                EqualColumns other = each.next();
                if (other.collation == collation && !Collections.disjoint(other.members, pair)) {
                    merged.members.addAll(other.members);
                    merged.terms.addAll(other.terms);
                    each.remove();
                }
            }
            for (Scalar member : pair) {
                if (!merged.members.contains(member)) {
                    merged.members.add(member);
                }
            }
            merged.terms.add(term);
            classes.add(merged);
        }
        return classes;
    }

    /** Equality is not transitive across kinds of number: a DECIMAL meets a REAL's shortest digits, an integer its exact value. */
    private static boolean equatesColumns(Scalar term, Collection<Source> sources) {
        if (!term.isEquality() || ((Op.Compare) term.op()).collation().comparator() != null) {
            return false;
        }
        Op.Read left = term.operand(0).asColumn();
        Op.Read right = term.operand(1).asColumn();
        if (left == null
                || right == null
                || left.source() == right.source()
                || !sources.contains(left.source())
                || !sources.contains(right.source())) {
            return false;
        }
        SqlType type = left.source().field(left.column()).type().kind();
        return (type == SqlType.INTEGER || type.isText())
                && type == right.source().field(right.column()).type().kind();
    }
}
