package org.sqlrite.engine.exec.scan;

import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.exec.Operator;
import org.sqlrite.engine.exec.StandInTrees;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.access.RowidProbe;
import org.sqlrite.engine.exec.access.TextIndex;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.RowLimit;
import org.sqlrite.engine.index.text.Matches;
import org.sqlrite.engine.index.text.Ranking;
import org.sqlrite.engine.index.text.TextQuery;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.value.Row;

/** The rows that a full-text index finds: in rowid order, or best first and then, if asked, all those that score 0. */
public final class TextScan extends Operator {
    private final StatementRun run;
    private final Plan.TextScan plan;
    private final TextIndex index;
    private final Row row;
    private final RowidProbe probe;
    private final TextCall.Arguments arguments;
    private final @Nullable RowLimit reach;
    private final RowCursor cursor = new RowCursor();
    private @Nullable Ranking ranking;
    private @Nullable Matches matches;
    private boolean started;

    public TextScan(CompiledProgram compiled, Plan.TextScan plan) {
        this.run = compiled.run();
        this.plan = plan;
        index = new TextIndex(run, plan.table(), plan.index());
        row = compiled.row(plan.source());
        probe = new RowidProbe(compiled, plan.table());
        arguments = new TextCall.Arguments(index, compiled.compile(plan.arguments()));
        reach = plan.top() == null ? null : new RowLimit(compiled, plan.top());
        compiled.onEnd(() -> {
            ranking = null;
            matches = null;
        });
    }

    @Override
    public void open() {
        run.noteRead(plan.table());
        StandInTrees.Tree postings = index.postings();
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
