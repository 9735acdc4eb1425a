package org.sqlrite.engine.exec;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.index.text.Matches;
import org.sqlrite.engine.index.text.Ranking;
import org.sqlrite.engine.index.text.TextQuery;
import org.sqlrite.engine.plan.Plan;
import org.sqlrite.engine.value.Row;

/** The rows that a full-text index finds: in rowid order, or best first and then, if asked, all those that score 0. */
final class TextScan extends Operator {
    private final Run run;
    private final Plan.TextScan plan;
    private final TextIndex index;
    private final Row row;
    private final Probe probe;
    private final TextCall.Arguments arguments;
    private final @Nullable RowLimit reach;
    private final RowCursor cursor = new RowCursor();
    private @Nullable Ranking ranking;
    private @Nullable Matches matches;
    private boolean started;

    TextScan(Execution execution, Plan.TextScan plan) {
        this.run = execution.run();
        this.plan = plan;
        index = new TextIndex(run, plan.table(), plan.index());
        row = execution.row(plan.source());
        probe = new Probe(execution, plan.table());
        arguments = new TextCall.Arguments(index.tokenizer(), execution.compile(plan.arguments()));
        reach = plan.top() == null ? null : new RowLimit(execution, plan.top());
        execution.onEnd(() -> {
            ranking = null;
            matches = null;
        });
    }

    @Override
    public void open() {
        Shadows.Tree postings = index.postings();
        TextQuery query = arguments.query();
        query = plan.everyRow() ? query.withAnyTerm() : query;
        ranking = reach == null ? null : new Ranking(postings.pages(), postings.root(), query, reach.rows(), run::tick);
        matches = reach == null || plan.everyRow()
                ? new Matches(postings.pages(), postings.root(), query, run::tick)
                : null;
        started = false;
    }

    @Override
    public boolean next() {
        run.tick();
        if (ranking != null && ranking.next()) {
            probe.loadIndexed(ranking.rowid(), row, plan.index());
            return true;
        }
        ranking = null;
        return matches != null && (plan.everyRow() ? nextOther(matches) : nextMatch(matches));
    }

    private boolean nextMatch(Matches found) {
        boolean more = started
                ? found.rowid() < Long.MAX_VALUE && found.advance(found.rowid() + 1)
                : found.advance(Long.MIN_VALUE);
        started = true;
        if (more) {
            probe.loadIndexed(found.rowid(), row, plan.index());
        }
        return more;
    }

    private boolean nextOther(Matches found) {
        boolean more = started ? cursor.next() : run.open(cursor, plan.table()).first();
        started = true;
        while (more && found.advance(cursor.rowid()) && found.rowid() == cursor.rowid()) {
            run.tick();
            more = cursor.next();
        }
        if (more) {
            cursor.load(row);
        }
        return more;
    }
}
