package org.sqlrite.engine.database;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.exec.ConstraintViolation;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.operator.PlanCompiler;
import org.sqlrite.engine.exec.spill.RowBuffer;
import org.sqlrite.engine.exec.write.WritableDatabase;
import org.sqlrite.engine.exec.write.WriteContext;
import org.sqlrite.engine.exec.write.WriteRunner;
import org.sqlrite.engine.plan.Planned;
import org.sqlrite.engine.plan.tree.Environment;
import org.sqlrite.engine.plan.tree.Program;
import org.sqlrite.engine.sql.ast.OnConflict;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** A plan compiled for one connection. It runs again and again, but only once at a time. */
public abstract sealed class CompiledStatement {
    private final Environment environment;
    private final Map<Option, String> options;
    public final Planned planned;
    public final StatementRun run;
    public final CompiledProgram compiled;
    public boolean busy;

    private CompiledStatement(WritableDatabase connection, Map<Option, String> options, Planned planned) {
        this.environment = connection.environment();
        this.options = options;
        this.planned = planned;
        this.run = new StatementRun(connection);
        this.compiled = PlanCompiler.newProgram(run);
    }

    static CompiledStatement of(WritableDatabase connection, Map<Option, String> options, Planned planned) {
        return planned.program() instanceof Program.Write write
                ? new Writer(connection, options, planned, write)
                : new Reader(connection, options, planned);
    }

    /** Whether nothing that compiling could have looked at has changed: the schema, the functions, any option. */
    final boolean suits(Environment currentEnvironment, Map<Option, String> currentOptions) {
        return environment == currentEnvironment && options == currentOptions;
    }

    /** A query. */
    public static final class Reader extends CompiledStatement {
        public final Operator rows;
        public final Row result;

        private Reader(WritableDatabase connection, Map<Option, String> options, Planned planned) {
            super(connection, options, planned);
            run.allowHelpers(Integer.parseInt(requireNonNull(options.get(Option.THREADS))));
            rows = compiled.compile(planned.program().rows());
            result = compiled.row(planned.program().result());
        }

        public void finish() {
            compiled.end();
            busy = false;
        }
    }

    /** An INSERT, an UPDATE or a DELETE. */
    public static final class Writer extends CompiledStatement {
        /** False for a view, whose rows SQLite does not count as changes. */
        public final boolean writesTable;

        private final WriteContext context;
        private final WriteRunner runner;

        private Writer(
                WritableDatabase connection, Map<Option, String> options, Planned planned, Program.Write program) {
            super(connection, options, planned);
            writesTable = program.target().relation() instanceof Table;
            context = new WriteContext(connection, run);
            runner = WriteRunner.of(context, compiled, program);
            runner.runAsWholeStatement();
        }

        public long write(Value[] parameters, @Nullable RowBuffer returned) {
            try {
                long count = runner.run(parameters, returned);
                context.finish();
                return count;
            } catch (EngineException failure) {
                // OR FAIL keeps the earlier rows, but not if they break a foreign key.
                if (ConstraintViolation.policyOf(failure) == OnConflict.FAIL) {
                    context.finish();
                }
                throw failure;
            } finally {
                context.end();
            }
        }
    }
}
