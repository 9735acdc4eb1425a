package org.sqlrite.jdbc.internal.statement;

import java.sql.ParameterMetaData;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.Command;
import org.sqlrite.engine.Session;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.sql.ast.Span;
import org.sqlrite.engine.sql.parser.Script;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Value;
import org.sqlrite.jdbc.internal.Errors;
import org.sqlrite.jdbc.internal.result.ResultMode;
import org.sqlrite.jdbc.internal.result.ResultOwner;

/** A statement that is parsed once. The parameters of a script are numbered on through its statements. */
public final class JdbcPreparedStatement extends ParameterSetters {
    private final String sql;
    private final Command[] commands;

    private JdbcPreparedStatement(
            ResultOwner connection, ResultMode mode, String sql, Command[] commands, int parameterCount) {
        super(connection, mode, new Parameters(parameterCount));
        this.sql = sql;
        this.commands = commands;
        poolable = true;
    }

    public static JdbcPreparedStatement prepare(
            ResultOwner connection, ResultMode mode, String sql, GeneratedKeysRequest keys) throws SQLException {
        connection.enter();
        try {
            Session session = connection.handle.session;
            Command known = keys.cached(session, Errors.required(sql, "the SQL"));
            Command[] commands = known == null ? split(session, sql, keys) : new Command[] {known};
            long parameterCount = 0;
            for (Command command : commands) {
                parameterCount += command.parameterCount();
            }
            Limits.check("the number of parameters", parameterCount, Limits.PARAMETERS);
            if (commands.length > 0) {
                commands[0].validate();
            }
            return new JdbcPreparedStatement(connection, mode, sql, commands, (int) parameterCount);
        } catch (RuntimeException | VirtualMachineError e) {
            throw connection.failure(e);
        } finally {
            connection.exit();
        }
    }

    private static Command[] split(Session session, String sql, GeneratedKeysRequest keys) throws SQLException {
        List<Command> commands = new ArrayList<>(1);
        Span span = Script.next(sql, 0);
        while (span != null) {
            Span next = Script.next(sql, span.end());
            commands.add(keys.prepare(session, sql, span, commands.isEmpty() && next == null));
            span = next;
        }
        return commands.toArray(new Command[0]);
    }

    private @Nullable Command first() {
        return commands.length == 0 ? null : commands[0];
    }

    private void perform(Wanted wanted) throws SQLException {
        begin();
        checkFirst(first(), wanted);
        parameters.checkAllSet();
        try {
            int offset = 0;
            for (int i = 0; i < commands.length; i++) {
                Value[] registers = connection.handle.registers(commands[i].parameterCount());
                run(commands[i], parameters.load(offset, registers), wanted, i == commands.length - 1);
                offset += registers.length;
            }
        } catch (RuntimeException | VirtualMachineError e) {
            discardResults();
            throw e;
        }
    }

    @Override
    public ResultSet executeQuery() throws SQLException {
        connection.enter();
        try {
            perform(Wanted.ROWS);
            return rows();
        } catch (RuntimeException | VirtualMachineError e) {
            throw connection.failure(e);
        } finally {
            connection.exit();
        }
    }

    @Override
    public int executeUpdate() throws SQLException {
        return narrow(executeLargeUpdate());
    }

    @Override
    public long executeLargeUpdate() throws SQLException {
        connection.enter();
        try {
            perform(Wanted.COUNT);
            return total();
        } catch (RuntimeException | VirtualMachineError e) {
            throw connection.failure(e);
        } finally {
            connection.exit();
        }
    }

    @Override
    public boolean execute() throws SQLException {
        connection.enter();
        try {
            perform(Wanted.ANYTHING);
            return hasRows();
        } catch (RuntimeException | VirtualMachineError e) {
            throw connection.failure(e);
        } finally {
            connection.exit();
        }
    }

    @Override
    public void addBatch() throws SQLException {
        connection.enter();
        try {
            checkOpen();
            parameters.addToBatch();
        } catch (RuntimeException | VirtualMachineError e) {
            throw connection.failure(e);
        } finally {
            connection.exit();
        }
    }

    @Override
    public void clearBatch() throws SQLException {
        connection.run(session -> {
            checkOpen();
            parameters.clearBatch();
        });
    }

    @Override
    public long[] executeLargeBatch() throws SQLException {
        return connection.call(session -> {
            begin();
            Batch batch = new Batch(this, parameters.batchSize());
            try {
                return batch.execute(entry -> runEntry(batch, entry));
            } finally {
                parameters.clearBatch();
            }
        });
    }

    private void runEntry(Batch batch, int entry) throws SQLException {
        if (entry == 0) {
            checkFirst(first(), Wanted.COUNT);
        }
        int offset = 0;
        for (Command command : commands) {
            Value[] registers = connection.handle.registers(command.parameterCount());
            batch.update(command, parameters.loadBatch(entry, offset, registers));
            offset += registers.length;
        }
    }

    @Override
    public @Nullable ResultSetMetaData getMetaData() throws SQLException {
        checkOpen();
        Command command = first();
        if (command == null || !command.returnsRows()) {
            return null;
        }
        return connection.call(session -> connection.columns.describe(command.columns()));
    }

    @Override
    public ParameterMetaData getParameterMetaData() throws SQLException {
        return connection.call(session -> {
            checkOpen();
            return new ParameterTypes(IntStream.range(0, parameters.count())
                    .mapToObj(this::parameterType)
                    .toList());
        });
    }

    /** The later statements of a script cannot be planned before the earlier ones have run. */
    @Override
    DataType parameterType(int slot) {
        return slot < commands[0].parameterCount() ? commands[0].parameterType(slot) : DataType.ANY;
    }

    private static SQLException hasItsOwnSql() {
        return Errors.misuse("a PreparedStatement runs the SQL it was prepared with; use a Statement for other SQL");
    }

    @Override
    public boolean execute(String other) throws SQLException {
        throw hasItsOwnSql();
    }

    @Override
    public boolean execute(String other, int generatedKeys) throws SQLException {
        throw hasItsOwnSql();
    }

    @Override
    public boolean execute(String other, int[] keyColumns) throws SQLException {
        throw hasItsOwnSql();
    }

    @Override
    public boolean execute(String other, String[] keyColumns) throws SQLException {
        throw hasItsOwnSql();
    }

    @Override
    public int executeUpdate(String other) throws SQLException {
        throw hasItsOwnSql();
    }

    @Override
    public int executeUpdate(String other, int generatedKeys) throws SQLException {
        throw hasItsOwnSql();
    }

    @Override
    public int executeUpdate(String other, int[] keyColumns) throws SQLException {
        throw hasItsOwnSql();
    }

    @Override
    public int executeUpdate(String other, String[] keyColumns) throws SQLException {
        throw hasItsOwnSql();
    }

    @Override
    public long executeLargeUpdate(String other) throws SQLException {
        throw hasItsOwnSql();
    }

    @Override
    public long executeLargeUpdate(String other, int generatedKeys) throws SQLException {
        throw hasItsOwnSql();
    }

    @Override
    public long executeLargeUpdate(String other, int[] keyColumns) throws SQLException {
        throw hasItsOwnSql();
    }

    @Override
    public long executeLargeUpdate(String other, String[] keyColumns) throws SQLException {
        throw hasItsOwnSql();
    }

    @Override
    public ResultSet executeQuery(String other) throws SQLException {
        throw hasItsOwnSql();
    }

    @Override
    public void addBatch(String other) throws SQLException {
        throw hasItsOwnSql();
    }

    @Override
    public String toString() {
        return sql;
    }
}
