package org.sqlrite.engine.index.text;

import java.util.Arrays;
import org.sqlrite.engine.btree.KeyCursor;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.index.VarintReader;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Keys;

/** One block of a term's postings. Its head is read first, and its postings only when they are needed. */
final class Block {
    /** With this many, a block of small rowids takes a tenth of a page, and rewriting it stays cheap. */
    static final int CAPACITY = 96;

    final long[] rowids = new long[CAPACITY + 1];
    final int[] frequencies = new int[CAPACITY + 1];
    final int[] lengths = new int[CAPACITY + 1];
    int count;
    long first;
    long last;
    int largestFrequency;
    int shortestLength;

    private final VarintReader in = new VarintReader();

    static ByteBuilder key(byte[] term, long rowid, ByteBuilder out) {
        Keys.writeRowid(rowid, out.clear().put(term, 0, term.length).put(0));
        return out;
    }

    /** The length of the term in a key. */
    static int termLength(byte[] key, int start, int end) {
        return Keys.rowidOffset(key, end) - 1 - start;
    }

    /** Whether the cursor is on a block of that term or, if {@code prefix}, of a term that starts with it. */
    static boolean belongsTo(KeyCursor cursor, byte[] term, boolean prefix) {
        int start = cursor.keyOffset();
        return cursor.keyLength() > term.length
                && Arrays.equals(cursor.keyBuffer(), start, start + term.length, term, 0, term.length)
                && (prefix || cursor.keyBuffer()[start + term.length] == 0);
    }

    /** The term of the block that the cursor is on. */
    static byte[] term(KeyCursor cursor) {
        int start = cursor.keyOffset();
        int length = termLength(cursor.keyBuffer(), start, start + cursor.keyLength());
        if (length < 0) {
            throw EngineException.corrupt(cursor.page(), "a key of a full-text index is malformed; run REINDEX");
        }
        return Arrays.copyOfRange(cursor.keyBuffer(), start, start + length);
    }

    void readHead(KeyCursor cursor) {
        first = Keys.rowid(cursor.keyBuffer(), cursor.keyOffset() + cursor.keyLength());
        int start = cursor.valueOffset();
        in.open(cursor.valueBuffer(), start, start + cursor.valueLength(), cursor.page());
        count = in.atMost(CAPACITY);
        last = first + in.next();
        largestFrequency = (int) in.next();
        shortestLength = (int) in.next();
    }

    /** Follows {@link #readHead}, while the cursor is still there. */
    void readPostings(KeyCursor cursor) {
        long rowid = first;
        for (int i = 0; i < count; i++) {
            rowid += in.next();
            rowids[i] = rowid;
            frequencies[i] = (int) in.next();
            lengths[i] = (int) in.next();
        }
        if (count == 0 || rowid != last) {
            throw EngineException.corrupt(cursor.page(), "a block of postings disagrees with its head; run REINDEX");
        }
    }

    /** Writes the cursor's block, whose head has been read, with one more posting at the end. */
    void writeAppended(KeyCursor cursor, long rowid, int frequency, int length, ByteBuilder out) {
        out.clear().putVarint(count + 1).putVarint(rowid - first);
        out.putVarint(Math.max(largestFrequency, frequency)).putVarint(Math.min(shortestLength, length));
        out.put(cursor.valueBuffer(), in.position(), cursor.valueOffset() + cursor.valueLength() - in.position());
        out.putVarint(rowid - last).putVarint(frequency).putVarint(length);
    }

    /** Writes some of the postings as a block. */
    void write(int from, int to, ByteBuilder out) {
        int largest = 0;
        int shortest = Integer.MAX_VALUE;
        for (int i = from; i < to; i++) {
            largest = Math.max(largest, frequencies[i]);
            shortest = Math.min(shortest, lengths[i]);
        }
        out.clear()
                .putVarint(to - from)
                .putVarint(rowids[to - 1] - rowids[from])
                .putVarint(largest)
                .putVarint(shortest);
        for (int i = from; i < to; i++) {
            out.putVarint(i == from ? 0 : rowids[i] - rowids[i - 1])
                    .putVarint(frequencies[i])
                    .putVarint(lengths[i]);
        }
    }

    void add(int position, long rowid, int frequency, int length) {
        move(position, position + 1);
        rowids[position] = rowid;
        frequencies[position] = frequency;
        lengths[position] = length;
    }

    void remove(int position) {
        move(position + 1, position);
    }

    private void move(int from, int to) {
        System.arraycopy(rowids, from, rowids, to, count - from);
        System.arraycopy(frequencies, from, frequencies, to, count - from);
        System.arraycopy(lengths, from, lengths, to, count - from);
        count += to - from;
    }
}
