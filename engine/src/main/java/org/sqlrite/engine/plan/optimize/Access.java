package org.sqlrite.engine.plan.optimize;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.plan.tree.Plan;
import org.sqlrite.engine.plan.tree.Scalar;

/**
 * One way to read a source, with its estimated cost.
 *
 * @param plan builds the plan; only the chosen way is built
 * @param enforced the terms that its rows are sure to satisfy
 * @param setup paid once
 * @param cost paid each time it is run
 * @param rows given each time it is run
 * @param probe what it searches for, if that comes from another source
 */
record Access(
        Supplier<Plan> plan,
        List<Scalar> enforced,
        double setup,
        double cost,
        double rows,
        Kind kind,
        Order order,
        @Nullable Probe probe) {

    /** Starting a search costs about as much as this many of its rows. */
    private static final double ROWS_PER_SEEK = 3;

    /** How it finds its rows. */
    enum Kind {
        /** It reads them all. */
        SCAN,
        SEARCH,
        /** A search for each row of a subquery. */
        FED_SEARCH,
        /** A search for one unique key. */
        LOOKUP,
        HASH
    }

    /**
     * The order in which its rows come.
     *
     * @param structure what it walks: an index, the arms of an OR, or for the table itself its source
     * @param sorted how many of the wanted keys the rows are in the order of
     * @param eachRun the query's limit, if loops drive the search and each run of it gives its rows in the wanted order
     */
    record Order(Object structure, boolean byRowid, int sorted, Plan.@Nullable Top eachRun) {
        Order(Object structure, boolean byRowid, int sorted) {
            this(structure, byRowid, sorted, null);
        }

        /** Whether the same rows would come in the same order. */
        boolean agreesWith(Order other) {
            return walksSameAs(other) || (byRowid && other.byRowid);
        }

        @SuppressWarnings("ReferenceEquality")
        boolean walksSameAs(Order other) {
            return structure == other.structure;
        }
    }

    /** @param saving how much cheaper a run is when the values come in ascending order */
    record Probe(Scalar value, double saving) {}

    /** One that needs no setup and takes no value from another source. */
    Access(Supplier<Plan> plan, List<Scalar> enforced, double cost, double rows, Kind kind, Order order) {
        this(plan, enforced, 0, cost, rows, kind, order, null);
    }

    @SuppressWarnings("ReferenceEquality")
    boolean enforces(Scalar term) {
        for (Scalar each : enforced) {
            if (each == term) {
                return true;
            }
        }
        return false;
    }

    /** The same search if each run found fewer rows. */
    Access finding(double fewer) {
        double share = (fewer + ROWS_PER_SEEK) / (rows + ROWS_PER_SEEK);
        Probe cheaper = probe == null ? null : new Probe(probe.value(), probe.saving() * share);
        return new Access(plan, enforced, setup, cost * share, fewer, kind, order, cheaper);
    }

    /** Those of the terms that are still to be tested on its rows. */
    List<Scalar> remaining(List<Scalar> terms) {
        List<Scalar> rest = new ArrayList<>(terms);
        rest.removeIf(this::enforces);
        return rest;
    }
}
