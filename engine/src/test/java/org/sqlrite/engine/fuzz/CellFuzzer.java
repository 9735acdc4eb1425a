package org.sqlrite.engine.fuzz;

import org.sqlrite.engine.pager.Page;

/** Damages the insides of cells: rows, dividers, index keys, postings and graph nodes. */
public final class CellFuzzer {
    private CellFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        Choices choices = new Choices(input);
        Specimen specimen = Specimen.of(choices.flag());
        byte[] intact = specimen.file();
        byte[] file = specimen.file();
        int uses = choices.below(1 << 24);
        while (choices.remain()) {
            int page = (2 + choices.below(file.length / Page.SIZE - 2)) * Page.SIZE;
            int payload = page + Page.PAYLOAD;
            int cells = Page.getShort(intact, payload);
            int cell = 0;
            if ((intact[page] == Page.LEAF || intact[page] == Page.INTERIOR) && cells > 0) {
                int slots = payload + (intact[page] == Page.LEAF ? 4 : 8);
                cell = Page.getShort(intact, slots + 2 * choices.below(cells));
            }
            choices.damage(file, payload + cell + choices.below(choices.flag() ? 16 : 96));
        }
        Specimen.readInBatches(file, uses);
        Specimen.use(Specimen.diskWith(file), uses);
    }
}
