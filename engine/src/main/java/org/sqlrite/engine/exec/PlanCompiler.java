package org.sqlrite.engine.exec;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.plan.Op;
import org.sqlrite.engine.plan.Plan;
import org.sqlrite.engine.plan.Scalar;
import org.sqlrite.engine.plan.Subquery;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** Makes the operator for each kind of plan node. */
public final class PlanCompiler implements Execution.Linker {
    private final Execution execution;
    private final Map<Subquery, Operator> subqueries = new HashMap<>();
    private final Map<Subquery, SharedRows> shared = new HashMap<>();

    private PlanCompiler(Execution execution) {
        this.execution = execution;
    }

    /** An empty program, into which any plan or expression can be compiled. */
    public static Execution newProgram(Run run) {
        return new Execution(run, PlanCompiler::new);
    }

    @Override
    public Eval fullText(Op.FullText call, Eval[] operands) {
        return new TextCall(execution, call, operands);
    }

    @Override
    public Operator subquery(Subquery query) {
        Operator known = subqueries.get(query);
        if (known == null) {
            known = compile(query.plan());
            subqueries.put(query, known);
        }
        return known;
    }

    @Override
    public Operator compile(Plan plan) {
        execution.descend();
        Operator operator = operator(plan);
        execution.ascend();
        return operator;
    }

    private Operator operator(Plan plan) {
        if (plan instanceof Plan.Filter filter && filter.input() instanceof Plan.TableScan scan) {
            return new TableScan(execution, scan, filter.condition());
        } else if (plan instanceof Plan.Unary unary) {
            return stage(unary, compile(unary.input()));
        } else if (plan instanceof Plan.Join join) {
            Row[] padded = join.padded().stream().map(execution::row).toArray(Row[]::new);
            return new NestedLoopJoin(
                    execution.run(), join.kind(), compile(join.left()), compile(join.right()), padded);
        } else if (plan instanceof Plan.Append append) {
            return new Append(append.inputs().stream().map(this::compile).toArray(Operator[]::new));
        } else if (plan instanceof Plan.Recursion recursion) {
            return new Recursion(execution, recursion, compile(recursion.seed()), compile(recursion.step()));
        }
        return leaf(plan);
    }

    private Operator stage(Plan.Unary plan, Operator input) {
        if (plan instanceof Plan.Project project) {
            return new Project(input, execution.compile(project.outputs()), execution.row(project.target()));
        } else if (plan instanceof Plan.Filter filter) {
            return new Filter(input, execution.compile(filter.condition()));
        } else if (plan instanceof Plan.Limit limit) {
            return new Limit(input, optional(limit.limit()), optional(limit.offset()));
        } else if (plan instanceof Plan.Head head) {
            return new Limit(input, new RowLimit(execution, head.top()), null);
        } else if (plan instanceof Plan.Sort sort) {
            return new Sort(execution, sort, input);
        } else if (plan instanceof Plan.Aggregate aggregate) {
            return aggregate.sorted() || aggregate.keys().isEmpty()
                    ? new SortedAggregate(execution, aggregate, input)
                    : new HashAggregate(execution, aggregate, input);
        } else if (plan instanceof Plan.HashLookup hash) {
            return new HashLookup(execution, hash, input);
        } else if (plan instanceof Plan.Distinct distinct) {
            return new SetFilter(execution, input, null, distinct.keys(), false);
        } else if (plan instanceof Plan.SetFilter filter) {
            return new SetFilter(execution, input, compile(filter.other()), filter.keys(), filter.keepMembers());
        }
        return new Windowed(execution, (Plan.Windowed) plan, input);
    }

    private Operator leaf(Plan plan) {
        if (plan instanceof Plan.TableScan scan) {
            return new TableScan(execution, scan, null);
        } else if (plan instanceof Plan.RowidLookup lookup) {
            return new RowidLookup(execution, lookup);
        } else if (plan instanceof Plan.IndexScan scan) {
            return new IndexScan(execution, scan);
        } else if (plan instanceof Plan.NearestScan scan) {
            return new NearestScan(execution, scan);
        } else if (plan instanceof Plan.TextScan scan) {
            return new TextScan(execution, scan);
        } else if (plan instanceof Plan.FunctionScan scan) {
            return new FunctionScan(execution, scan);
        } else if (plan instanceof Plan.Values values) {
            Eval[][] rows = values.rows().stream().map(execution::compile).toArray(Eval[][]::new);
            return new ValuesScan(execution.row(values.target()), rows);
        } else if (plan instanceof Plan.SubqueryScan scan) {
            return subquery(scan.query());
        } else if (plan instanceof Plan.SharedScan scan) {
            SharedRows rows = shared.get(scan.query());
            rows = rows != null ? rows : new SharedRows(execution, scan.query());
            shared.put(scan.query(), rows);
            return rows.scan(execution.row(scan.target()));
        } else if (plan instanceof Plan.CountRows count) {
            Eval total = new Eval() {
                @Override
                Value compute() {
                    return out.setLong(
                            execution.run().open(new RowCursor(), count.table()).count());
                }
            };
            return new ValuesScan(execution.row(count.target()), new Eval[][] {{total}});
        }
        return new ValuesScan(new Row(0), new Eval[][] {{}});
    }

    private @Nullable Eval optional(@Nullable Scalar scalar) {
        return scalar == null ? null : execution.compile(scalar);
    }
}
