package org.sqlrite.engine.fuzz;

import java.util.List;
import org.sqlrite.engine.catalog.Entry;
import org.sqlrite.engine.catalog.MasterTable;
import org.sqlrite.engine.io.SimulatedDisk;
import org.sqlrite.engine.pager.Pager;
import org.sqlrite.engine.pager.WriteTransaction;

/** Rewrites rows of the catalog, so that they are well formed but say the wrong thing. */
public final class CatalogFuzzer {
    private CatalogFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        Choices choices = new Choices(input);
        SimulatedDisk disk = Specimen.diskWith(Specimen.of(choices.flag()).file());
        int uses = choices.below(1 << 24);
        try (Pager pager = Pager.open(disk, "db", Pager.Mode.READ_WRITE, 4)) {
            WriteTransaction writer = pager.begin(0, () -> {});
            MasterTable master = new MasterTable(writer, writer.header().schemaRoot());
            List<Entry> entries = master.entries();
            while (choices.remain()) {
                Entry entry = choices.among(entries);
                if (choices.below(16) == 1) {
                    master.remove(entry);
                } else {
                    master.put(changed(entry, choices.among(entries), choices));
                }
            }
            writer.commit(null, false);
        }
        Specimen.use(disk, uses);
    }

    private static Entry changed(Entry entry, Entry other, Choices choices) {
        int how = choices.below(12);
        long number = choices.among(
                List.of(0L, -1L, Long.MAX_VALUE, Long.MIN_VALUE, (long) other.root(), other.lastRowid(), (long)
                        choices.below(40)));
        return new Entry(
                how == 0 ? number : entry.rowid(),
                how == 1 ? other.kind() : entry.kind(),
                how == 2 ? other.name() : entry.name(),
                how == 3 ? other.sql() : how > 7 ? SqlFuzzer.edited(entry.sql(), choices) : entry.sql(),
                how == 4 || how == 5 ? (int) number : entry.root(),
                how == 6 || how == 7 ? number : entry.lastRowid());
    }
}
