package org.sqlrite.engine.exec.access;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Function;
import org.sqlrite.engine.btree.CellKind;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.btree.RowTree;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.exec.StandInTrees;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.spill.Entries;
import org.sqlrite.engine.exec.spill.KeyOrder;
import org.sqlrite.engine.exec.spill.Sorter;
import org.sqlrite.engine.index.text.Document;
import org.sqlrite.engine.index.text.PostingStream;
import org.sqlrite.engine.index.text.StoredPostings;
import org.sqlrite.engine.index.text.Tokenizer;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.pager.PageStore;
import org.sqlrite.engine.value.ByteBuilder;
import org.sqlrite.engine.value.Value;

/** A full-text index of a table, as one run sees it. */
public record TextIndex(StatementRun run, Table table, Index index) {
    /** The lowest format version that may hold a full-text index. */
    public static final int FORMAT_VERSION = 5;

    public Tokenizer tokenizer() {
        Tokenizer named = Tokenizer.of(index.options());
        return named == Tokenizer.UNICODE && !index.hasTypedKeys() ? Tokenizer.FIRST_UNICODE : named;
    }

    /** Warns if the text has a letter that the tokenizer drops, and says whether it has. */
    public boolean warnIfLettersAreDropped(String text) {
        boolean drops = Tokenizer.hasLettersBeyondAscii(text) && tokenizer() == Tokenizer.ASCII;
        if (drops) {
            run.connection()
                    .warn("the full-text index " + index.name()
                            + " drops all letters but A to Z, so searches miss or confuse words with others;"
                            + " create it WITH (tokenizer = 'unicode')");
        }
        return drops;
    }

    /** Takes the texts that are indexed, and warns of the first that loses letters. */
    Consumer<String> watcher() {
        boolean[] settled = {tokenizer() != Tokenizer.ASCII};
        return text -> settled[0] = settled[0] || warnIfLettersAreDropped(text);
    }

    /** The index as it is once built again: with today's rules for its terms, and the mark that says so. */
    TextIndex renewed() {
        return tokenizer() != Tokenizer.FIRST_UNICODE
                ? this
                : new TextIndex(
                        run,
                        table,
                        new Index(
                                index.name(),
                                requireNonNull(index.entry()).withTypedKeys(),
                                index.method(),
                                index.unique(),
                                index.terms(),
                                index.where(),
                                index.options(),
                                index.key()));
    }

    /** The postings to search: those in the file or, if it has only the Rust engine's, a shadow. */
    public StandInTrees.Tree postings() {
        return run.connection().standIns().companion(table, index, run);
    }

    /** Builds the companion from the table's rows, and returns its root. */
    public int build(PageStore store) {
        return withRowPostings(watcher(), postings -> postings.build(store));
    }

    /** Writes the cells that the format specifies, and returns their root: 0 if they are not kept or do not fit. */
    public int writePlainTree(PageStore to) {
        if (to.header().isExtended() || !plainCells(postings(), cell -> run.tick())) {
            return 0;
        }
        int root = RowTree.create(to);
        RowTree tree = new RowTree(CellKind.POSTING);
        tree.open(to, root);
        long[] number = {0};
        plainCells(postings(), cell -> tree.put(++number[0], cell.array(), cell.length()));
        return root;
    }

    private static boolean plainCells(StandInTrees.Tree postings, Consumer<ByteBuilder> cells) {
        return new StoredPostings(postings.pages(), postings.root()).toPlainCells(cells);
    }

    /** Reports where the trees in the file differ from the table. */
    public void check(Consumer<String> problems) {
        PageSource pages = run.pages(table.temporary());
        if (index.companion() != 0) {
            withRowPostings(text -> {}, postings -> {
                postings.check(pages, index.companion(), problems);
                return true;
            });
        }
        // Cells that the Rust engine wrote for a table that needs new rowids still have the old ones.
        if (index.root() != 0
                && !run.connection().standIns().isRekeyed(table, run)
                && !withRowPostings(text -> {}, this::matchPlainTree)) {
            problems.accept("its posting cells differ from the rows");
        }
    }

    private boolean matchPlainTree(PostingStream postings) {
        RowCursor cells = new RowCursor();
        cells.open(run.pages(table.temporary()), index.root());
        boolean[] more = {cells.first()};
        boolean[] same = {true};
        boolean fits = postings.toPlainCells(cell -> {
            same[0] &= more[0]
                    && Arrays.equals(cells.buffer(), cells.offset(), cells.limit(), cell.array(), 0, cell.length());
            more[0] = more[0] && cells.next();
        });
        // The Rust engine fills a page a few bytes further than this one would, and such cells are not compared.
        return same[0] && !(fits && more[0]);
    }

    /** Sorts the postings that the table's rows should have, and hands them to {@code reader}. */
    private <T> T withRowPostings(Consumer<String> watcher, Function<PostingStream, T> reader) {
        Tokenizer tokenizer = tokenizer();
        Sorter sorter = new Sorter(run.connection().scratch(), KeyOrder.BYTES, run::checkCancelled);
        try {
            for (TableRows rows = new TableRows(run, table); rows.next(); ) {
                Value text = rows.row().get(index.terms().get(0).column());
                if (!text.isNull()) {
                    String document = text.asText();
                    watcher.accept(document);
                    Document.of(document, tokenizer)
                            .forEachPosting(rows.row().rowid().integer(), sorter::add);
                }
            }
            Entries sorted = sorter.finish();
            return reader.apply(new PostingStream() {
                @Override
                protected boolean next() {
                    run.tick();
                    boolean more = sorted.next();
                    if (more) {
                        load(sorted.bytes(), sorted.keyStart(), sorted.keyEnd());
                    }
                    return more;
                }
            });
        } finally {
            sorter.clear();
        }
    }
}
