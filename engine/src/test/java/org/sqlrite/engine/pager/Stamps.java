package org.sqlrite.engine.pager;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sqlrite.engine.io.SimulatedDisk;
import org.sqlrite.engine.io.Storage;

/** Pages whose contents are one number, for tests that need no trees. */
final class Stamps {
    private Stamps() {}

    static Pager open(Storage storage, int version) {
        return Pager.open(storage, "db", Pager.Mode.CREATE, version);
    }

    /** An empty database as release 0.1.0 left it, with no stamp. */
    static void putFormat100(SimulatedDisk disk) {
        byte[] bytes = NewDatabase.stamped(Header.FIRST_EXTENDED);
        Arrays.fill(bytes, Stamp.OFFSET, Page.SIZE, (byte) 0);
        disk.put("db", bytes);
        disk.put("db-wal", WalHeader.fresh().encode());
    }

    static WriteTransaction begin(Pager pager) {
        return pager.begin(30_000, () -> {});
    }

    /** Puts the stamp in every sector, so that a torn page shows. */
    static void write(PageStore store, int page, int stamp) {
        while (store.pageCount() <= place(store, page)) {
            store.allocate();
        }
        byte[] image = store.edit(place(store, page));
        for (int at = 100; at < Page.SIZE; at += 512) {
            Page.putInt(image, at, stamp);
        }
    }

    /** Pages are counted here without those that hold checksums. */
    static int place(PageSource source, int page) {
        Header header = source.header();
        int place = header.checksumStart() == 0 ? page : 0;
        for (int counted = place; counted < page; ) {
            counted += header.isChecksumPage(++place) ? 0 : 1;
        }
        return place;
    }

    static int read(PageSource source, int page) {
        return stampOf(source.read(place(source, page)));
    }

    private static int stampOf(byte[] image) {
        for (int at = 612; at < Page.SIZE; at += 512) {
            assertEquals(Page.getInt(image, 100), Page.getInt(image, at), "torn page");
        }
        return Page.getInt(image, 100);
    }

    static List<Integer> all(PageSource source) {
        return IntStream.range(1, source.pageCount())
                .filter(page -> !source.header().isChecksumPage(page))
                .mapToObj(page -> stampOf(source.read(page)))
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
