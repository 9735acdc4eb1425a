package org.sqlrite.engine.exec.write;

import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Sequence;
import org.sqlrite.engine.exec.ConnectionContext;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.operator.PlanCompiler;
import org.sqlrite.engine.plan.Planner;
import org.sqlrite.engine.plan.tree.Program;
import org.sqlrite.engine.sql.ast.Statement;
import org.sqlrite.engine.sql.parser.Parser;
import org.sqlrite.engine.value.Value;

/** Writes the rows of sequences, with ordinary statements, so that they are locked and logged as any rows are. */
public final class SequenceRows {
    private static final String TABLE = Catalog.MAIN + "." + Sequence.TABLE;
    private static final String INSERT = "INSERT INTO " + TABLE + " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)";
    private static final String DELETE = "DELETE FROM " + TABLE + " WHERE id = ?";
    private static final Statement ADVANCE =
            Parser.parse("UPDATE " + TABLE + " SET next = ? WHERE id = ?").statement();

    private SequenceRows() {}

    public static void insert(StatementRun run, Sequence sequence) {
        write(run, Parser.parse(INSERT).statement(), sequence.row());
    }

    public static void delete(StatementRun run, Sequence sequence) {
        write(run, Parser.parse(DELETE).statement(), Value.of(sequence.id()));
    }

    /** Stores the sequence's next value. */
    public static void advance(StatementRun run, Sequence sequence) {
        write(run, ADVANCE, Value.of(sequence.next()), Value.of(sequence.id()));
    }

    private static void write(StatementRun run, Statement statement, Value... parameters) {
        WritableDatabase database = (WritableDatabase) run.connection();
        ConnectionContext.Counters counters = database.counters();
        long lastInsertRowid = counters.lastInsertRowid;
        long inserts = counters.inserts;
        long totalChanges = counters.totalChanges;
        Program program = Planner.plan(statement, database.environment()).program();
        WriteRunner.of(new WriteContext(database, run), PlanCompiler.newProgram(run), (Program.Write) program)
                .run(parameters, null);
        counters.lastInsertRowid = lastInsertRowid;
        counters.inserts = inserts;
        counters.totalChanges = totalChanges;
    }
}
