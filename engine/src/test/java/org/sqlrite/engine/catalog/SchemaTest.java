package org.sqlrite.engine.catalog;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlrite.engine.io.MemoryStorage;
import org.sqlrite.engine.pager.Header;
import org.sqlrite.engine.pager.Pager;
import org.sqlrite.engine.pager.WriteTransaction;
import org.sqlrite.engine.sql.ast.Definition.ObjectKind;

class SchemaTest {
    private static Schema read(WriteTransaction pages, Schema previous) {
        return Schema.read(pages, pages.header().schemaRoot(), false, previous);
    }

    private static Entry addTable(MasterTable master, String name) {
        return master.add(ObjectKind.TABLE, name, "CREATE TABLE " + name + " (a TEXT, b TEXT);", 1, 0);
    }

    private static void addIndex(MasterTable master, String name, String table) {
        master.add(ObjectKind.INDEX, name, "CREATE INDEX " + name + " ON " + table + " (a);", 1, 1);
    }

    @Test
    void whatHasNotChangedStaysTheSameObject() {
        try (Pager pager = Pager.open(new MemoryStorage(), "db", Pager.Mode.CREATE, 4)) {
            WriteTransaction pages = pager.begin(0, () -> {});
            MasterTable master = new MasterTable(pages, pages.header().schemaRoot());
            Entry kept = addTable(master, "kept");
            addTable(master, "changed");
            Schema first = read(pages, null);
            assertSame(first, read(pages, first));

            addIndex(master, "i", "changed");
            Schema second = read(pages, first);
            assertSame(first.relation("kept"), second.relation("kept"));
            assertNotSame(first.relation("changed"), second.relation("changed"));

            master.put(kept.withRoots(kept.root(), 99));
            assertSame(second, read(pages, second));
            pages.rollback();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {4, Header.EXTENDED})
    void anAmendedSchemaIsTheOneThatAFreshReadGives(int format) {
        List<String> names = List.of("a", "b", "c", "d", "e", "\"f g\"", "A", "\"a\"", "main.b");
        Random random = new Random(format);
        try (Pager pager = Pager.open(new MemoryStorage(), "db", Pager.Mode.CREATE, format)) {
            WriteTransaction pages = pager.begin(0, () -> {});
            MasterTable master = new MasterTable(pages, pages.header().schemaRoot());
            Schema schema = read(pages, null);
            for (int step = 0; step < 3000; step++) {
                List<Entry> entries = master.entries();
                String name = names.get(random.nextInt(names.size()));
                if (random.nextInt(6) < entries.size()) {
                    master.remove(entries.get(random.nextInt(entries.size())));
                } else if (entries.isEmpty() || random.nextBoolean()) {
                    addTable(master, name);
                } else if (entries.get(0).kind() == ObjectKind.TABLE) {
                    addIndex(master, "i" + random.nextInt(9), entries.get(0).name());
                }
                if (random.nextBoolean()) {
                    schema = read(pages, schema);
                    assertEquals(describe(read(pages, null)), describe(schema), "step " + step);
                }
            }
            pages.rollback();
        }
    }

    private static List<Object> describe(Schema schema) {
        List<Object> facts =
                new ArrayList<>(List.of(schema.entries(), List.copyOf(schema.unusable()), schema.needsAdoption()));
        for (Table table : schema.tables()) {
            facts.add(List.of(
                    table.name(),
                    table.entry(),
                    table.indexEntries(),
                    schema.relation(table.name()).entry()));
        }
        for (int i = 0; i < 9; i++) {
            Table owner = schema.tableOfIndex("i" + i);
            facts.add(owner == null ? "" : owner.entry());
        }
        return facts;
    }
}
