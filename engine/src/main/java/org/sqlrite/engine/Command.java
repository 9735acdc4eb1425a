package org.sqlrite.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.admin.Pragmas;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.database.StatementCache;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.sql.ast.Change;
import org.sqlrite.engine.sql.ast.Parsed;
import org.sqlrite.engine.sql.ast.Query;
import org.sqlrite.engine.sql.ast.Statement;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Value;

/** One statement, ready to run on one session. */
public abstract sealed class Command permits PlannedCommand, LiteralCommand, ExplainCommand, UnplannedCommand {
    final Session session;
    private final Parsed parsed;

    Command(Session session, Parsed parsed) {
        this.session = session;
        this.parsed = parsed;
    }

    /** @param keys the generated keys that are wanted; see {@link Session#prepare(String, List)} */
    static Command of(Session session, StatementCache.Prepared prepared, @Nullable List<String> keys) {
        Statement written = prepared.parsed.statement();
        Statement statement = written instanceof Statement.Pragma pragma ? Pragmas.resolve(pragma) : written;
        if (statement instanceof Query query) {
            return new QueryCommand(session, prepared, query);
        } else if (statement instanceof Change change) {
            return new WriteCommand(session, prepared, change, change instanceof Change.Delete ? null : keys);
        } else if (statement instanceof Statement.Explain explain) {
            return new ExplainCommand(session, prepared.parsed, explain.statement());
        }
        return new UnplannedCommand(session, prepared.parsed);
    }

    public final Parsed parsed() {
        return parsed;
    }

    public int parameterCount() {
        return parsed.parameters();
    }

    /** Plans the statement now, if it is a query or a write, so that its mistakes show before it runs. */
    public void validate() {
        session.requireOpen();
    }

    public abstract boolean returnsRows();

    /** The columns of its result; none if it has no result. */
    public abstract List<Field> columns();

    /** The type that a parameter, counted from 0, is compared with or stored in; ANY if that is unknown. */
    public DataType parameterType(int index) {
        session.requireOpen();
        return DataType.ANY;
    }

    /** The table that an INSERT, an UPDATE or a DELETE writes; null for any other statement. */
    public final @Nullable Table insertTable() {
        return parsed.statement() instanceof Change change
                        && session.catalog().find(change.table().name()) instanceof Table table
                ? table
                : null;
    }

    /** Says how many rows of its next results will be read at most, so that FOR UPDATE locks no more. */
    public void expectRows(long most) {}

    /** Runs it. The parameters' bytes must not change while its result is open. */
    public final Outcome execute(Value[] parameters, Cancellation cancellation) {
        session.requireOpen();
        if (parameters.length < parameterCount()) {
            throw new EngineException(
                    ErrorKind.MISUSE, "the statement has " + parameterCount() + " parameters, which need values");
        }
        session.transactions.use(parsed.sql());
        return run(parameters, cancellation);
    }

    abstract Outcome run(Value[] parameters, Cancellation cancellation);
}
