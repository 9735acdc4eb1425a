package org.sqlrite.engine.database;

import java.lang.ref.SoftReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.exec.write.WritableDatabase;
import org.sqlrite.engine.plan.Planned;
import org.sqlrite.engine.plan.Planner;
import org.sqlrite.engine.plan.tree.Environment;
import org.sqlrite.engine.sql.ast.Statement;

/**
 * One connection's compiled form of one query or write. It is made again whenever the schema, a function or an option
 * has changed, from a plan that other connections share where they can.
 */
public final class PlanCache {
    private final WritableDatabase connection;
    private final ConnectionSettings settings;
    private final StatementCache.Prepared prepared;
    private final Function<Catalog, Statement> statement;

    /** Held softly, because its registers stay as large as the largest values it has seen, and no budget counts those. */
    private @Nullable SoftReference<CompiledStatement> kept;

    /** @param statement gives the statement to plan, which may depend on the schema */
    public PlanCache(
            WritableDatabase connection,
            ConnectionSettings settings,
            StatementCache.Prepared prepared,
            Function<Catalog, Statement> statement) {
        this.connection = connection;
        this.settings = settings;
        this.prepared = prepared;
        this.statement = statement;
    }

    /** The plan for the connection's current view. */
    public Planned planned() {
        CompiledStatement known = suitable();
        return known != null ? known.planned : plan();
    }

    /** The same, compiled and not in use. */
    public CompiledStatement compiled() {
        CompiledStatement known = suitable();
        boolean current =
                known != null && !known.planned.isStale(connection.environment().statistics());
        if (known == null || !current || known.busy) {
            known = CompiledStatement.of(connection, settings.all(), known != null && current ? known.planned : plan());
            kept = new SoftReference<>(known);
        }
        return known;
    }

    public void forget() {
        kept = null;
    }

    private @Nullable CompiledStatement suitable() {
        CompiledStatement known = kept == null ? null : kept.get();
        return known != null && known.suits(connection.environment(), settings.all()) ? known : null;
    }

    private Planned plan() {
        Environment environment = connection.environment();
        Catalog catalog = environment.catalog();
        StatementCache.Plan cached = prepared.plan;
        boolean shareable = catalog.temp().isEmpty() && environment.functions().isFrozen();
        if (shareable
                && cached != null
                && cached.schema() == catalog.main()
                && cached.options().equals(settings.all())
                && !cached.planned().isStale(environment.statistics())) {
            return cached.planned();
        }
        Planned fresh = Planner.plan(statement.apply(catalog), environment);
        if (shareable) {
            prepared.plan = new StatementCache.Plan(catalog.main(), settings.all(), fresh);
        }
        return fresh;
    }
}
