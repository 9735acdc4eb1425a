package org.sqlrite.engine.fuzz;

import java.util.Arrays;
import java.util.List;
import org.sqlrite.engine.pager.Page;

/** Damages the headers, links and slots of pages, copies one page over another, and cuts the file short. */
public final class PageFuzzer {
    private PageFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        Choices choices = new Choices(input);
        byte[] file = Specimen.of(choices.flag()).file();
        int uses = choices.below(1 << 24);
        int pages = file.length / Page.SIZE;
        int length = file.length;
        while (choices.remain()) {
            int page = choices.below(pages) * Page.SIZE;
            switch (choices.below(32)) {
                case 0 -> length = page + choices.below(Page.SIZE);
                case 1, 2, 3 -> System.arraycopy(file, choices.below(pages) * Page.SIZE, file, page, Page.SIZE);
                case 4, 5, 6 -> choices.damage(file, page + choices.below(Page.SIZE));
                case 7, 8, 9, 10 ->
                    Page.putInt(file, page + choices.among(List.of(1, 9, 11, 4092)), choices.below(pages));
                default -> choices.damage(file, page + choices.below(36));
            }
        }
        Specimen.readInBatches(Arrays.copyOf(file, length), uses);
        Specimen.use(Specimen.diskWith(Arrays.copyOf(file, length)), uses);
    }
}
