package org.sqlrite.engine.exec.expr;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.spill.KeyOrder;
import org.sqlrite.engine.exec.spill.KeySet;
import org.sqlrite.engine.exec.spill.RowBuffer;
import org.sqlrite.engine.exec.spill.Scratch;
import org.sqlrite.engine.exec.spill.Sorter;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.plan.tree.Subquery;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** One program compiled for one connection: the rows of its sources, its parameters, and what it must let go of. */
public final class CompiledProgram {
    private final StatementRun run;
    private final Map<Source, Row> rows;
    private final List<Value> parameters;
    private final List<Runnable> releases = new ArrayList<>();
    private final ExpressionCompiler expressions = new ExpressionCompiler(this, ExpressionCompiler.Use.QUERY);
    private final @Nullable Function<CompiledProgram, Linker> linkers;
    private @Nullable Linker linker;
    private @Nullable CompiledProgram trunk;

    private @Nullable SubqueryResults subqueryResults;
    private int depth;

    /** Compiles the parts of an expression that read tables, which the packages above this one know how to do. */
    public interface Linker {
        Operator compile(Plan plan);

        /** The loop of a subquery, compiled once however many expressions use it. */
        Operator subquery(Subquery query);

        /** One use of a WITH table that has several. With {@code whole}, the first use of all makes every row. */
        Operator sharedScan(Plan.SharedScan scan, boolean whole);

        Eval fullText(Op.FullText call, Eval[] operands);
    }

    public CompiledProgram(StatementRun run, Function<CompiledProgram, Linker> linkers) {
        this(run, linkers, new IdentityHashMap<>(), new ArrayList<>());
    }

    private CompiledProgram(
            StatementRun run,
            @Nullable Function<CompiledProgram, Linker> linkers,
            Map<Source, Row> rows,
            List<Value> parameters) {
        this.run = run;
        this.linkers = linkers;
        this.rows = rows;
        this.parameters = parameters;
    }

    /** One for expressions that read nothing but their own row, such as an index's. */
    public static CompiledProgram forRowExpressions(StatementRun run) {
        return new CompiledProgram(run, null, new IdentityHashMap<>(), new ArrayList<>());
    }

    public Linker linker() {
        linker = linker != null ? linker : requireNonNull(linkers).apply(this);
        return linker;
    }

    public StatementRun run() {
        return run;
    }

    public Row row(Source source) {
        return rows.computeIfAbsent(source, each -> new Row(each.width()));
    }

    /** Makes a source read a row that belongs to another execution, as a trigger reads NEW and OLD. */
    public void share(Source source, Row row) {
        rows.put(source, row);
    }

    /** An execution over the same rows and parameters, whose subqueries can be ended, and so run again, by themselves. */
    public CompiledProgram branch() {
        CompiledProgram branch = new CompiledProgram(run, linkers, rows, parameters);
        branch.trunk = this;
        return branch;
    }

    /** An execution with rows and a run of its own, which another thread may use. It shares {@link #subqueryResults}. */
    public CompiledProgram fork() {
        CompiledProgram fork = new CompiledProgram(
                new StatementRun(run.connection()), linkers, new IdentityHashMap<>(), new ArrayList<>());
        fork.subqueryResults = subqueryResults();
        return fork;
    }

    /** Gives a {@link #fork} of that execution its parameters and its run, as they are now. */
    public void follow(CompiledProgram origin) {
        run.follow(origin.run);
        for (int i = 0; i < origin.parameters.size(); i++) {
            parameter(i).set(origin.parameters.get(i));
        }
    }

    public SubqueryResults subqueryResults() {
        subqueryResults = subqueryResults != null ? subqueryResults : new SubqueryResults();
        return subqueryResults;
    }

    /** The execution of which this is a branch, if it is one. */
    public @Nullable CompiledProgram trunk() {
        return trunk;
    }

    public Eval compile(Scalar scalar) {
        return expressions.compile(scalar);
    }

    public Eval[] compile(List<Scalar> scalars) {
        return expressions.compile(scalars);
    }

    /** Compiles an expression whose value is stored, and which therefore may not ask for the time. */
    public Eval compileStored(Scalar scalar) {
        return new ExpressionCompiler(this, ExpressionCompiler.Use.STORED).compile(scalar);
    }

    /** Compiles the condition of a CHECK, which {@code date_precision} does not affect. */
    public Eval compileCheck(Scalar scalar) {
        return new ExpressionCompiler(this, ExpressionCompiler.Use.CHECK).compile(scalar);
    }

    public Operator compile(Plan plan) {
        return linker().compile(plan);
    }

    /** Goes one level into what is being compiled. Running it takes as many levels of the stack. */
    public void descend() {
        Limits.check("the depth of a statement", ++depth, Limits.STATEMENT_DEPTH);
    }

    public void ascend() {
        depth--;
    }

    Value parameter(int index) {
        while (parameters.size() <= index) {
            parameters.add(new Value());
        }
        return parameters.get(index);
    }

    /** Takes the parameters for a run. Their bytes must not change until it ends. */
    public void bind(Value[] values) {
        for (int i = 0; i < parameters.size(); i++) {
            parameters.get(i).set(values[i]);
        }
    }

    /** Registers what to forget or free at the end of each run. */
    public void onEnd(Runnable release) {
        releases.add(release);
    }

    /** Registers what must stop before anything is freed. */
    public void beforeEnd(Runnable stop) {
        releases.add(0, stop);
    }

    /** Ends a run, whether it finished, failed or was abandoned. */
    public void end() {
        for (int i = 0; i < releases.size(); i++) {
            releases.get(i).run();
        }
    }

    public Scratch scratch() {
        return run.connection().scratch();
    }

    /** A buffer that is cleared at the end of each run. */
    public RowBuffer newBuffer() {
        RowBuffer buffer = new RowBuffer(scratch());
        onEnd(buffer::clear);
        return buffer;
    }

    public KeySet newSet() {
        KeySet set = new KeySet(scratch());
        onEnd(set::clear);
        return set;
    }

    public Sorter newSorter(KeyOrder order) {
        Sorter sorter = new Sorter(scratch(), order, run::checkCancelled);
        onEnd(sorter::clear);
        return sorter;
    }
}
