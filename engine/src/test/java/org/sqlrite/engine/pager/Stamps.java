package org.sqlrite.engine.pager;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.stream.IntStream;
import org.sqlrite.engine.io.Storage;

/** Pages whose contents are one number, for tests that need no trees. */
final class Stamps {
    private Stamps() {}

    static Pager open(Storage storage, int version) {
        return Pager.open(storage, "db", Pager.Mode.CREATE, version);
    }

    static WriteTransaction begin(Pager pager) {
        return pager.begin(30_000, () -> {});
    }

    /** Puts the stamp in every sector, so that a torn page shows. */
    static void write(PageStore store, int page, int stamp) {
        while (store.pageCount() <= page) {
            store.allocate();
        }
        byte[] image = store.edit(page);
        for (int at = 100; at < Page.SIZE; at += 512) {
            Page.putInt(image, at, stamp);
        }
    }

    static int read(PageSource source, int page) {
        byte[] image = source.read(page);
        for (int at = 612; at < Page.SIZE; at += 512) {
            assertEquals(Page.getInt(image, 100), Page.getInt(image, at), "torn page");
        }
        return Page.getInt(image, 100);
    }

    static List<Integer> all(PageSource source) {
        return IntStream.range(1, source.pageCount())
                .mapToObj(page -> read(source, page))
                .toList();
    }

    static List<Integer> visible(Pager pager) {
        try (Snapshot snapshot = pager.snapshot()) {
            return all(snapshot);
        }
    }

    /** Commits the stamp to pages 1 to {@code pages}. */
    static void commit(Pager pager, int pages, int stamp, boolean sync) {
        WriteTransaction transaction = begin(pager);
        for (int page = 1; page <= pages; page++) {
            write(transaction, page, stamp);
        }
        transaction.commit(stamp, sync);
    }
}
