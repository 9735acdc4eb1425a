package org.sqlrite.engine.admin;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.expr.CallSite;
import org.sqlrite.engine.function.CallContext;
import org.sqlrite.engine.function.TableFunction;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Value;

/** A table function whose rows are a short list made from the catalog when it is opened. */
public final class SystemTable implements TableFunction.Rows {
    private final Producer producer;
    private Iterator<@Nullable Object[]> rows = Collections.emptyIterator();

    /** Makes the rows for an argument, which is the empty string if none was given. */
    public interface Producer {
        void produce(StatementRun run, String argument, Sink sink);
    }

    /** Takes rows of values that {@link Value#setObject} accepts. A Boolean becomes 1 or 0. */
    public interface Sink {
        void add(@Nullable Object... row);
    }

    private SystemTable(Producer producer) {
        this.producer = producer;
    }

    /** Defines a function. In {@code columns}, names are separated by spaces, and those of integers start with #. */
    static TableFunction define(String name, String columns, Producer producer) {
        List<TableFunction.Output> outputs = Arrays.stream(columns.split(" "))
                .map(column -> column.startsWith("#")
                        ? new TableFunction.Output(column.substring(1), DataType.INTEGER)
                        : new TableFunction.Output(column, DataType.TEXT))
                .toList();
        List<String> parameters = name.startsWith(SystemFunctions.PRAGMA) ? List.of("arg", "arg_schema") : List.of();
        return new TableFunction(name, 0, parameters, outputs, () -> new SystemTable(producer));
    }

    @Override
    public void open(CallContext context, Value[] arguments) {
        List<@Nullable Object[]> produced = new ArrayList<>();
        producer.produce(((CallSite) context).run(), arguments.length == 0 ? "" : arguments[0].asText(), produced::add);
        rows = produced.iterator();
    }

    @Override
    public boolean next(Value[] row) {
        if (!rows.hasNext()) {
            return false;
        }
        @Nullable Object[] values = rows.next();
        for (int i = 0; i < values.length; i++) {
            row[i].setObject(values[i] instanceof Boolean truth ? (Object) (truth ? 1L : 0L) : values[i]);
        }
        return true;
    }
}
