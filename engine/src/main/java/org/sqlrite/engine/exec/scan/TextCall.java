package org.sqlrite.engine.exec.scan;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.StandInTrees;
import org.sqlrite.engine.exec.access.TextIndex;
import org.sqlrite.engine.exec.expr.CompiledProgram;
import org.sqlrite.engine.exec.expr.Eval;
import org.sqlrite.engine.index.text.Bm25;
import org.sqlrite.engine.index.text.Snippet;
import org.sqlrite.engine.index.text.TextQuery;
import org.sqlrite.engine.index.text.Tokenizer;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.value.Value;

/**
 * A full-text function. It works from the text itself, and takes only the tokenizer and the statistics from the index,
 * so it needs no rowid and can stand anywhere in a query.
 */
public final class TextCall extends Eval {
    private static final int SNIPPET_TOKENS = 16;
    private static final String OPEN = "<b>";
    private static final String CLOSE = "</b>";

    private final Op.TextFunction function;
    private final TextIndex index;
    private final Eval[] operands;
    private final Arguments arguments;
    private @Nullable TextQuery scored;
    private @Nullable Bm25 bm25;

    /** A query's text and optional mode, parsed again only when they change. */
    static final class Arguments {
        private final TextIndex index;
        private final Tokenizer tokenizer;
        private final Eval[] values;
        private String text = "";
        private String mode = "";
        private @Nullable TextQuery query;

        Arguments(TextIndex index, Eval[] values) {
            this.index = index;
            this.tokenizer = index.tokenizer();
            this.values = values;
        }

        TextQuery query() {
            String newText = text(values, 0, "");
            String newMode = text(values, 1, "any");
            if (query == null || !newText.equals(text) || !newMode.equals(mode)) {
                query = new TextQuery(newText, newMode, tokenizer);
                index.warnIfLettersAreDropped(newText);
                text = newText;
                mode = newMode;
            }
            return query;
        }
    }

    public TextCall(CompiledProgram compiled, Op.FullText call, Eval[] operands) {
        this.function = call.function();
        this.index = new TextIndex(compiled.run(), call.table(), call.index());
        this.operands = operands;
        arguments = new Arguments(index, Arrays.copyOfRange(operands, 1, operands.length));
        compiled.onEnd(() -> bm25 = null);
    }

    @Override
    public Value compute() {
        TextQuery query = arguments.query();
        Value document = operands[0].get();
        return switch (function) {
            case FTS_MATCH -> out.setBoolean(!document.isNull() && query.matches(document));
            case BM25_SCORE ->
                out.setDouble(document.isNull() ? 0 : statistics(query).score(document));
            case FTS_SNIPPET -> document.isNull() ? out.setNull() : out.setText(snippet(document.asText(), query));
        };
    }

    private Bm25 statistics(TextQuery query) {
        if (bm25 == null || scored != query) {
            StandInTrees.Tree postings = index.postings();
            bm25 = new Bm25(postings.pages(), postings.root(), query, index.run()::tick);
            scored = query;
        }
        return bm25;
    }

    private String snippet(String document, TextQuery query) {
        long size = operands.length > 5 ? operands[5].get().asLong() : SNIPPET_TOKENS;
        if (size < 1) {
            throw new EngineException(ErrorKind.INVALID_ARGUMENT, "fts_snippet needs a length of at least 1 token");
        }
        String open = text(operands, 3, OPEN);
        String close = text(operands, 4, CLOSE);
        boolean html = open.equals(OPEN) && close.equals(CLOSE);
        return Snippet.of(document, query, open, close, (int) Math.min(size, Integer.MAX_VALUE), html);
    }

    private static String text(Eval[] values, int position, String otherwise) {
        Value value = position < values.length ? values[position].get() : null;
        return value == null || value.isNull() ? otherwise : value.asText();
    }
}
