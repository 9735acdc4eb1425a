package org.sqlrite.engine.exec.write;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.catalog.Sequence;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.value.Value;

/** The values that one database's sequences have reserved in their rows and not yet given out, shared by its connections. */
public final class SequenceBlocks {
    private final Map<String, Block> blocks = new ConcurrentHashMap<>();

    /** What is left of one sequence's newest reservation. */
    public static final class Block {
        /** Held while the next reservation is made, so that there is one at a time. */
        public final ReentrantLock reserving = new ReentrantLock();

        /** The sequence as its row was once the block had been reserved. */
        private Sequence row;

        /** The schema under which the row was last found to be of the same version. Every ALTER makes a new schema. */
        private @Nullable Schema checked;

        private long next;
        private long left;

        private Block(Sequence row) {
            this.row = row;
        }

        public synchronized long id() {
            return row.id();
        }

        public synchronized boolean isCurrentIn(Schema schema) {
            return schema == checked;
        }

        private synchronized void check(Schema schema, Sequence seen) {
            checked = schema;
            if (seen.version() != row.version()) {
                row = seen;
                left = 0;
            }
        }

        /** Sets the register to the next value, or returns false if there is none left. */
        public synchronized boolean take(Value out) {
            if (left == 0) {
                return false;
            }
            left--;
            out.setLong(next);
            next += row.range().increment();
            return true;
        }

        /** Takes over that many values, which have been reserved from the sequence as it was {@code before}. */
        public synchronized void fill(Sequence before, long count) {
            row = before.after(count);
            next = before.first();
            left = count;
        }

        private synchronized Sequence unused(Sequence stored, boolean giveUp) {
            Sequence rewound = left > 0 && stored.equals(row) ? stored.at(next) : stored;
            left = giveUp ? 0 : left;
            return rewound;
        }
    }

    /** The sequence's block, if it is known to belong to the sequence of that folded name in the schema. */
    public @Nullable Block current(String name, Schema schema) {
        Block block = blocks.get(name);
        return block != null && block.isCurrentIn(schema) ? block : null;
    }

    /** The block of a committed sequence that was just read under the schema. */
    public Block of(Sequence sequence, Schema schema) {
        Block block = blocks.computeIfAbsent(Identifiers.fold(sequence.name()), name -> new Block(sequence));
        block.check(schema, sequence);
        return block;
    }

    /** The stored sequence with the value that it will give next. That is earlier than its row's, unless another process has reserved since. */
    public Sequence peek(Sequence stored) {
        return unused(stored, false);
    }

    /** The same, and the block is given up, so that the caller may store the result. */
    public Sequence giveBack(Sequence stored) {
        return unused(stored, true);
    }

    private Sequence unused(Sequence stored, boolean giveUp) {
        Block block = blocks.get(Identifiers.fold(stored.name()));
        return block == null ? stored : block.unused(stored, giveUp);
    }

    /** Gives up every block, for when the rows from which they were reserved are replaced. */
    public void clear() {
        blocks.clear();
    }

    public void forget(Sequence dropped) {
        blocks.remove(Identifiers.fold(dropped.name()));
    }
}
