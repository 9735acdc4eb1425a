package org.sqlrite.engine.plan.bind;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Program;
import org.sqlrite.engine.plan.tree.Source;

/**
 * A query or a write whose names are resolved, and whose rows are yet to be planned.
 *
 * @param rows what finds the rows; null for one row that needs no finding
 * @param result the source that those rows fill
 * @param columns the columns that the statement returns
 * @param program completes the statement with the plan of its rows
 */
public record BoundStatement(
        @Nullable Block rows, Source result, List<Field> columns, Function<Plan, Program> program) {}
