package org.sqlrite.engine.catalog;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.sql.Definition;
import org.sqlrite.engine.sql.Definition.ObjectKind;
import org.sqlrite.engine.sql.Parsed;
import org.sqlrite.engine.sql.Parser;
import org.sqlrite.engine.sql.Statement;

/** The objects of one database, main or temporary, at one moment. A change makes a new schema. */
public final class Schema {
    /** The schema of a connection that has no temporary objects. */
    public static final Schema EMPTY = new Schema(List.of(), 0, true, null);

    private final List<Entry> entries;
    private final Map<String, Parsed> parsed = new HashMap<>();
    private final Map<String, Layout> layouts = new HashMap<>();
    private final NameMap<Relation> relations = new NameMap<>();
    private final NameMap<Table> tablesByIndex = new NameMap<>();
    private final NameMap<Trigger> triggers = new NameMap<>();
    private final List<Table> tables = new ArrayList<>();
    private final int root;
    private final boolean needsAdoption;

    private Schema(List<Entry> entries, int root, boolean temporary, @Nullable Schema previous) {
        this.entries = entries;
        this.root = root;
        NameMap<List<Entry>> indexes = new NameMap<>();
        for (Entry entry : entries) {
            Parsed known = previous == null ? null : previous.parsed.get(entry.sql());
            Parsed read = known != null ? known : parse(entry);
            parsed.put(entry.sql(), read);
            Statement definition = read.statement();
            requireKind(entry, definition);
            if (definition instanceof Definition.CreateTable table) {
                indexes.put(table.name().name().text(), new ArrayList<>());
            }
        }
        for (Entry entry : entries) {
            if (definition(entry) instanceof Definition.CreateIndex index) {
                List<Entry> siblings = indexes.get(index.table().text());
                if (siblings == null) {
                    throw damaged(entry, "its table is missing");
                }
                siblings.add(entry);
            }
        }
        for (Entry entry : entries) {
            Definition definition = definition(entry);
            if (definition instanceof Definition.CreateTable table) {
                List<Entry> own = requireNonNull(indexes.get(table.name().name().text()));
                add(table(entry, table, own, temporary, previous));
            } else if (definition instanceof Definition.CreateView view) {
                relations.put(view.name().name().text(), new View(entry, view, temporary));
            } else if (definition instanceof Definition.CreateTrigger trigger) {
                triggers.put(trigger.name().name().text(), new Trigger(entry, trigger, temporary));
            }
        }
        needsAdoption = tables.stream().anyMatch(Table::needsAdoption);
    }

    /** Reads the catalog at {@code root}, parsing only the text that {@code previous} has not. */
    public static Schema read(PageSource pages, int root, boolean temporary, @Nullable Schema previous) {
        return new Schema(new MasterTable(pages, root).entries(), root, temporary, previous);
    }

    /** A schema of views and triggers that are in no file. */
    public static Schema of(List<Entry> entries) {
        return new Schema(entries, 0, false, null);
    }

    public List<Entry> entries() {
        return entries;
    }

    /** The root page of the catalog's tree. */
    public int root() {
        return root;
    }

    /** The parsed text of one of this schema's entries. */
    public Definition definition(Entry entry) {
        return (Definition) requireNonNull(parsed.get(entry.sql())).statement();
    }

    /** The text that the places in an entry's {@link #definition} refer to. */
    public String text(Entry entry) {
        return requireNonNull(parsed.get(entry.sql())).sql();
    }

    public @Nullable Relation relation(String name) {
        return relations.get(name);
    }

    public Collection<Relation> relations() {
        return relations.values();
    }

    public List<Table> tables() {
        return tables;
    }

    /** Whether any table {@linkplain Table#needsAdoption needs adoption}. */
    public boolean needsAdoption() {
        return needsAdoption;
    }

    /** The table that has an index of that name. */
    public @Nullable Table tableOfIndex(String index) {
        return tablesByIndex.get(index);
    }

    public @Nullable Trigger trigger(String name) {
        return triggers.get(name);
    }

    public Collection<Trigger> triggers() {
        return triggers.values();
    }

    /** {@code sqlrite_master} as a table that can be read. */
    Table master() {
        Entry entry = new Entry(0, ObjectKind.TABLE, MasterTable.NAME, MasterTable.SQL, root, 0);
        Layout layout = new Layout((Definition.CreateTable) parse(entry).statement(), entry.sql());
        return new Table(entry, layout, false, List.of(), null);
    }

    private void add(Table table) {
        tables.add(table);
        relations.put(table.name(), table);
        table.indexes().forEach(index -> tablesByIndex.put(index.name(), table));
    }

    private Table table(
            Entry entry,
            Definition.CreateTable definition,
            List<Entry> indexEntries,
            boolean temporary,
            @Nullable Schema previous) {
        try {
            Layout layout = previous == null ? null : previous.layouts.get(entry.sql());
            layout = layout != null ? layout : new Layout(definition, text(entry));
            layouts.put(entry.sql(), layout);
            List<Index> indexes = new ArrayList<>();
            Entry keyIndex = null;
            for (Entry each : indexEntries) {
                Index index = Index.of((Definition.CreateIndex) definition(each), layout, each);
                if (each.name().startsWith(Index.AUTOMATIC)
                        && layout.rowidColumn() >= 0
                        && index.columns().equals(List.of(layout.rowidColumn()))) {
                    keyIndex = each;
                } else {
                    indexes.add(index);
                }
            }
            for (Layout.Key key : layout.indexedKeys()) {
                if (indexes.stream().noneMatch(index -> key.equals(index.key()))) {
                    indexes.add(
                            new Index(key.name(), null, Index.Method.ORDERED, true, key.terms(), null, Map.of(), key));
                }
            }
            return new Table(entry, layout, temporary, List.copyOf(indexes), keyIndex);
        } catch (EngineException invalid) {
            throw damaged(entry, String.valueOf(invalid.getMessage()));
        }
    }

    /** The spans in the result refer to its own text, which has more quotes than the entry's if that needed them. */
    private Parsed parse(Entry entry) {
        try {
            return Parser.parse(entry.sql());
        } catch (EngineException notOurs) {
            try {
                return Parser.parse(PlainSql.quoteNames(entry.sql()));
            } catch (EngineException stillNot) {
                throw damaged(entry, String.valueOf(notOurs.getMessage()));
            }
        }
    }

    private void requireKind(Entry entry, Statement statement) {
        boolean matches = switch (entry.kind()) {
            case TABLE -> statement instanceof Definition.CreateTable && entry.root() > 0;
            case INDEX -> statement instanceof Definition.CreateIndex;
            case VIEW -> statement instanceof Definition.CreateView;
            case TRIGGER -> statement instanceof Definition.CreateTrigger;
        };
        if (!matches) {
            throw damaged(entry, "it does not describe a stored " + entry.type());
        }
    }

    private EngineException damaged(Entry entry, String why) {
        return EngineException.corrupt(root, "the catalog's entry for " + entry.name() + " is unreadable: " + why);
    }
}
