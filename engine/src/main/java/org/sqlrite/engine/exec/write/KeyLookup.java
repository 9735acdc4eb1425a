package org.sqlrite.engine.exec.write;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.operator.PlanCompiler;
import org.sqlrite.engine.plan.Planner;
import org.sqlrite.engine.plan.tree.Environment;
import org.sqlrite.engine.plan.tree.Program;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.From;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.sql.ast.Query;
import org.sqlrite.engine.value.Row;
import org.sqlrite.engine.value.Value;

/** A planned test for whether a table has a row that matches some values. */
public final class KeyLookup {
    private final CompiledProgram compiled;
    private final Operator rows;
    private final Row result;
    private long found;

    KeyLookup(StatementRun run, Environment environment, @Nullable Table table, Expr condition) {
        Query.Item one = new Query.Output(new Expr.Literal(1L), null, "1");
        Query.Select select = new Query.Select(
                false, List.of(one), table == null ? null : named(table), condition, List.of(), null, List.of());
        compiled = PlanCompiler.newProgram(run);
        Program program = Planner.planRowids(Query.of(select), environment);
        rows = compiled.compile(program.rows());
        result = compiled.row(program.result());
    }

    /** The rowid of the row that was last found. */
    long found() {
        return found;
    }

    /** The table by its full name. */
    public static From.Named named(Table table) {
        Name schema = Name.of(table.temporary() ? Catalog.TEMP : Catalog.MAIN);
        return new From.Named(new QualifiedName(schema, Name.of(table.name())), null, null, false);
    }

    public boolean finds(Value[] values) {
        compiled.bind(values);
        try {
            rows.open();
            boolean any = rows.next();
            found = any ? result.get(0).asLong() : 0;
            return any;
        } finally {
            compiled.end();
        }
    }

    /** The values of those columns of the row, or null if one is NULL, which exempts the row from a foreign key. */
    public static Value @Nullable [] keyOf(Row row, List<Integer> columns) {
        Value[] values = new Value[columns.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = row.get(columns.get(i));
            if (values[i].isNull()) {
                return null;
            }
        }
        return values;
    }
}
