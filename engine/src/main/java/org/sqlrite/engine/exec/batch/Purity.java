package org.sqlrite.engine.exec.batch;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.exec.expr.SubqueryResults;
import org.sqlrite.engine.function.builtin.StandardFunctions;
import org.sqlrite.engine.plan.tree.AggregateCall;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.Subquery;
import org.sqlrite.engine.value.Collation;

/**
 * Decides what a pipeline may evaluate early, twice or on another thread: nothing of a user's, nothing that changes
 * from call to call, and nothing that might never end. On the way it notes the tables that are read.
 */
final class Purity {
    final List<Table> tables = new ArrayList<>(2);
    /** Whether a tree may have to be built before it can be read, which takes the connection. */
    boolean needsStandIns;

    /** The subqueries that were found fit to run once, which may have many uses. */
    private @Nullable Set<Subquery> cleared;

    /** Where something would run. */
    private enum Place {
        /** In the program itself, whose results the lanes share. */
        PROGRAM,
        LANE,
        /** In a correlated subquery, of which each lane has a copy. So that may not gather rows for later runs. */
        LANE_SUBQUERY
    }

    boolean allows(Scalar scalar) {
        return allows(scalar, Place.LANE);
    }

    /** Whether a lane may read rows this way. */
    boolean allows(Plan access) {
        if (access instanceof Plan.HashLookup hash) {
            return allows(hash.input(), Place.PROGRAM)
                    && allowsKeys(hash.keys(), Place.PROGRAM)
                    && allowsMatches(hash.probes(), Place.LANE);
        }
        return allows(access, Place.LANE);
    }

    private boolean allows(@Nullable Scalar scalar, Place place) {
        return scalar == null
                || (allows(scalar.op(), scalar.operands().size(), place) && allows(scalar.operands(), place));
    }

    private boolean allows(List<Scalar> scalars, Place place) {
        for (int i = 0; i < scalars.size(); i++) {
            if (!allows(scalars.get(i), place)) {
                return false;
            }
        }
        return true;
    }

    private boolean allows(Op op, int operands, Place place) {
        if (op instanceof Op.Compare compare) {
            return isBuiltIn(compare.collation());
        } else if (op instanceof Op.InList in) {
            return isBuiltIn(in.collation());
        } else if (op instanceof Op.Call call) {
            return call.function().deterministic()
                    && StandardFunctions.isBuiltIn(call.function(), operands)
                    && isBuiltIn(call.collation());
        } else if (op instanceof Op.Nested nested) {
            return allowsSubquery(nested, place);
        }
        return !(op instanceof Op.FullText || op instanceof Op.Raise);
    }

    private boolean allowsSubquery(Op.Nested op, Place place) {
        boolean once = op.query().outerReads().isEmpty();
        Place inside = once || place == Place.PROGRAM ? Place.PROGRAM : Place.LANE_SUBQUERY;
        if (op instanceof Op.InQuery in
                && !(in.collations().stream().allMatch(Purity::isBuiltIn) && allows(in.members(), inside))) {
            return false;
        }
        return (!once || (place != Place.LANE_SUBQUERY && SubqueryResults.areKeptFor(op)))
                && allows(op.query(), inside);
    }

    private boolean allows(Subquery query, Place place) {
        if (place != Place.PROGRAM) {
            return allows(query.plan(), place);
        }
        cleared = cleared != null ? cleared : new HashSet<>();
        return cleared.contains(query) || (allows(query.plan(), place) && cleared.add(query));
    }

    private boolean allows(Plan plan, Place place) {
        if (plan instanceof Plan.TableScan scan) {
            return reads(scan.table()) && allows(scan.low(), place) && allows(scan.high(), place);
        } else if (plan instanceof Plan.RowidLookup lookup) {
            return reads(lookup.table()) && allows(lookup.rowid(), place);
        } else if (plan instanceof Plan.IndexScan scan) {
            needsStandIns |= scan.index().companion() == 0;
            return reads(scan.table())
                    && allowsMatches(scan.matches(), place)
                    && allows(scan.low(), place)
                    && allows(scan.high(), place);
        } else if (plan instanceof Plan.Unary unary) {
            return allowsStage(unary, place) && allows(unary.input(), place);
        } else if (plan instanceof Plan.Join join) {
            return allows(join.left(), place) && allows(join.right(), place);
        } else if (plan instanceof Plan.Append append) {
            return append.inputs().stream().allMatch(input -> allows(input, place));
        } else if (plan instanceof Plan.Values values) {
            return values.rows().stream().allMatch(row -> allows(row, place));
        } else if (plan instanceof Plan.SubqueryScan scan) {
            return allows(scan.query(), place);
        } else if (plan instanceof Plan.SharedScan scan) {
            return place == Place.PROGRAM && allows(scan.query(), place);
        }
        return plan instanceof Plan.Once || (plan instanceof Plan.CountRows count && reads(count.table()));
    }

    private boolean allowsStage(Plan.Unary plan, Place place) {
        if (plan instanceof Plan.Filter filter) {
            return allows(filter.condition(), place);
        } else if (plan instanceof Plan.Project project) {
            return allows(project.outputs(), place);
        } else if (plan instanceof Plan.Limit limit) {
            return allows(limit.limit(), place) && allows(limit.offset(), place);
        } else if (plan instanceof Plan.Distinct distinct) {
            return allowsKeys(distinct.keys(), place);
        } else if (plan instanceof Plan.SetFilter filter) {
            return allowsKeys(filter.keys(), place) && allows(filter.other(), place);
        } else if (plan instanceof Plan.Sort sort) {
            return allowsKeys(sort.keys(), place) && allows(sort.limit(), place) && allows(sort.offset(), place);
        } else if (plan instanceof Plan.Aggregate aggregate) {
            return allowsKeys(aggregate.keys(), place)
                    && aggregate.calls().stream().allMatch(call -> allows(call, place));
        } else if (plan instanceof Plan.SortTies sort) {
            return allowsKeys(sort.sorted(), place)
                    && allowsKeys(sort.keys(), place)
                    && allows(sort.top().limit(), place)
                    && allows(sort.top().offset(), place);
        } else if (plan instanceof Plan.Memo) {
            return true;
        }
        return plan instanceof Plan.HashLookup hash
                && place == Place.PROGRAM
                && allowsKeys(hash.keys(), place)
                && allowsMatches(hash.probes(), place);
    }

    private boolean allows(AggregateCall call, Place place) {
        return StandardFunctions.isBuiltIn(call.function(), call.arguments().size())
                && isBuiltIn(call.collation())
                && allowsKeys(call.orderBy(), place)
                && allows(call.scalars(), place);
    }

    private boolean allows(Plan.@Nullable Bound bound, Place place) {
        return bound == null || allows(bound.value(), place);
    }

    private boolean allowsMatches(List<Plan.Match> matches, Place place) {
        for (int i = 0; i < matches.size(); i++) {
            if (!allows(matches.get(i).value(), place)) {
                return false;
            }
        }
        return true;
    }

    private boolean allowsKeys(List<SortKey> keys, Place place) {
        return keys.stream().allMatch(key -> isBuiltIn(key.field().collation()) && allows(key.value(), place));
    }

    private boolean reads(Table table) {
        needsStandIns |= table.keyIndex() != null;
        tables.add(table);
        return true;
    }

    static boolean isBuiltIn(Collation collation) {
        return collation.comparator() == null;
    }
}
