package org.sqlrite.engine.function;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.sqlrite.engine.value.ByteWords;
import org.sqlrite.engine.value.Value;

/**
 * A window on the UTF-8 bytes of a value, so that text functions work on a page's bytes without decoding them. Each
 * is pointed at a new value for each row.
 */
public final class Utf8 {
    /** How many bytes a search may compare between two looks at whether to stop. */
    public static final int BYTES_BETWEEN_CHECKS = 1 << 22;

    public byte[] bytes = {};
    public int start;
    public int end;

    /** Points at the value's text or a blob's bytes. NULL is empty. */
    public Utf8 of(Value value) {
        if (value.kind() == Value.TEXT || value.kind() == Value.BLOB) {
            bytes = value.bytes();
            start = value.offset();
            end = start + value.length();
        } else {
            bytes = value.asText().getBytes(StandardCharsets.UTF_8);
            start = 0;
            end = bytes.length;
        }
        return this;
    }

    /** Ends the window at the first NUL, where most of SQLite's text functions stop. */
    public Utf8 toNul() {
        int at = start;
        while (at < end && at <= bytes.length - Long.BYTES) {
            long zeros = ByteWords.zeros(ByteWords.at(bytes, at));
            if (zeros != 0) {
                end = Math.min(end, at + ByteWords.first(zeros));
                return this;
            }
            at += Long.BYTES;
        }
        for (int i = at; i < end; i++) {
            if (bytes[i] == 0) {
                end = i;
            }
        }
        return this;
    }

    public static String toNul(String text) {
        int nul = text.indexOf(0);
        return nul < 0 ? text : text.substring(0, nul);
    }

    public int size() {
        return end - start;
    }

    /** Where the character after the one at {@code at} starts. */
    public int next(int at) {
        int next = at + 1;
        if ((bytes[at] & 0xC0) == 0xC0) {
            while (next < end && (bytes[next] & 0xC0) == 0x80) {
                next++;
            }
        }
        return next;
    }

    /** The place {@code count} characters after {@code from}, or the end. */
    public int skip(int from, long count) {
        int at = from;
        for (long i = 0; i < count && at < end; i++) {
            at = next(at);
        }
        return at;
    }

    /** The number of characters before {@code limit}. */
    public int characters(int limit) {
        int count = 0;
        for (int at = start; at < limit; at = next(at)) {
            count++;
        }
        return count;
    }

    public int codePoint(int at) {
        int first = bytes[at] & 0xFF;
        if (first < 0xC0) {
            return first;
        }
        int code = first & (first < 0xE0 ? 0x1F : first < 0xF0 ? 0x0F : 0x07);
        for (int i = at + 1, stop = next(at); i < stop; i++) {
            code = code << 6 | (bytes[i] & 0x3F);
        }
        return code < 0x80 || code > Character.MAX_CODE_POINT || (code & ~0x7FF) == 0xD800 ? 0xFFFD : code;
    }

    /** The first place at or after {@code from} where the needle's bytes are, or -1. */
    public int find(Utf8 needle, int from, CallContext context) {
        int size = needle.size();
        if (size == 0) {
            return from <= end ? from : -1;
        }
        int compared = 0;
        for (int at = from; at <= end - size; at++) {
            if (bytes[at] == needle.bytes[needle.start]) {
                if (holds(at, needle, needle.start, needle.end)) {
                    return at;
                }
                compared += size;
                if (compared > BYTES_BETWEEN_CHECKS) {
                    compared = 0;
                    context.checkCancelled();
                }
            }
        }
        return -1;
    }

    /** Whether the other's bytes in that range are at this place too. */
    public boolean holds(int at, Utf8 other, int from, int to) {
        return at >= start && to - from <= end - at && Arrays.equals(bytes, at, at + to - from, other.bytes, from, to);
    }
}
