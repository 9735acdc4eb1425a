package org.sqlrite.engine.index.text;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.value.Value;

/** The terms that a query's text stands for, and how they are to match. One thread at a time may use it. */
public final class TextQuery {
    private static final int MOST_TERMS = 10_000;
    private static final int SEARCHED_IN_TURN = 8;
    private static final boolean[] ASCII_WORD = new boolean[256];

    static {
        for (int c = 0; c < ASCII_WORD.length; c++) {
            ASCII_WORD[c] = Tokenizer.isAsciiWord(c);
        }
    }

    final Tokenizer tokenizer;
    final String[] terms;

    /** How often the query has each term. */
    final int[] repeats;

    final boolean all;
    final boolean prefix;

    /** Set by {@link #count}: how often the text has each term, and how many tokens it has. */
    final int[] frequencies;

    int length;

    private final String source;
    private final StringBuilder buffer = new StringBuilder();
    private final Map<String, Integer> positions = new HashMap<>();
    private final int longest;
    private final Tokenizer.Sink counter = (token, start, end) -> tally(token);

    /** {@code mode} is words from {@code any}, {@code all} and {@code prefix}. */
    public TextQuery(String text, String mode, Tokenizer tokenizer) {
        List<String> words = List.of(mode.strip().toLowerCase(Locale.ROOT).split("[\\s,]+"));
        all = words.contains("all");
        prefix = words.contains("prefix");
        if (!List.of("any", "all", "prefix").containsAll(words) || (all && words.contains("any"))) {
            throw new EngineException(
                    ErrorKind.INVALID_ARGUMENT,
                    "unknown full-text mode '" + mode + "': use 'any', 'all', 'prefix' or 'all prefix'");
        }
        this.tokenizer = tokenizer;
        this.source = text;
        Map<String, Integer> found = new LinkedHashMap<>();
        tokenizer.scan(text, true, buffer, (term, start, end) -> {
            found.merge(term.toString(), 1, Integer::sum);
            Limits.check("the number of different terms in a full-text query", found.size(), MOST_TERMS);
        });
        terms = found.keySet().toArray(String[]::new);
        repeats = found.values().stream().mapToInt(Integer::intValue).toArray();
        frequencies = new int[terms.length];
        longest = Arrays.stream(terms).mapToInt(String::length).max().orElse(0);
        for (String term : terms) {
            positions.put(term, positions.size());
        }
    }

    /** The same terms, of which any one is enough. */
    public TextQuery withAnyTerm() {
        return all ? new TextQuery(source, prefix ? "prefix" : "any", tokenizer) : this;
    }

    public boolean matches(Value text) {
        count(text);
        int present = 0;
        for (int frequency : frequencies) {
            present += frequency > 0 ? 1 : 0;
        }
        return present > 0 && (!all || present == terms.length);
    }

    void count(Value text) {
        Arrays.fill(frequencies, 0);
        length = 0;
        if (tokenizer == Tokenizer.ASCII && terms.length <= SEARCHED_IN_TURN) {
            byte[] bytes = text.bytes();
            countAscii(bytes, text.offset(), text.offset() + text.length());
        } else {
            tokenizer.scan(text.asText(), false, buffer, counter);
        }
    }

    /** The common case, straight from the page's bytes: in UTF-8, no byte of another character looks like ASCII. */
    private void countAscii(byte[] text, int start, int end) {
        for (int at = start; at < end; at++) {
            int first = at;
            while (at < end && ASCII_WORD[text[at] & 0xFF]) {
                at++;
            }
            if (at > first) {
                length++;
                tallyAscii(text, first, at - first);
            }
        }
    }

    private void tallyAscii(byte[] text, int start, int size) {
        for (int i = 0; i < terms.length; i++) {
            String term = terms[i];
            int same = 0;
            while (same < size && same < term.length() && (text[start + same] | 0x20) == term.charAt(same)) {
                same++;
            }
            if (same == term.length() && (prefix || same == size)) {
                frequencies[i]++;
            }
        }
    }

    /** Counts one token of a text, and returns a term that it matches, or -1. */
    int tally(StringBuilder token) {
        length++;
        int matched = -1;
        if (terms.length <= SEARCHED_IN_TURN) {
            for (int i = 0; i < terms.length; i++) {
                if (matches(token, terms[i])) {
                    frequencies[i]++;
                    matched = i;
                }
            }
            return matched;
        }
        for (int size = prefix ? 1 : token.length(); size <= Math.min(longest, token.length()); size++) {
            Integer position = positions.get(token.substring(0, size));
            if (position != null) {
                frequencies[position]++;
                matched = position;
            }
        }
        return matched;
    }

    private boolean matches(StringBuilder token, String term) {
        if (prefix ? token.length() < term.length() : token.length() != term.length()) {
            return false;
        }
        for (int i = 0; i < term.length(); i++) {
            if (token.charAt(i) != term.charAt(i)) {
                return false;
            }
        }
        return true;
    }
}
