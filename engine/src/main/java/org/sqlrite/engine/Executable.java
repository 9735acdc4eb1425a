package org.sqlrite.engine;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.exec.ConstraintViolation;
import org.sqlrite.engine.exec.Execution;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.PlanCompiler;
import org.sqlrite.engine.exec.Run;
import org.sqlrite.engine.exec.spill.RowBuffer;
import org.sqlrite.engine.exec.write.Workspace;
import org.sqlrite.engine.exec.write.WriteContext;
import org.sqlrite.engine.exec.write.WriteRunner;
import org.sqlrite.engine.plan.Environment;
import org.sqlrite.engine.plan.Planned;
import org.sqlrite.engine.plan.Program;
import org.sqlrite.engine.sql.OnConflict;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** A plan compiled for one connection. It runs again and again, but only once at a time. */
abstract sealed class Executable {
    private final Environment environment;
    private final Map<Option, String> options;
    final Planned planned;
    final Run run;
    final Execution execution;
    boolean busy;

    private Executable(Workspace connection, Map<Option, String> options, Planned planned) {
        this.environment = connection.environment();
        this.options = options;
        this.planned = planned;
        this.run = new Run(connection);
        this.execution = PlanCompiler.newProgram(run);
    }

    static Executable of(Workspace connection, Map<Option, String> options, Planned planned) {
        return planned.program() instanceof Program.Write write
                ? new Writer(connection, options, planned, write)
                : new Reader(connection, options, planned);
    }

    /** Whether nothing that compiling could have looked at has changed: the schema, the functions, any option. */
    final boolean suits(Environment currentEnvironment, Map<Option, String> currentOptions) {
        return environment == currentEnvironment && options == currentOptions;
    }

    /** A query. */
    static final class Reader extends Executable {
        final Operator rows;
        final Row result;

        private Reader(Workspace connection, Map<Option, String> options, Planned planned) {
            super(connection, options, planned);
            rows = execution.compile(planned.program().rows());
            result = execution.row(planned.program().result());
        }

        void finish() {
            execution.end();
            busy = false;
        }
    }

    /** An INSERT, an UPDATE or a DELETE. */
    static final class Writer extends Executable {
        /** False for a view, whose rows SQLite does not count as changes. */
        final boolean writesTable;

        private final WriteContext context;
        private final WriteRunner runner;

        private Writer(Workspace connection, Map<Option, String> options, Planned planned, Program.Write program) {
            super(connection, options, planned);
            writesTable = program.target().relation() instanceof Table;
            context = new WriteContext(connection, run);
            runner = WriteRunner.of(context, execution, program);
        }

        long write(Value[] parameters, @Nullable RowBuffer returned) {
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
