package org.sqlrite.engine.admin;

import static java.util.Objects.requireNonNull;

import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.catalog.Sequence;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.expr.CallSite;
import org.sqlrite.engine.exec.write.SequenceBlocks;
import org.sqlrite.engine.exec.write.SequenceRows;
import org.sqlrite.engine.function.CallContext;
import org.sqlrite.engine.function.Family;
import org.sqlrite.engine.function.FunctionRegistry;
import org.sqlrite.engine.pager.Snapshot;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.sql.parser.Parser;
import org.sqlrite.engine.txn.ConnectionView;
import org.sqlrite.engine.txn.SideTransaction;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.Value;

/**
 * {@code nextval} and {@code currval}.
 *
 * <p>A sequence is outside transactions. Its row holds the first value that nobody has reserved. A transaction of its own
 * moves that on by a block of values and commits at once, and connections then take values from the block in memory. So a
 * rollback or a crash leaves a gap, and never gives a value twice.
 *
 * <p>The exception is a sequence that the caller's open transaction has created or altered. No other transaction can see
 * that row yet, so each value is written to it directly, and is rolled back with it.
 */
final class Sequences {

    /** The last argument, and the folded name that it spells. */
    private final Value argument = new Value();

    private String name = "";

    private Sequences() {}

    /** Writes back the values that were reserved and not used, so that closing a database leaves no gap. */
    static void giveBack(ConnectionView view, StatementRun run) {
        for (Sequence stored : Sequence.all(view.catalog().main(), view.store(false))) {
            Sequence rewound = view.database.sequences.giveBack(stored);
            if (!rewound.equals(stored)) {
                SequenceRows.advance(run, rewound);
            }
        }
    }

    static void register(FunctionRegistry registry) {
        new Family(registry, function -> function.equals("nextval") ? new Sequences()::next : new Sequences()::current)
                .changing("nextval currval", 1, Family.INTEGER);
    }

    private void current(CallContext context, Value[] in, Value out) {
        if (readName(in[0])) {
            StatementRun run = ((CallSite) context).run();
            Sequence sequence = read(run);
            Long last = run.connection().counters().lastDrawn.get(sequence.id());
            if (last == null) {
                throw Family.badArgument("sequence " + sequence.name()
                        + " has no current value: this connection has not yet taken its next");
            }
            out.setLong(last);
        }
    }

    private void next(CallContext context, Value[] in, Value out) {
        if (!readName(in[0])) {
            return;
        }
        StatementRun run = ((CallSite) context).run();
        ConnectionView view = (ConnectionView) run.connection();
        requireWritable(view);
        Schema schema = run.environment().catalog().main();
        SequenceBlocks.Block block = view.database.sequences.current(name, schema);
        if (block == null) {
            Sequence sequence = read(run);
            if (isUncommitted(view, sequence)) {
                SequenceRows.advance(run, sequence.after(1));
                view.counters()
                        .lastDrawn
                        .put(sequence.id(), out.setLong(sequence.first()).integer());
                return;
            }
            block = view.database.sequences.of(sequence, schema);
        }
        if (!block.take(out)) {
            refill(view, run.cancellation(), block, out);
        }
        view.counters().lastDrawn.put(block.id(), out.integer());
    }

    /** Taking a reserved value writes nothing, but changes the sequence all the same. */
    private static void requireWritable(ConnectionView view) {
        if (view.settings.readOnly || view.settings.queryOnly || view.isFileReadOnly()) {
            throw new EngineException(
                    ErrorKind.READ_ONLY, "cannot take a sequence's next value: the connection is read-only");
        }
    }

    private void refill(ConnectionView view, Cancellation cancellation, SequenceBlocks.Block block, Value out) {
        block.reserving.lock();
        try {
            while (!block.take(out)) {
                Sequence before = reserve(view, cancellation);
                block.fill(before, before.available(before.range().cache()));
            }
        } finally {
            block.reserving.unlock();
        }
    }

    /** Commits a reservation, and returns the sequence as it was before. */
    private Sequence reserve(ConnectionView view, Cancellation cancellation) {
        return SideTransaction.run(view, cancellation, side -> {
            Sequence sequence = read(side);
            SequenceRows.advance(
                    side, sequence.after(sequence.available(sequence.range().cache())));
            return sequence;
        });
    }

    private Sequence read(StatementRun run) {
        return Sequence.get(run.environment().catalog().main(), run.pages(false), name);
    }

    private boolean isUncommitted(ConnectionView view, Sequence sequence) {
        if (!view.isChangingSchema()) {
            return false;
        }
        try (Snapshot newest = view.database.pager.snapshot()) {
            Sequence committed = Sequence.find((Schema) requireNonNull(newest.attachment()), newest, name);
            return committed == null || committed.version() != sequence.version();
        }
    }

    /** Reads the name, which may have quotes and a schema; false for NULL. */
    private boolean readName(Value given) {
        if (!given.isNull() && Collation.BINARY.compare(given, argument) != 0) {
            name = Identifiers.fold(unqualified(given.asText()));
            argument.copyFrom(given);
        }
        return !given.isNull();
    }

    private static String unqualified(String text) {
        try {
            QualifiedName parsed = Parser.qualifiedName(text);
            return parsed.schema() == null || Catalog.isMain(parsed.schema().text())
                    ? parsed.name().text()
                    : text;
        } catch (EngineException noSqlName) {
            return text;
        }
    }
}
