package org.sqlrite.engine.exec.write;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.sqlrite.engine.btree.Trees;
import org.sqlrite.engine.catalog.CatalogPlacement;
import org.sqlrite.engine.catalog.Entry;
import org.sqlrite.engine.catalog.MasterTable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.exec.Cancellation;
import org.sqlrite.engine.exec.access.IndexTrees;
import org.sqlrite.engine.pager.WriteTransaction;
import org.sqlrite.engine.sql.ast.Definition.ObjectKind;

/** Makes a new freelist, of the pages that no tree uses, for a file whose own the Rust engine has lost. */
public final class FreelistRepair {
    private FreelistRepair() {}

    /** Mends the list if it is lost, which reads every tree. Returns whether the schema must be read again. */
    public static boolean run(WriteTransaction writer, Cancellation cancellation) {
        if (!writer.header().hasLostFreelist()) {
            return false;
        }
        BitSet pages = new BitSet();
        int catalog = writer.header().schemaRoot();
        claim(writer, catalog, pages);
        for (Entry entry : new MasterTable(writer, catalog).entries()) {
            cancellation.check();
            IntStream roots = entry.kind() == ObjectKind.INDEX ? IndexTrees.roots(entry) : IntStream.of(entry.root());
            roots.forEach(root -> claim(writer, root, pages));
        }
        pages.flip(1, writer.pageCount());
        writer.setFreePages(pages);
        return CatalogPlacement.settle(writer);
    }

    /** The pages that a damaged tree no longer reaches may hold its rows, so they must not be handed out. */
    private static void claim(WriteTransaction writer, int root, BitSet used) {
        Trees.check(writer, root, used, problem -> {
            throw new EngineException(ErrorKind.CORRUPT, "cannot mend the freelist of a damaged database: " + problem);
        });
    }
}
