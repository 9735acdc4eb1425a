package org.sqlrite.engine;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.Run;
import org.sqlrite.engine.exec.ddl.Analyzer;
import org.sqlrite.engine.exec.ddl.SchemaEditor;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.sql.Alteration;
import org.sqlrite.engine.sql.Definition;
import org.sqlrite.engine.sql.Expr;
import org.sqlrite.engine.sql.OnConflict;
import org.sqlrite.engine.sql.Query;
import org.sqlrite.engine.sql.Statement;
import org.sqlrite.engine.value.Value;

/** Runs the statements that have no plan: transaction control, schema changes, PRAGMA settings and upkeep. */
final class Utilities {
    private final Session session;
    private final Work work;
    private final Transactions transactions;
    private final Cancellation cancellation;

    Utilities(Session session, Cancellation cancellation) {
        this.session = session;
        this.work = session.work;
        this.transactions = session.transactions;
        this.cancellation = cancellation;
    }

    Outcome execute(Statement statement, String sql, Value[] parameters) {
        if (statement instanceof Definition definition) {
            define(definition, sql, parameters);
        } else if (statement instanceof Statement.Pragma pragma && Pragmas.isRecover(pragma)) {
            return Outcome.of(new Salvage(session, cancellation).from(requireNonNull(pragma.argument())));
        } else if (statement instanceof Statement.Pragma pragma) {
            Pragmas.set(this, work, pragma);
            if (Pragmas.answers(pragma)) {
                return Pragmas.reader(session, pragma).execute(parameters, cancellation);
            }
        } else if (statement instanceof Statement.Vacuum vacuum) {
            vacuum(vacuum.into(), parameters);
        } else if (statement instanceof Statement.Reindex reindex) {
            write(Transactions.Reach.SCHEMA, run -> new SchemaEditor(work, run).reindex(reindex.target()));
        } else if (statement instanceof Statement.Analyze analyze) {
            write(Transactions.Reach.SCHEMA, run -> {
                Analyzer.analyze(run, analyze.target(), work.database.rowsPerKey);
                // A new schema object makes every connection plan its statements again.
                work.reloadSchema(false);
            });
        } else {
            control(statement);
        }
        return Outcome.NOTHING;
    }

    private void control(Statement statement) {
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

    private void define(Definition definition, String sql, Value[] parameters) {
        boolean temporary = SchemaEditor.isTemporary(definition, session.catalog());
        write(
                temporary ? Transactions.Reach.TEMPORARY : Transactions.Reach.SCHEMA,
                run -> new SchemaEditor(work, run).execute(definition, sql, parameters));
        boolean frees = definition instanceof Definition.Drop drop
                ? drop.kind() == Definition.ObjectKind.TABLE || drop.kind() == Definition.ObjectKind.INDEX
                : definition instanceof Definition.AlterTable alter && alter.action() instanceof Alteration.DropColumn;
        if (frees && !temporary && !transactions.isOpen()) {
            new Vacuum(this, work, cancellation).ifWasteful();
        }
    }

    /** Runs the action as one atomic statement. */
    void write(Transactions.Reach reach, Consumer<Run> action) {
        transactions.beginWrite(reach, cancellation);
        PageSource view = null;
        int warnings = work.warnings.size();
        try {
            view = work.view();
            action.accept(
                    new Run(work).begin(view, work.tempView(), cancellation).writing());
        } catch (RuntimeException | Error failure) {
            work.warnings.subList(warnings, work.warnings.size()).clear();
            throw transactions.fail(failure, OnConflict.ABORT);
        } finally {
            Work.release(view);
        }
        transactions.succeed(cancellation);
    }

    private void vacuum(@Nullable Expr into, Value[] parameters) {
        if (work.isWriting() || session.isInExplicitTransaction()) {
            throw new EngineException(ErrorKind.TRANSACTION_STATE, "cannot VACUUM from within a transaction");
        }
        Vacuum vacuum = new Vacuum(this, work, cancellation);
        if (into == null) {
            vacuum.inPlace(transactions);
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
