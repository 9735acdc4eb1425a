package org.sqlrite.engine.plan.optimize;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Environment;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Sample;
import org.sqlrite.engine.plan.tree.SortKey;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.plan.tree.StatementSize;
import org.sqlrite.engine.plan.tree.Subquery;

/** What the planning of one statement shares: its estimates, and the blocks that have been priced. */
public final class BlockPlanner {

    /** No table counts as smaller than this for a plan that is not made again when tables grow. */
    private static final double LEAST_LASTING_ROWS = 1000;

    final Environment environment;
    final StatementSize size;
    final TableSizes sizes;
    /**
     * Whether the plans run between writes, as a trigger's and the subqueries of SET do. Then each subquery keeps its form
     * and remembers nothing, and a lone table is not measured, so what they see of those writes does not depend on an estimate.
     */
    final boolean cautious;

    /** How many more narrowed subqueries may be priced. Each can lead to others within it, so they could multiply. */
    int narrowings = 64;

    private final boolean lasting;
    private final List<Subquery> bound;
    private @Nullable Map<Request, Costed> priced;
    private @Nullable SubqueryPlanner subqueries;
    private @Nullable Estimates assumed;
    private @Nullable Estimates glanced;
    private @Nullable Estimates studied;

    private record Request(Block block, Source target, Demand demand) {}

    /** @param bound every subquery of the statement, inner ones first; it may still be filling */
    public BlockPlanner(Environment environment, StatementSize size, List<Subquery> bound, boolean inTrigger) {
        this(environment, size, bound, new TableSizes(environment.statistics()), inTrigger, inTrigger);
    }

    private BlockPlanner(
            Environment environment,
            StatementSize size,
            List<Subquery> bound,
            TableSizes sizes,
            boolean cautious,
            boolean lasting) {
        this.environment = environment;
        this.size = size;
        this.bound = bound;
        this.sizes = sizes;
        this.cautious = cautious;
        this.lasting = lasting;
    }

    /** The table sizes on which the plans were based. */
    public Map<Table, Long> sizes() {
        return sizes.measured;
    }

    /** The rows of a block that runs once, in the columns of {@code target}. */
    public Plan plan(Block block, Source target) {
        return new StagePlanner(this, block, target, Demand.RESULT)
                .estimate()
                .plan()
                .get();
    }

    /** Plans the subqueries that no block's plan has reached, such as those of SET and RETURNING. Call it last. */
    public void planOtherSubqueries(boolean writes) {
        if (!hasSubqueries()) {
            return;
        }
        BlockPlanner rest =
                writes && !cautious ? new BlockPlanner(environment, size, bound, sizes, true, lasting) : this;
        for (int i = bound.size() - 1; i >= 0; i--) {
            rest.subqueries().plan(bound.get(i));
        }
    }

    /** Prices a block within another. Pricing the outer one may ask for it many times. */
    Costed estimate(Block block, Source target, Demand demand) {
        Map<Request, Costed> known = priced != null ? priced : new HashMap<>();
        priced = known;
        Request request = new Request(block, target, demand);
        Costed costed = known.get(request);
        if (costed == null) {
            costed = new StagePlanner(this, block, target, demand).estimate();
            known.put(request, costed);
        }
        return costed;
    }

    double rows(Table table) {
        return Math.max(sizes.rows(table), lasting ? LEAST_LASTING_ROWS : 0);
    }

    boolean hasSubqueries() {
        return !bound.isEmpty();
    }

    SubqueryPlanner subqueries() {
        subqueries = subqueries != null ? subqueries : new SubqueryPlanner(this);
        return subqueries;
    }

    InputPlanner inputs() {
        return new InputPlanner(this);
    }

    /** Estimates that read nothing. */
    Estimates assumed() {
        assumed = assumed != null ? assumed : new Estimates(this, 0);
        return assumed;
    }

    /** Estimates from small samples. */
    Estimates glanced() {
        glanced = glanced != null ? glanced : new Estimates(this, Sample.SMALL);
        return glanced;
    }

    /** Estimates from large samples. */
    Estimates studied() {
        studied = studied != null ? studied : new Estimates(this, Sample.LARGE);
        return studied;
    }

    /** The distinct rows that the input puts in the source, in key order. */
    static Plan distinctRows(Plan input, Source source, List<SortKey> keys) {
        List<Op.Read> columns = allColumns(source);
        return new Plan.Aggregate(input, keys, List.of(), new Source("", List.of(), null), columns, columns, false);
    }

    static List<Op.Read> allColumns(Source source) {
        return IntStream.range(0, source.width())
                .mapToObj(i -> new Op.Read(source, i))
                .toList();
    }
}
