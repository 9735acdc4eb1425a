package org.sqlrite.engine.plan.bind;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.plan.tree.Input;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.From;
import org.sqlrite.engine.sql.ast.Query;

/** Binds the body of a WITH table, which is recursive if the last arms of a UNION name the table in their FROM. */
final class RecursionBinder {
    private final Binder binder;
    private final CommonTable table;
    private final String name;

    RecursionBinder(Binder binder, CommonTable table) {
        this.binder = binder;
        this.table = table;
        this.name = table.syntax.name().text();
    }

    Block bind() {
        Query query = table.syntax.query();
        List<Query.Body> arms = query.body() instanceof Query.Compound compound ? compound.arms() : List.of();
        int seeds = arms.size();
        while (seeds > 1 && arms.get(seeds - 1) instanceof Query.Select select && namesTable(select.from())) {
            seeds--;
        }
        if (seeds == arms.size()) {
            return binder.queries.bind(query, table.outer, table.visible);
        }
        List<Query.SetOp> operators = ((Query.Compound) query.body()).operators();
        Query.SetOp union = operators.get(seeds - 1);
        if ((union != Query.SetOp.UNION && union != Query.SetOp.UNION_ALL)
                || operators.subList(seeds, operators.size()).stream().anyMatch(operator -> operator != union)) {
            throw EngineException.invalid("the recursive arms of " + name + " must all follow UNION, or all UNION ALL");
        }
        Map<String, CommonTable> visible = QueryBinder.with(query.with(), table.outer, table.visible);
        List<Scope> scopes = binder.queries.arms(arms.subList(0, seeds), table.outer, visible);
        Block seed = QueryBinder.compound(scopes, operators.subList(0, seeds - 1));
        List<Field> fields = FromBinder.fields(seed.tableFields(), table.syntax.columns(), name).stream()
                .map(field -> new Field(field.name(), field.type(), field.affinity(), field.collation(), null, true))
                .toList();
        Source current = new Source(name, fields, null);
        List<Block> steps = new ArrayList<>();
        for (Query.Body arm : arms.subList(seeds, arms.size())) {
            table.current = current;
            Scope scope =
                    binder.queries.arms(List.of(arm), table.outer, visible).get(0);
            if (scope.block.isAggregate() || !scope.block.windows.isEmpty()) {
                throw EngineException.unsupported("an aggregate or window function in a recursive query");
            }
            scopes.add(scope);
            steps.add(scope.block);
        }
        table.current = null;
        Source source = new Source(
                name,
                QueryBinder.compoundFields(scopes.stream().map(s -> s.block).toList()),
                null);
        List<SortKey> order = binder.queries.compoundOrder(query.orderBy(), scopes, source.columns());
        Block block = Block.over(new Input.Recursive(source, current, seed, steps, union == Query.SetOp.UNION, order));
        block.columnNames.putAll(seed.columnNames);
        binder.queries.limit(block, query.limit(), query.offset(), visible);
        return block;
    }

    private boolean namesTable(@Nullable From from) {
        for (From rest = from; rest != null; rest = rest instanceof From.Join join ? join.left() : null) {
            if (rest instanceof From.Join join && namesTable(join.right())) {
                return true;
            }
            if (rest instanceof From.Named named
                    && named.name().schema() == null
                    && Identifiers.same(named.name().name().text(), name)) {
                return true;
            }
        }
        return false;
    }
}
