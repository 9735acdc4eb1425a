package org.sqlrite.engine;

import java.util.List;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.spill.RowBuffer;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.Snapshot;
import org.sqlrite.engine.plan.Explain;
import org.sqlrite.engine.plan.Planner;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.sql.ast.Change;
import org.sqlrite.engine.sql.ast.Parsed;
import org.sqlrite.engine.sql.ast.Query;
import org.sqlrite.engine.sql.ast.Statement;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Value;

/** EXPLAIN. */
final class ExplainCommand extends Command {
    private static final List<Field> COLUMNS = List.of(
            Field.of("id", DataType.INTEGER),
            Field.of("parent", DataType.INTEGER),
            Field.of("notused", DataType.INTEGER),
            Field.of("detail", DataType.TEXT));

    private final Statement explained;

    ExplainCommand(Session session, Parsed parsed, Statement explained) {
        super(session, parsed);
        this.explained = explained;
    }

    @Override
    public boolean returnsRows() {
        return true;
    }

    @Override
    public List<Field> columns() {
        return COLUMNS;
    }

    @Override
    Outcome run(Value[] parameters, Cancellation cancellation) {
        if (!(explained instanceof Query || explained instanceof Change)) {
            throw EngineException.unsupported("EXPLAIN of anything but a query, INSERT, UPDATE or DELETE");
        }
        PageSource pages = session.transactions.openView();
        try {
            RowBuffer rows = new RowBuffer(session.view.scratch());
            for (Explain.Line line : Explain.of(
                    Planner.plan(explained, session.view.environment()).program())) {
                Value[] row = {
                    Value.of(line.id()),
                    Value.of(line.parent()),
                    Value.of(0),
                    Value.of("  ".repeat(line.depth()) + line.text())
                };
                rows.add(row, row.length);
            }
            return Outcome.of(new BufferedCursor(COLUMNS, rows));
        } finally {
            Snapshot.release(pages);
        }
    }
}
