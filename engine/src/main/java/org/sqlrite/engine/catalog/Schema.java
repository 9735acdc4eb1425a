package org.sqlrite.engine.catalog;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.pager.Header;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.Definition.ObjectKind;
import org.sqlrite.engine.sql.ast.Parsed;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.sql.ast.Statement;
import org.sqlrite.engine.sql.parser.Parser;

/** The objects of one database, main or temporary, at one moment. A change makes a new schema. */
public final class Schema {
    /** The schema of a connection that has no temporary objects. */
    public static final Schema EMPTY = new Schema(List.of(), 0, true, false, null);

    private final List<Entry> entries;
    private final List<Entry> all;
    private final RustText rustText;
    /** By text, for the next schema to use again. */
    private final Map<String, Parsed> parsed = new HashMap<>();
    /** By the rowid of the catalog row. */
    private final Map<Long, Parsed> parsedRows = new HashMap<>();

    private final Map<Long, Unusable> unusable = new TreeMap<>();
    private final Map<String, TableDefinition> layouts = new HashMap<>();
    private final NameMap<Relation> relations = new NameMap<>();
    private final NameMap<Table> tablesByIndex = new NameMap<>();
    private final NameMap<Trigger> triggers = new NameMap<>();
    private final List<Table> tables = new ArrayList<>();
    private final int root;
    private final boolean needsAdoption;

    /** {@code plain} says that the file is in formats 4 to 6, whose text is the Rust engine's. */
    private Schema(List<Entry> all, int root, boolean temporary, boolean plain, @Nullable Schema previous) {
        this.all = all;
        this.root = root;
        rustText = new RustText(all, previous == null ? null : previous.rustText);
        Map<Long, String> faults = new HashMap<>();
        NameMap<Entry> tableEntries = new NameMap<>();
        for (Entry entry : all) {
            read(entry, plain ? rustText.translate(entry) : entry.sql(), previous, faults);
            if (entry.kind() == ObjectKind.TABLE) {
                tableEntries.put(nameOf(entry), entry);
            }
        }
        Map<Long, List<Entry>> indexes = new HashMap<>();
        for (Entry entry : all) {
            if (entry.kind() == ObjectKind.INDEX) {
                Entry table = tableOf(entry, tableEntries, faults);
                if (table == null) {
                    setAside(entry, List.of(), faults.getOrDefault(entry.rowid(), "its table is missing"), true);
                } else {
                    indexes.computeIfAbsent(table.rowid(), rowid -> new ArrayList<>())
                            .add(entry);
                }
            }
        }
        for (Entry entry : all) {
            if (entry.kind() == ObjectKind.TABLE) {
                addTable(entry, indexes.getOrDefault(entry.rowid(), List.of()), temporary, previous, faults);
            } else if (entry.kind() == ObjectKind.VIEW) {
                relations.put(nameOf(entry), new View(entry, (Definition.CreateView) definition(entry), temporary));
            } else if (entry.kind() == ObjectKind.TRIGGER) {
                triggers.put(
                        nameOf(entry), new Trigger(entry, (Definition.CreateTrigger) definition(entry), temporary));
            }
        }
        entries = unusable.isEmpty()
                ? all
                : all.stream()
                        .filter(entry -> !unusable.containsKey(entry.rowid()))
                        .toList();
        needsAdoption = tables.stream().anyMatch(Table::needsAdoption);
    }

    /** Reads the catalog at {@code root}, parsing only the text that {@code previous} has not. */
    public static Schema read(PageSource pages, int root, boolean temporary, @Nullable Schema previous) {
        boolean plain = pages.header().version() != Header.EXTENDED;
        return new Schema(new MasterTable(pages, root).entries(), root, temporary, plain, previous);
    }

    /** A schema of views and triggers that are in no file. */
    public static Schema of(List<Entry> entries) {
        return new Schema(entries, 0, false, false, null);
    }

    /** The catalog rows of the objects that can be used. */
    public List<Entry> entries() {
        return entries;
    }

    /** Every row of the catalog. */
    public List<Entry> allEntries() {
        return all;
    }

    /** The tables and indexes that are set aside. */
    public Collection<Unusable> unusable() {
        return unusable.values();
    }

    /** The table or index of that name, if it is set aside and no usable one has exactly that name. */
    public @Nullable Unusable unusable(ObjectKind kind, String name) {
        Relation usable = kind == ObjectKind.TABLE ? relations.get(name) : null;
        for (Unusable each : unusable.values()) {
            if (each.entry().kind() == kind
                    && (usable == null
                            ? Identifiers.same(each.name(), name)
                            : each.name().equals(name))) {
                return each;
            }
        }
        return null;
    }

    /** How the file spells the names of one of this schema's tables. */
    public Spelling spelling(Table table) {
        return rustText.spelling(table);
    }

    /** The row of a usable object with its name and text as this engine writes them. */
    public Entry translated(Entry entry) {
        return entry.withText(nameOf(entry), text(entry));
    }

    /** The parsed text of one of this schema's entries. */
    public Definition definition(Entry entry) {
        return (Definition) requireNonNull(parsedRows.get(entry.rowid())).statement();
    }

    /** The text that the places in an entry's {@link #definition} refer to. */
    public String text(Entry entry) {
        return requireNonNull(parsedRows.get(entry.rowid())).sql();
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
        Entry entry = new Entry(0, ObjectKind.TABLE, MasterTable.NAME, MasterTable.SQL, 0, 0);
        return new Table(entry, TableDefinition.parse(entry.sql()), false, List.of(), null);
    }

    /** Parses a row's text, or notes why that cannot be done. */
    private void read(Entry entry, String text, @Nullable Schema previous, Map<Long, String> faults) {
        Parsed known = previous == null ? null : previous.parsed.get(text);
        try {
            known = known != null ? known : parse(text);
        } catch (EngineException unreadable) {
            if (!RustText.hasFrame(entry)) {
                throw damaged(entry, String.valueOf(unreadable.getMessage()));
            }
            faults.put(entry.rowid(), String.valueOf(unreadable.getMessage()));
            return;
        }
        requireKind(entry, known.statement());
        parsed.put(text, known);
        parsedRows.put(entry.rowid(), known);
    }

    private String nameOf(Entry entry) {
        Parsed read = parsedRows.get(entry.rowid());
        Statement definition = read == null ? null : read.statement();
        QualifiedName name = null;
        if (definition instanceof Definition.CreateTable table) {
            name = table.name();
        } else if (definition instanceof Definition.CreateIndex index) {
            name = index.name();
        } else if (definition instanceof Definition.CreateView view) {
            name = view.name();
        } else if (definition instanceof Definition.CreateTrigger trigger) {
            name = trigger.name();
        }
        return name == null ? rustText.name(entry) : name.name().text();
    }

    private @Nullable Entry tableOf(Entry index, NameMap<Entry> tableEntries, Map<Long, String> faults) {
        Entry spelt = rustText.tableOf(index);
        return faults.containsKey(index.rowid()) || (spelt != null && faults.containsKey(spelt.rowid()))
                ? spelt
                : tableEntries.get(
                        ((Definition.CreateIndex) definition(index)).table().text());
    }

    private void addTable(
            Entry entry,
            List<Entry> indexEntries,
            boolean temporary,
            @Nullable Schema previous,
            Map<Long, String> faults) {
        Entry culprit = entry;
        try {
            requireParsed(entry, faults);
            TableDefinition layout = previous == null ? null : previous.layouts.get(text(entry));
            layout = layout != null
                    ? layout
                    : new TableDefinition((Definition.CreateTable) definition(entry), text(entry));
            layouts.put(text(entry), layout);
            List<Index> indexes = new ArrayList<>();
            for (Entry each : indexEntries) {
                culprit = each;
                requireParsed(each, faults);
                indexes.add(Index.of((Definition.CreateIndex) definition(each), layout, each));
            }
            Table table = Table.of(entry, layout, temporary, indexes);
            tables.add(table);
            relations.put(table.name(), table);
            table.indexes().forEach(index -> tablesByIndex.put(index.name(), table));
        } catch (EngineException invalid) {
            boolean ofIndex = culprit.kind() == ObjectKind.INDEX;
            String reason = "the definition of " + (ofIndex ? "its index " + nameOf(culprit) : "its columns")
                    + " is not one that this engine can use (" + invalid.getMessage() + ")";
            if (!RustText.hasFrame(culprit)) {
                throw damaged(culprit, String.valueOf(invalid.getMessage()));
            }
            setAside(entry, indexEntries, reason, ofIndex || !rustText.followsTemplate(entry));
        }
    }

    private static void requireParsed(Entry entry, Map<Long, String> faults) {
        if (faults.containsKey(entry.rowid())) {
            throw EngineException.invalid(faults.get(entry.rowid()));
        }
    }

    private void setAside(Entry entry, List<Entry> indexes, String reason, boolean damaged) {
        unusable.put(entry.rowid(), new Unusable(nameOf(entry), entry, indexes, reason, damaged));
        indexes.forEach(index -> setAside(index, List.of(), reason, false));
    }

    /** The spans in the result refer to its own text, which has more quotes than the given one if that needed them. */
    private static Parsed parse(String sql) {
        try {
            return Parser.parse(sql);
        } catch (EngineException notOurs) {
            try {
                return Parser.parse(PlainSql.quoteNames(sql));
            } catch (EngineException stillNot) {
                throw notOurs;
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
