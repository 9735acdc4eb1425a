package org.sqlrite.engine.index.text;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.sqlrite.engine.value.ByteBuilder;

/**
 * A text as the index sees it.
 *
 * @param frequencies how often each term occurs; the empty term, which lists every document, counts once
 * @param length the number of tokens
 */
public record Document(Map<String, int[]> frequencies, int length) {
    public static Document of(String text, Tokenizer tokenizer) {
        Map<String, int[]> frequencies = new HashMap<>();
        frequencies.put("", new int[] {1});
        int[] length = {0};
        tokenizer.scan(text, false, new StringBuilder(), (term, start, end) -> {
            frequencies.computeIfAbsent(term.toString(), key -> new int[1])[0]++;
            length[0]++;
        });
        return new Document(frequencies, length[0]);
    }

    /** Gives each posting as a key and a record, in the form that {@link PostingStream} reads once they are sorted. */
    public void forEachPosting(long rowid, BiConsumer<ByteBuilder, ByteBuilder> action) {
        ByteBuilder key = new ByteBuilder();
        ByteBuilder record = new ByteBuilder();
        frequencies.forEach((term, frequency) -> action.accept(
                Block.key(term.getBytes(StandardCharsets.UTF_8), rowid, key),
                record.clear().putVarint(frequency[0]).putVarint(length)));
    }
}
