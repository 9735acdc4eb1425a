package org.sqlrite.engine;

import static java.util.Objects.requireNonNull;

import java.lang.ref.SoftReference;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.catalog.SequenceView;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.Run;
import org.sqlrite.engine.exec.spill.RowBuffer;
import org.sqlrite.engine.exec.write.Adoption;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.Transaction;
import org.sqlrite.engine.plan.Environment;
import org.sqlrite.engine.plan.Explain;
import org.sqlrite.engine.plan.Field;
import org.sqlrite.engine.plan.Planned;
import org.sqlrite.engine.plan.Planner;
import org.sqlrite.engine.plan.Program;
import org.sqlrite.engine.sql.Change;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.OnConflict;
import org.sqlrite.engine.sql.Parsed;
import org.sqlrite.engine.sql.Query;
import org.sqlrite.engine.sql.Statement;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Value;

/** One statement, ready to run on one session. It plans itself again whenever the schema, a function or an option has changed. */
public final class Command {
    private static final List<Field> EXPLAIN_COLUMNS = List.of(
            Field.of("id", DataType.INTEGER),
            Field.of("parent", DataType.INTEGER),
            Field.of("notused", DataType.INTEGER),
            Field.of("detail", DataType.TEXT));

    private static final Value[] NO_VALUES = {};

    private final Session session;
    private final Work work;
    private final Transactions transactions;
    private final StatementCache.Prepared prepared;
    /** The statement, or the query that a PRAGMA which only reads stands for. */
    private final Statement statement;

    private final @Nullable List<String> keys;
    /** Held softly, because its registers stay as large as the largest values it has seen, and no budget counts those. */
    private @Nullable SoftReference<Executable> executable;

    private @Nullable Command template;
    private Value[] literals = NO_VALUES;

    Command(Session session, StatementCache.Prepared prepared, @Nullable List<String> keys) {
        this.session = session;
        this.work = session.work;
        this.transactions = session.transactions;
        this.prepared = prepared;
        Statement written = prepared.parsed.statement();
        this.statement = written instanceof Statement.Pragma pragma ? Pragmas.resolve(pragma) : written;
        this.keys = written instanceof Change change && !(change instanceof Change.Delete) ? keys : null;
    }

    private Command(Command template, Value[] literals) {
        this(template.session, template.prepared, template.keys);
        this.template = template;
        this.literals = literals;
    }

    /** This statement with values in place of its parameters. It shares this one's compiled plan. */
    Command with(Value[] values) {
        return new Command(this, values);
    }

    public Parsed parsed() {
        return prepared.parsed;
    }

    public int parameterCount() {
        return prepared.parsed.parameters() - literals.length;
    }

    /** Plans the statement now, if it is a query or a write, so that its mistakes show before it runs. */
    public void validate() {
        describe();
    }

    public boolean returnsRows() {
        return statement instanceof Query
                || statement instanceof Statement.Explain
                || (statement instanceof Change change && !change.returning().isEmpty() && keys == null)
                || (statement instanceof Statement.Pragma pragma && Pragmas.answers(pragma));
    }

    /** The columns of its result; none if it has no result. */
    public List<Field> columns() {
        if (statement instanceof Statement.Explain) {
            return EXPLAIN_COLUMNS;
        } else if (statement instanceof Statement.Pragma pragma && returnsRows()) {
            return Pragmas.isRecover(pragma)
                    ? Salvage.COLUMNS
                    : Pragmas.reader(session, pragma).columns();
        }
        return returnsRows() ? requireNonNull(describe()).columns() : List.of();
    }

    /** The type that a parameter, counted from 0, is compared with or stored in; ANY if that is unknown. */
    public DataType parameterType(int index) {
        Planned planned = describe();
        return planned == null ? DataType.ANY : planned.parameterTypes().getOrDefault(index, DataType.ANY);
    }

    /** The table that an INSERT or an UPDATE writes; null for any other statement. */
    public @Nullable Table insertTable() {
        return statement instanceof Change change
                        && session.catalog().find(change.table().name()) instanceof Table table
                ? table
                : null;
    }

    private @Nullable Planned describe() {
        session.requireOpen();
        if (!(statement instanceof Query || statement instanceof Change)) {
            return null;
        }
        PageSource view = work.view();
        try {
            Executable known = kept();
            return known != null && known.suits(work) ? known.planned : plan();
        } finally {
            Work.release(view);
        }
    }

    /** Runs it. The parameters' bytes must not change while its result is open. */
    public Outcome execute(Value[] parameters, Cancellation cancellation) {
        session.requireOpen();
        if (parameters.length < parameterCount()) {
            throw new EngineException(
                    ErrorKind.MISUSE, "the statement has " + parameterCount() + " parameters, which need values");
        }
        if (template != null) {
            return template.execute(literals, cancellation);
        } else if (statement instanceof Query) {
            return Outcome.of(query(parameters, cancellation));
        } else if (statement instanceof Change change) {
            return write(change, parameters, cancellation);
        } else if (statement instanceof Statement.Explain explain) {
            return Outcome.of(explain(explain.statement()));
        }
        return new Utilities(session, cancellation).execute(statement, prepared.parsed.sql(), parameters);
    }

    private Cursor query(Value[] parameters, Cancellation cancellation) {
        transactions.beforeRead();
        PageSource view = work.view();
        Executable.Reader reader;
        try {
            reader = (Executable.Reader) compiled();
            if (((Program.Select) reader.planned.program()).forUpdate() && transactions.lock(cancellation)) {
                Work.release(view);
                view = work.view();
                reader = (Executable.Reader) compiled();
            }
            work.awaitDurableBase();
        } catch (RuntimeException | Error failure) {
            Work.release(view);
            throw failure;
        }
        PageSource temp = work.tempView();
        reader.busy = true;
        reader.run.begin(view, temp, cancellation);
        reader.execution.bind(parameters);
        return new StreamingCursor(session, reader, view, temp).start();
    }

    private Outcome write(Change change, Value[] parameters, Cancellation cancellation) {
        transactions.beginWrite(reach(change), cancellation);
        PageSource view = null;
        Executable.Writer writer = null;
        RowBuffer returned = null;
        Outcome outcome;
        try {
            view = work.view();
            if (work.catalog().main().needsAdoption() && view instanceof Transaction) {
                Relation target = work.catalog().find(change.table().name());
                boolean all = !work.catalog().temp().triggers().isEmpty();
                Run run = new Run(work).begin(view, work.tempView(), cancellation);
                Adoption.adopt(work, run, table -> all || Catalog.isSame(target, table));
            }
            writer = (Executable.Writer) compiled();
            returned = writer.planned.columns().isEmpty() ? null : new RowBuffer(work.scratch());
            writer.run.begin(view, work.tempView(), cancellation).writing();
            // Made first, so that nothing is left to fail once the statement has taken effect.
            outcome = outcome(writer, writer.write(parameters, returned), returned);
            if (outcome.rows() != null && transactions.isOpen()) {
                work.awaitDurableBase();
            }
        } catch (RuntimeException | Error failure) {
            discard(returned);
            OnConflict resolution = writer == null ? OnConflict.ABORT : writer.run.resolution();
            if (failure instanceof Error) {
                // Its operators may have stopped half-way through a step, and its registers may be what fills the heap.
                executable = null;
                writer = null;
            }
            throw transactions.fail(failure, resolution);
        } finally {
            Work.release(view);
        }
        try {
            transactions.succeed(cancellation);
        } catch (RuntimeException | Error failure) {
            discard(returned);
            throw failure;
        }
        work.counters().changes = writer.writesTable ? outcome.updateCount() : 0;
        return outcome;
    }

    private Outcome outcome(Executable.Writer writer, long count, @Nullable RowBuffer returned) {
        if (returned == null) {
            return count == 1 ? Outcome.ONE_ROW : new Outcome(null, count, null);
        }
        Cursor rows = new BufferedCursor(writer.planned.columns(), returned);
        return keys == null ? new Outcome(rows, count, null) : new Outcome(null, count, rows);
    }

    private static void discard(@Nullable RowBuffer rows) {
        if (rows != null) {
            rows.clear();
        }
    }

    /** A write to a temporary table needs no turn, unless its triggers might go on to the main database. */
    private Transactions.Reach reach(Change change) {
        Schema temp = work.catalog().temp();
        if (!temp.entries().isEmpty()
                && temp.triggers().isEmpty()
                && work.catalog().find(change.table().name()) instanceof Table table
                && table.temporary()) {
            return Transactions.Reach.TEMPORARY;
        }
        boolean sequence = Identifiers.same(change.table().name().name().text(), SequenceView.NAME);
        return sequence ? Transactions.Reach.SCHEMA : Transactions.Reach.ROWS;
    }

    private Cursor explain(Statement explained) {
        if (!(explained instanceof Query || explained instanceof Change)) {
            throw EngineException.unsupported("EXPLAIN of anything but a query, INSERT, UPDATE or DELETE");
        }
        PageSource view = work.view();
        try {
            RowBuffer rows = new RowBuffer(work.scratch());
            for (Explain.Line line :
                    Explain.of(Planner.plan(explained, work.environment()).program())) {
                Value[] row = {
                    Value.of(line.id()),
                    Value.of(line.parent()),
                    Value.of(0),
                    Value.of("  ".repeat(line.depth()) + line.text())
                };
                rows.add(row, row.length);
            }
            return new BufferedCursor(EXPLAIN_COLUMNS, rows);
        } finally {
            Work.release(view);
        }
    }

    private @Nullable Executable kept() {
        return executable == null ? null : executable.get();
    }

    private Executable compiled() {
        Executable known = kept();
        boolean current = known != null && known.suits(work) && !known.planned.isStale(work);
        if (known == null || !current || known.busy) {
            known = Executable.of(work, known != null && current ? known.planned : plan());
            executable = new SoftReference<>(known);
        }
        return known;
    }

    private Planned plan() {
        Environment environment = work.environment();
        Catalog catalog = environment.catalog();
        boolean shareable = catalog.temp().entries().isEmpty() && environment.functions() == SessionFunctions.REGISTRY;
        StatementCache.Plan cached = prepared.plan;
        if (shareable
                && cached != null
                && cached.schema() == catalog.main()
                && cached.options().equals(work.preferences.all())
                && !cached.planned().isStale(work)) {
            return cached.planned();
        }
        Statement planned = keys == null ? statement : GeneratedKeys.returning((Change) statement, keys, catalog);
        Planned fresh = Planner.plan(planned, environment);
        if (shareable) {
            prepared.plan = new StatementCache.Plan(catalog.main(), work.preferences.all(), fresh);
        }
        return fresh;
    }
}
