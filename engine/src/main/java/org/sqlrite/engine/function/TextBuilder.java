package org.sqlrite.engine.function;

import java.nio.charset.StandardCharsets;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Value;

/** Builds a result in UTF-8, refusing to grow past {@link Limits#VALUE_BYTES}. It is cleared and used again. */
public final class TextBuilder {
    private final ByteBuilder bytes = new ByteBuilder();

    public static int checkSize(long size) {
        Limits.check("the size in bytes of a text or blob", size, Limits.VALUE_BYTES);
        return (int) size;
    }

    public TextBuilder clear() {
        bytes.clear();
        return this;
    }

    public int length() {
        return bytes.length();
    }

    public TextBuilder appendByte(int oneByte) {
        checkSize(bytes.length() + 1L);
        bytes.put(oneByte);
        return this;
    }

    public TextBuilder append(byte[] source, int start, int end) {
        checkSize((long) bytes.length() + end - start);
        bytes.put(source, start, end - start);
        return this;
    }

    /** Appends the value's text, or a blob's bytes; NULL adds nothing. */
    public TextBuilder append(Value value) {
        if (value.kind() != Value.TEXT && value.kind() != Value.BLOB) {
            return append(value.asText());
        }
        return append(value.bytes(), value.offset(), value.offset() + value.length());
    }

    public TextBuilder append(String text) {
        checkSize((long) bytes.length() + text.length());
        byte[] encoded = text.getBytes(StandardCharsets.UTF_8);
        return append(encoded, 0, encoded.length);
    }

    /** Appends the text that many times; a negative count adds nothing. */
    public TextBuilder repeat(String text, long count) {
        byte[] unit = text.getBytes(StandardCharsets.UTF_8);
        long times = unit.length == 0 ? 0 : Math.max(0, Math.min(count, Integer.MAX_VALUE));
        checkSize(bytes.length() + times * unit.length);
        bytes.reserve((int) times * unit.length);
        for (long i = 0; i < times; i++) {
            bytes.put(unit, 0, unit.length);
        }
        return this;
    }

    /** Makes the register a TEXT that shares this builder's bytes. */
    public Value into(Value result) {
        return into(result, Value.TEXT);
    }

    public Value into(Value result, int kind) {
        return result.setBytes(kind, bytes.array(), 0, bytes.length());
    }

    @Override
    public String toString() {
        return new String(bytes.array(), 0, bytes.length(), StandardCharsets.UTF_8);
    }
}
