package org.sqlrite.engine.index.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.sqlrite.engine.error.Limits;

/** The stretch of a text that best shows why it matches a query, with the matches marked. */
public final class Snippet {
    private static final String ELLIPSIS = "...";

    private final List<Token> tokens = new ArrayList<>();
    private final boolean html;

    /** {@code term} is the query term that it matches, or -1. */
    private record Token(int start, int end, int term) {}

    private Snippet(boolean html) {
        this.html = html;
    }

    /**
     * At most {@code size} tokens of the text, with each match between {@code open} and {@code close}.
     *
     * @param html whether to escape the text, though not the markers, as HTML
     */
    public static String of(String text, TextQuery query, String open, String close, int size, boolean html) {
        Snippet snippet = new Snippet(html);
        query.tokenizer.scan(
                text,
                false,
                new StringBuilder(),
                (token, start, end) -> snippet.tokens.add(new Token(start, end, query.tally(token))));
        int count = Math.min(size, snippet.tokens.size());
        int first = snippet.centre(snippet.bestWindow(count, query.terms.length), count);
        return snippet.render(text, first, first + count, open, close);
    }

    /** The first window with the most different terms and, among those, the most matches. */
    private int bestWindow(int size, int terms) {
        int[] inside = new int[terms];
        long different = size + 1L;
        long score = 0;
        long bestScore = 0;
        int best = 0;
        for (int i = 0; i < tokens.size(); i++) {
            int entering = tokens.get(i).term;
            int leaving = i >= size ? tokens.get(i - size).term : -1;
            if (entering >= 0) {
                score += inside[entering]++ == 0 ? different : 1;
            }
            if (leaving >= 0) {
                score -= --inside[leaving] == 0 ? different : 1;
            }
            if (score > bestScore) {
                bestScore = score;
                best = Math.max(0, i - size + 1);
            }
        }
        return best;
    }

    /** Slides the window so that its matches have as much text after them as before. */
    private int centre(int first, int size) {
        int[] matches = IntStream.range(first, first + size)
                .filter(i -> tokens.get(i).term >= 0)
                .toArray();
        if (matches.length == 0) {
            return first;
        }
        int spare = size - (matches[matches.length - 1] - matches[0] + 1);
        return Math.max(0, Math.min(matches[0] - spare / 2, tokens.size() - size));
    }

    private String render(String text, int from, int to, String open, String close) {
        StringBuilder out = new StringBuilder(from > 0 ? ELLIPSIS : "");
        int written = from > 0 ? tokens.get(from).start : 0;
        List<Token> marked = tokens.subList(from, to).stream()
                .filter(token -> token.term >= 0)
                .sorted(Comparator.comparingInt(Token::start))
                .toList();
        for (int i = 0; i < marked.size(); ) {
            int start = Math.max(written, marked.get(i).start);
            int end = start;
            // The pairs of CJK text overlap, and share one mark.
            for (; i < marked.size() && marked.get(i).start <= end; i++) {
                end = Math.max(end, marked.get(i).end);
            }
            append(out, text, written, start).append(open);
            append(out, text, start, end).append(close);
            Limits.check("the length of a snippet", out.length(), Limits.VALUE_BYTES);
            written = end;
        }
        boolean cut = to < tokens.size();
        return append(out, text, written, cut ? tokens.get(to - 1).end : text.length())
                .append(cut ? ELLIPSIS : "")
                .toString();
    }

    private StringBuilder append(StringBuilder out, String text, int from, int to) {
        if (!html) {
            return out.append(text, from, to);
        }
        for (int i = from; i < to; i++) {
            char c = text.charAt(i);
            switch (c) {
                case '&' -> out.append("&amp;");
                case '<' -> out.append("&lt;");
                case '>' -> out.append("&gt;");
                case '"' -> out.append("&quot;");
                case '\'' -> out.append("&#39;");
                default -> out.append(c);
            }
            Limits.check("the length of a snippet", out.length(), Limits.VALUE_BYTES);
        }
        return out;
    }
}
