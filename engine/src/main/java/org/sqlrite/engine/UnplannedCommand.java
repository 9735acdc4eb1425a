package org.sqlrite.engine;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.admin.Pragmas;
import org.sqlrite.engine.admin.Salvage;
import org.sqlrite.engine.admin.SchemaStatements;
import org.sqlrite.engine.admin.Vacuum;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.spill.RowBuffer;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.Parsed;
import org.sqlrite.engine.sql.ast.Query;
import org.sqlrite.engine.sql.ast.Statement;
import org.sqlrite.engine.txn.TransactionControl;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Value;

/** A statement that has no plan: transaction control, a schema change, a PRAGMA that sets something, or upkeep. */
final class UnplannedCommand extends Command {
    private static final List<Field> REPORT = List.of(Field.of("report", DataType.TEXT));

    private final TransactionControl transactions;
    private final Statement statement;

    UnplannedCommand(Session session, Parsed parsed) {
        super(session, parsed);
        transactions = session.transactions;
        statement = parsed.statement();
    }

    @Override
    public boolean returnsRows() {
        return statement instanceof Statement.Pragma pragma && Pragmas.answers(pragma);
    }

    @Override
    public List<Field> columns() {
        if (!(statement instanceof Statement.Pragma pragma) || !returnsRows()) {
            return List.of();
        }
        return Pragmas.isRecover(pragma)
                ? REPORT
                : session.prepare(Pragmas.reader(pragma), 0).columns();
    }

    @Override
    Outcome run(Value[] parameters, Cancellation cancellation) {
        if (statement instanceof Definition definition) {
            new SchemaStatements(transactions, cancellation).define(definition, parsed().sql(), parameters);
        } else if (statement instanceof Statement.Pragma pragma && Pragmas.isRecover(pragma)) {
            return recover(requireNonNull(pragma.argument()), cancellation);
        } else if (statement instanceof Statement.Pragma pragma) {
            Pragmas.set(pragma, transactions, cancellation);
            if (Pragmas.answers(pragma)) {
                return session.prepare(Pragmas.reader(pragma), 0).execute(parameters, cancellation);
            }
        } else if (statement instanceof Statement.Vacuum vacuum) {
            vacuum(vacuum.into(), parameters, cancellation);
        } else if (statement instanceof Statement.Reindex reindex) {
            new SchemaStatements(transactions, cancellation).reindex(reindex.target());
        } else if (statement instanceof Statement.Analyze analyze) {
            new SchemaStatements(transactions, cancellation).analyze(analyze.target());
        } else {
            control(cancellation);
        }
        return Outcome.NOTHING;
    }

    private void control(Cancellation cancellation) {
        if (statement instanceof Statement.Begin begin) {
            transactions.begin(begin.mode(), cancellation);
        } else if (statement instanceof Statement.Savepoint savepoint) {
            transactions.savepoint(savepoint.name().text());
        } else if (statement instanceof Statement.Release release) {
            transactions.release(transactions.find(release.name().text()), cancellation);
        } else if (statement instanceof Statement.Rollback rollback && rollback.savepoint() != null) {
            transactions.rollbackTo(transactions.find(rollback.savepoint().text()), cancellation);
        } else if (statement instanceof Statement.Rollback) {
            transactions.requireOpen("rollback");
            transactions.rollback(cancellation);
        } else {
            transactions.requireOpen("commit");
            transactions.commit(cancellation);
        }
    }

    private Outcome recover(String path, Cancellation cancellation) {
        Salvage salvage = new Salvage(
                transactions, (sql, values) -> session.prepare(sql, null).execute(values, cancellation), cancellation);
        RowBuffer lines = new RowBuffer(session.view.scratch());
        salvage.from(path).forEach(line -> lines.add(new Value[] {Value.of(line)}, 1));
        return Outcome.of(new BufferedCursor(REPORT, lines));
    }

    private void vacuum(@Nullable Expr into, Value[] parameters, Cancellation cancellation) {
        if (transactions.hasBegun()) {
            throw new EngineException(ErrorKind.TRANSACTION_STATE, "cannot VACUUM from within a transaction");
        }
        Vacuum vacuum = new Vacuum(transactions, cancellation);
        if (into == null) {
            vacuum.inPlace();
            return;
        }
        Query.Item name = new Query.Output(into, null, "file");
        Query query = Query.of(new Query.Select(false, List.of(name), null, null, List.of(), null, List.of()));
        String path;
        try (Cursor file = requireNonNull(session.prepare(query, parameters.length)
                .execute(parameters, cancellation)
                .rows())) {
            path = file.next() && file.get(0).kind() == Value.TEXT ? file.get(0).asText() : "";
        }
        vacuum.into(path);
    }
}
