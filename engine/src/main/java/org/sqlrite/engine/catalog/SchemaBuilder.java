package org.sqlrite.engine.catalog;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.Definition.ObjectKind;
import org.sqlrite.engine.sql.ast.Parsed;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.sql.ast.Statement;
import org.sqlrite.engine.sql.parser.Parser;
import org.sqlrite.engine.value.Dialect;

/**
 * Makes the objects of a {@link Schema} from catalog rows.
 *
 * <p>In a <em>regular</em> schema no object is set aside and no two names could be taken for each other, so a table
 * depends only on its own row and those of its indexes. {@link #amend} then takes the previous schema's objects, and
 * builds again only those whose rows changed. Any other schema is built whole, since what one name means there can
 * depend on all the others.
 */
final class SchemaBuilder {
    CatalogRows rows;
    final int root;
    final boolean temporary;
    /** Whether the file is in formats 4 to 6, whose text is the Rust engine's. */
    final boolean plain;

    final Dialect dialect;

    final Map<Long, Unusable> unusable = new TreeMap<>();
    NameTrie<Relation> relations = new NameTrie<>();
    NameTrie<Table> tablesByIndex = new NameTrie<>();
    NameTrie<Trigger> triggers = new NameTrie<>();
    NameTrie<List<Table>> childrenByParent = new NameTrie<>();
    CatalogRows viewsAndTriggers = CatalogRows.NONE;
    int tablesToAdopt;
    boolean regular = true;

    private final @Nullable Schema previous;
    private final Map<Long, String> faults = new HashMap<>();
    private RustText rustText = new RustText(List.of());

    SchemaBuilder(
            CatalogRows rows, int root, boolean temporary, boolean plain, Dialect dialect, @Nullable Schema previous) {
        this.dialect = dialect;
        this.rows = rows;
        this.root = root;
        this.temporary = temporary;
        this.plain = plain;
        this.previous = previous;
    }

    SchemaBuilder buildAll() {
        build(rows.entries());
        return this;
    }

    /** Starts from the objects of a regular schema. The result is only right if it is regular too. */
    SchemaBuilder amend(Schema base, Set<Long> changed) {
        relations = base.relationsByName;
        tablesByIndex = base.tablesByIndex;
        triggers = base.triggersByName;
        childrenByParent = base.childrenByParent;
        viewsAndTriggers = base.viewsAndTriggers;
        tablesToAdopt = base.tablesToAdopt;
        SortedSet<Long> stale = new TreeSet<>();
        for (long rowid : changed) {
            CatalogRow old = base.rows.get(rowid);
            if (old != null) {
                withdraw(old, stale);
            }
            if (viewsAndTriggers.get(rowid) != null) {
                viewsAndTriggers = viewsAndTriggers.with(rowid, null);
            }
            CatalogRow row = rows.get(rowid);
            if (row != null) {
                stale.add(rowid);
                tableNames(row.entry).forEach(name -> withdraw(relations.get(name), stale));
            }
        }
        List<Entry> chosen = new ArrayList<>();
        for (long rowid : stale) {
            CatalogRow row = rows.get(rowid);
            if (row != null) {
                chosen.add(row.entry);
            }
        }
        build(chosen);
        return this;
    }

    /** What the table of a new index may be called. */
    private List<String> tableNames(Entry entry) {
        if (entry.kind() != ObjectKind.INDEX) {
            return List.of();
        } else if (plain) {
            return RustText.possibleTables(entry);
        }
        read(entry, entry.sql());
        return statement(entry) instanceof Definition.CreateIndex index
                ? List.of(index.table().text())
                : List.of();
    }

    /** Takes out the object that a row of the previous schema was part of. */
    private void withdraw(CatalogRow old, SortedSet<Long> stale) {
        String name = requireNonNull(nameIn(requireNonNull(old.parsed).statement()));
        if (old.entry.kind() == ObjectKind.TRIGGER) {
            triggers = triggers.without(name);
        } else if (old.entry.kind() != ObjectKind.INDEX) {
            withdraw(relations.get(name), stale);
        } else if (old.parsed.statement() instanceof Definition.CreateIndex index) {
            withdraw(relations.get(index.table().text()), stale);
        }
    }

    private void withdraw(@Nullable Relation relation, SortedSet<Long> stale) {
        if (relation == null) {
            return;
        }
        relations = relations.without(relation.name());
        stale.add(relation.entry().rowid());
        if (relation instanceof Table table) {
            tablesToAdopt -= table.needsAdoption() ? 1 : 0;
            editChildren(
                    table,
                    children -> children.removeIf(
                            child -> child.entry().rowid() == table.entry().rowid()));
            table.indexes().forEach(index -> tablesByIndex = tablesByIndex.without(index.name()));
            table.indexEntries().forEach(index -> stale.add(index.rowid()));
        }
    }

    /** Adds the objects of those rows, among which each index has its table. */
    private void build(List<Entry> chosen) {
        rustText = new RustText(chosen);
        NameMap<Entry> tableEntries = new NameMap<>();
        for (Entry entry : chosen) {
            read(entry, plain ? rustText.translate(entry) : entry.sql());
            if (entry.kind() == ObjectKind.TABLE) {
                tableEntries.put(nameOf(entry), entry);
            }
        }
        Map<Long, List<Entry>> indexes = new HashMap<>();
        for (Entry entry : chosen) {
            if (entry.kind() == ObjectKind.INDEX) {
                Entry table = tableOf(entry, tableEntries);
                if (table == null) {
                    setAside(entry, List.of(), faults.getOrDefault(entry.rowid(), "its table is missing"), true);
                } else {
                    indexes.computeIfAbsent(table.rowid(), rowid -> new ArrayList<>())
                            .add(entry);
                }
            }
        }
        for (Entry entry : chosen) {
            Statement definition = statement(entry);
            if (entry.kind() == ObjectKind.TABLE) {
                addTable(entry, indexes.getOrDefault(entry.rowid(), List.of()));
            } else if (definition instanceof Definition.CreateView view) {
                relations = add(relations, nameOf(entry), new View(entry, view, temporary));
            } else if (definition instanceof Definition.CreateTrigger trigger) {
                triggers = add(triggers, nameOf(entry), new Trigger(entry, trigger, temporary));
            }
            if (entry.kind() == ObjectKind.VIEW || entry.kind() == ObjectKind.TRIGGER) {
                viewsAndTriggers = viewsAndTriggers.with(entry.rowid(), rows.get(entry.rowid()));
            }
        }
    }

    /** Changes the list of children of each table that this one's foreign keys name. */
    private void editChildren(Table child, Consumer<List<Table>> edit) {
        Set<String> parents = new HashSet<>();
        for (TableDefinition.ForeignKey key : child.layout().foreignKeys()) {
            String parent = Identifiers.fold(key.parent());
            if (parents.add(parent)) {
                List<Table> children =
                        new ArrayList<>(Objects.requireNonNullElse(childrenByParent.get(parent), List.of()));
                edit.accept(children);
                childrenByParent = childrenByParent.without(parent).with(parent, children);
            }
        }
    }

    private <T> NameTrie<T> add(NameTrie<T> names, String name, T value) {
        regular &= names.get(name) == null;
        return names.with(name, value);
    }

    /** Parses a row's text unless it has been, or notes why that cannot be done. */
    private void read(Entry entry, String text) {
        CatalogRow row = requireNonNull(rows.get(entry.rowid()));
        if (row.parsed != null && row.text.equals(text)) {
            return;
        }
        CatalogRow known = previous == null ? null : previous.rows.get(entry.rowid());
        Parsed parsed = known != null && known.text.equals(text) ? known.parsed : null;
        try {
            parsed = parsed != null ? parsed : parse(text);
        } catch (EngineException unreadable) {
            if (!RustText.hasFrame(entry)) {
                throw damaged(entry, String.valueOf(unreadable.getMessage()));
            }
            faults.put(entry.rowid(), String.valueOf(unreadable.getMessage()));
        }
        if (parsed != null) {
            requireKind(entry, parsed.statement());
        }
        rows = rows.with(entry.rowid(), row.parsedAs(text, parsed));
    }

    private @Nullable Parsed parsed(Entry entry) {
        return requireNonNull(rows.get(entry.rowid())).parsed;
    }

    private @Nullable Statement statement(Entry entry) {
        Parsed parsed = parsed(entry);
        return parsed == null ? null : parsed.statement();
    }

    private String nameOf(Entry entry) {
        String name = nameIn(statement(entry));
        return name == null ? rustText.name(entry) : name;
    }

    /** The name of what the statement creates. */
    static @Nullable String nameIn(@Nullable Statement definition) {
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
        return name == null ? null : name.name().text();
    }

    private @Nullable Entry tableOf(Entry index, NameMap<Entry> tableEntries) {
        Entry spelt = faults.isEmpty() ? null : rustText.tableOf(index);
        return statement(index) instanceof Definition.CreateIndex definition
                        && (spelt == null || !faults.containsKey(spelt.rowid()))
                ? tableEntries.get(definition.table().text())
                : spelt;
    }

    private void addTable(Entry entry, List<Entry> indexEntries) {
        Entry culprit = entry;
        try {
            Parsed parsed = requireParsed(entry);
            Table old = previous != null && previous.relation(nameOf(entry)) instanceof Table table ? table : null;
            TableDefinition layout = old != null && old.layout().sql().equals(parsed.sql())
                    ? old.layout()
                    : new TableDefinition((Definition.CreateTable) parsed.statement(), parsed.sql(), dialect);
            List<Index> indexes = new ArrayList<>();
            for (Entry each : indexEntries) {
                culprit = each;
                indexes.add(old != null && old.layout() == layout ? indexOf(old, each) : indexOf(layout, each));
            }
            Table made = Table.of(entry, layout, temporary, indexes);
            Table table = old != null
                            && old.entry().equals(entry)
                            && old.layout() == layout
                            && old.indexes().equals(made.indexes())
                            && old.indexEntries().equals(made.indexEntries())
                    ? old
                    : made;
            regular &= !plain || RustText.isUnambiguous(table.name());
            tablesToAdopt += table.needsAdoption() ? 1 : 0;
            editChildren(table, children -> children.add(table));
            relations = add(relations, table.name(), table);
            table.indexes().forEach(index -> tablesByIndex = add(tablesByIndex, index.name(), table));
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

    private Index indexOf(TableDefinition layout, Entry entry) {
        return Index.of((Definition.CreateIndex) requireParsed(entry).statement(), layout, entry);
    }

    /** The index as the table's last form had it, if its row is the very same. */
    @SuppressWarnings("ReferenceEquality")
    private Index indexOf(Table old, Entry entry) {
        for (Index index : old.indexes()) {
            if (index.entry() == entry && !plain) {
                return index;
            }
        }
        return indexOf(old.layout(), entry);
    }

    private Parsed requireParsed(Entry entry) {
        Parsed parsed = parsed(entry);
        if (parsed == null) {
            throw EngineException.invalid(requireNonNull(faults.get(entry.rowid())));
        }
        return parsed;
    }

    private void setAside(Entry entry, List<Entry> indexes, String reason, boolean damaged) {
        regular = false;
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
