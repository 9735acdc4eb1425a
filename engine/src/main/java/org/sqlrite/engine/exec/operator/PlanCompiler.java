package org.sqlrite.engine.exec.operator;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.batch.Pipeline;
import org.sqlrite.engine.exec.batch.PipelinePlan;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.exec.expr.RowLimit;
import org.sqlrite.engine.exec.expr.ValuesScan;
import org.sqlrite.engine.exec.scan.FunctionScan;
import org.sqlrite.engine.exec.scan.IndexScan;
import org.sqlrite.engine.exec.scan.NearestScan;
import org.sqlrite.engine.exec.scan.RowidLookup;
import org.sqlrite.engine.exec.scan.TableScan;
import org.sqlrite.engine.exec.scan.TextCall;
import org.sqlrite.engine.exec.scan.TextScan;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Subquery;
import org.sqlrite.engine.plan.tree.WindowCall;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** Makes the operator for each kind of plan node. */
public final class PlanCompiler implements CompiledProgram.Linker {
    private final CompiledProgram compiled;
    private final Map<Subquery, Operator> subqueries = new HashMap<>();
    private final Map<Subquery, SharedRows> shared = new HashMap<>();

    private PlanCompiler(CompiledProgram compiled) {
        this.compiled = compiled;
    }

    /** An empty program, into which any plan or expression can be compiled. */
    public static CompiledProgram newProgram(StatementRun run) {
        return new CompiledProgram(run, PlanCompiler::new);
    }

    @Override
    public Eval fullText(Op.FullText call, Eval[] operands) {
        return new TextCall(compiled, call, operands);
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
    public Operator sharedScan(Plan.SharedScan scan, boolean whole) {
        SharedRows rows = shared.get(scan.query());
        rows = rows != null ? rows : new SharedRows(compiled, scan.query());
        shared.put(scan.query(), rows);
        if (whole) {
            rows.makeAllAtOnce();
        }
        return rows.scan(compiled.row(scan.target()));
    }

    @Override
    public Operator compile(Plan plan) {
        return compile(plan, false);
    }

    /** @param demanded whether the operator above will tell a pipeline which columns it reads */
    private Operator compile(Plan plan, boolean demanded) {
        PipelinePlan pipeline = PipelinePlan.of(plan, demanded);
        if (pipeline != null) {
            List<Operator> accesses = new ArrayList<>();
            return new Pipeline(compiled, pipeline, inRows(plan, accesses), accesses);
        }
        compiled.descend();
        Operator operator = operator(plan instanceof Plan.Filter filter ? PipelinePlan.split(filter) : plan, demanded);
        compiled.ascend();
        return operator;
    }

    /** The row operators of a pipeline. It lists those that read a table, an index or a hash table. */
    private Operator inRows(Plan plan, List<Operator> accesses) {
        compiled.descend();
        Operator operator;
        if (plan instanceof Plan.Join join) {
            operator = join(join, inRows(join.left(), accesses), inRows(join.right(), accesses));
        } else if (plan instanceof Plan.Filter filter && !(filter.input() instanceof Plan.TableScan)) {
            operator = stage(filter, inRows(filter.input(), accesses));
        } else {
            operator = operator(plan, false);
            accesses.add(operator);
        }
        compiled.ascend();
        return operator;
    }

    private Operator join(Plan.Join join, Operator left, Operator right) {
        Row[] padded = join.padded().stream().map(compiled::row).toArray(Row[]::new);
        return new NestedLoopJoin(compiled.run(), join.kind(), left, right, padded);
    }

    private Operator operator(Plan plan, boolean demanded) {
        if (plan instanceof Plan.Filter filter && filter.input() instanceof Plan.TableScan scan) {
            return new TableScan(compiled, scan, filter.condition());
        } else if (plan instanceof Plan.Unary unary) {
            boolean demands = plan instanceof Plan.Aggregate
                    || plan instanceof Plan.HashLookup
                    || plan instanceof Plan.Sort
                    || (demanded && plan instanceof Plan.Project);
            return stage(unary, compile(unary.input(), demands));
        } else if (plan instanceof Plan.Join join) {
            return join(join, compile(join.left()), compile(join.right()));
        } else if (plan instanceof Plan.Append append) {
            return new Append(append.inputs().stream().map(this::compile).toArray(Operator[]::new));
        } else if (plan instanceof Plan.Recursion recursion) {
            return new Recursion(compiled, recursion, compile(recursion.seed()), compile(recursion.step()));
        }
        return leaf(plan);
    }

    private Operator stage(Plan.Unary plan, Operator input) {
        if (plan instanceof Plan.Project project) {
            return new Project(compiled, project, input);
        } else if (plan instanceof Plan.Filter filter) {
            return new Filter(input, compiled.compile(filter.condition()));
        } else if (plan instanceof Plan.Limit limit) {
            return new Limit(input, optional(limit.limit()), optional(limit.offset()));
        } else if (plan instanceof Plan.Lock lock) {
            return new LockRows(compiled, lock, input);
        } else if (plan instanceof Plan.Head head) {
            return new Limit(input, new RowLimit(compiled, head.top()), null);
        } else if (plan instanceof Plan.Sort sort) {
            return new Sort(compiled, sort, input);
        } else if (plan instanceof Plan.SortTies sort) {
            return new SortTies(compiled, sort, input);
        } else if (plan instanceof Plan.Memo memo) {
            return new Memo(compiled, memo, input);
        } else if (plan instanceof Plan.Aggregate aggregate) {
            if (aggregate.keys().isEmpty()) {
                return new TotalAggregate(compiled, aggregate, input);
            }
            return aggregate.sorted()
                    ? new SortedAggregate(compiled, aggregate, input)
                    : new HashAggregate(compiled, aggregate, input);
        } else if (plan instanceof Plan.HashLookup hash) {
            return new HashLookup(compiled, hash, input);
        } else if (plan instanceof Plan.Distinct distinct) {
            return new SetFilter(compiled, input, null, distinct.keys(), false);
        } else if (plan instanceof Plan.SetFilter filter) {
            return new SetFilter(compiled, input, compile(filter.other()), filter.keys(), filter.keepMembers());
        }
        Plan.Windowed windowed = (Plan.Windowed) plan;
        return windowed.calls().stream().allMatch(WindowCall::onlyRanks)
                ? new Ranked(compiled, windowed, input)
                : new Windowed(compiled, windowed, input);
    }

    private Operator leaf(Plan plan) {
        if (plan instanceof Plan.TableScan scan) {
            return new TableScan(compiled, scan, null);
        } else if (plan instanceof Plan.RowidLookup lookup) {
            return new RowidLookup(compiled, lookup);
        } else if (plan instanceof Plan.IndexScan scan) {
            return new IndexScan(compiled, scan);
        } else if (plan instanceof Plan.NearestScan scan) {
            return new NearestScan(compiled, scan);
        } else if (plan instanceof Plan.TextScan scan) {
            return new TextScan(compiled, scan);
        } else if (plan instanceof Plan.FunctionScan scan) {
            return new FunctionScan(compiled, scan);
        } else if (plan instanceof Plan.Values values) {
            Eval[][] rows = values.rows().stream().map(compiled::compile).toArray(Eval[][]::new);
            return new ValuesScan(compiled.row(values.target()), rows);
        } else if (plan instanceof Plan.SubqueryScan scan) {
            return subquery(scan.query());
        } else if (plan instanceof Plan.SharedScan scan) {
            // A branch may run again after each write, but a WITH table keeps the rows that its other uses saw.
            CompiledProgram trunk = compiled.trunk();
            return trunk == null ? sharedScan(scan, false) : trunk.linker().sharedScan(scan, true);
        } else if (plan instanceof Plan.CountRows count) {
            Eval total = new Eval() {
                @Override
                public Value compute() {
                    return out.setLong(
                            compiled.run().open(new RowCursor(), count.table()).count());
                }
            };
            return new ValuesScan(compiled.row(count.target()), new Eval[][] {{total}});
        }
        return new ValuesScan(new Row(0), new Eval[][] {{}});
    }

    private @Nullable Eval optional(@Nullable Scalar scalar) {
        return scalar == null ? null : compiled.compile(scalar);
    }
}
