package org.sqlrite.engine.function.builtin;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.function.CallContext;
import org.sqlrite.engine.function.Utf8;
import org.sqlrite.engine.value.ByteWords;

/**
 * A pattern of nothing but ASCII letters and runs, such as {@code '%late%fee'}. No other character has an ASCII byte in
 * it, so this is matched on bytes: the first piece at the start, the last at the end, and each of the others at its
 * first place after the one before.
 */
final class AsciiPattern {
    private static final int CASE_BIT = 0x20;
    private static final long CASE_BITS = ByteWords.repeat(CASE_BIT);

    /** What lies before, between and after the runs; the first and the last may be empty. */
    private final byte[][] pieces;

    private final boolean anyCase;

    /** @param anyCase whether the pieces are in lower case, and match upper case too */
    AsciiPattern(List<byte[]> pieces, boolean anyCase) {
        this.pieces = pieces.toArray(byte[][]::new);
        this.anyCase = anyCase;
    }

    boolean matches(Utf8 text, @Nullable CallContext context) {
        byte[] head = pieces[0];
        if (pieces.length == 1) {
            return text.size() == head.length && holds(text.bytes, text.start, head);
        }
        byte[] tail = pieces[pieces.length - 1];
        int at = text.start + head.length;
        int end = text.end - tail.length;
        if (at > end || !holds(text.bytes, text.start, head) || !holds(text.bytes, end, tail)) {
            return false;
        }
        for (int i = 1; i < pieces.length - 1 && at >= 0; i++) {
            at = pieces[i].length == 0 ? at : endOfFirst(pieces[i], text.bytes, at, end, context);
        }
        return at >= 0;
    }

    /** Tries eight places at once by the piece's first and last bytes, and compares the rest only where both fit. */
    private int endOfFirst(byte[] piece, byte[] bytes, int from, int end, @Nullable CallContext context) {
        int last = end - piece.length;
        int lastByWords = Math.min(last, bytes.length - Long.BYTES - piece.length + 1);
        long opening = ByteWords.repeat(piece[0] | CASE_BIT);
        long closing = ByteWords.repeat(piece[piece.length - 1] | CASE_BIT);
        int compared = 0;
        int at = from;
        for (; at <= lastByWords; at += Long.BYTES) {
            long misfits = ((ByteWords.at(bytes, at) | CASE_BITS) ^ opening)
                    | ((ByteWords.at(bytes, at + piece.length - 1) | CASE_BITS) ^ closing);
            for (long fits = ByteWords.zeros(misfits); fits != 0; fits &= fits - 1) {
                int place = at + ByteWords.first(fits);
                if (place > last) {
                    return -1;
                } else if (holds(bytes, place, piece)) {
                    return place + piece.length;
                }
                compared += piece.length;
            }
            if (compared > Utf8.BYTES_BETWEEN_CHECKS && context != null) {
                compared = 0;
                context.checkCancelled();
            }
        }
        for (; at <= last; at++) {
            if (holds(bytes, at, piece)) {
                return at + piece.length;
            }
        }
        return -1;
    }

    private boolean holds(byte[] bytes, int at, byte[] piece) {
        for (int i = 0; i < piece.length; i++) {
            // With the case bit set, only a letter's own two forms equal it.
            int ignored = anyCase && piece[i] >= 'a' && piece[i] <= 'z' ? CASE_BIT : 0;
            if ((bytes[at + i] | ignored) != piece[i]) {
                return false;
            }
        }
        return true;
    }
}
