package org.sqlrite.engine.catalog;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.pager.Feature;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.Definition.ObjectKind;
import org.sqlrite.engine.sql.ast.Parsed;
import org.sqlrite.engine.value.Dialect;

/** The objects of one database, main or temporary, at one moment. A change makes a new schema. */
public final class Schema {
    /** The schema of a connection that has no temporary objects. */
    public static final Schema EMPTY =
            new Schema(new SchemaBuilder(CatalogRows.NONE, 0, true, false, Dialect.SQLITE, null));

    final CatalogRows rows;
    final NameTrie<Relation> relationsByName;
    final NameTrie<Table> tablesByIndex;
    final NameTrie<Trigger> triggersByName;
    /** By folded name, the tables with a foreign key that names it. */
    final NameTrie<List<Table>> childrenByParent;

    final CatalogRows viewsAndTriggers;
    final int tablesToAdopt;

    private final Map<Long, Unusable> unusable;
    private final boolean stored;
    private final boolean temporary;
    private final boolean plain;
    private final boolean regular;
    private final Dialect dialect;

    // Made when first asked for, which most of the schemas that a script of DDL goes through never are. Each is
    // immutable, so threads that race only repeat work.
    private @Nullable List<Entry> entries;
    private @Nullable List<Relation> relations;
    private @Nullable List<Table> tables;
    private @Nullable List<Trigger> triggers;
    private @Nullable Boolean hasPartialIndex;

    private Schema(SchemaBuilder built) {
        rows = built.rows;
        relationsByName = built.relations;
        tablesByIndex = built.tablesByIndex;
        triggersByName = built.triggers;
        childrenByParent = built.childrenByParent;
        viewsAndTriggers = built.viewsAndTriggers;
        tablesToAdopt = built.tablesToAdopt;
        unusable = built.unusable;
        stored = built.root != 0;
        temporary = built.temporary;
        plain = built.plain;
        regular = built.regular;
        dialect = built.dialect;
    }

    public Dialect dialect() {
        return dialect;
    }

    /**
     * Reads the catalog at {@code root}. If it defines what {@code previous} has, that very schema is returned, at the
     * cost of comparing the rows' bytes. Otherwise the tables whose rows are unchanged stay the same objects.
     */
    public static Schema read(PageSource pages, int root, boolean temporary, @Nullable Schema previous) {
        return read(pages, root, temporary, previous, dialectOf(pages), null);
    }

    public static Dialect dialectOf(PageSource pages) {
        return pages.header().has(Feature.STANDARD_DIALECT) ? Dialect.STANDARD : Dialect.SQLITE;
    }

    /**
     * The same in a given dialect: temporary tables follow that of the main database.
     *
     * @param written the rowids of all the rows that may differ from the previous schema's; null to compare every row
     */
    public static Schema read(
            PageSource pages,
            int root,
            boolean temporary,
            @Nullable Schema previous,
            Dialect dialect,
            @Nullable Set<Long> written) {
        boolean plain = !pages.header().isExtended();
        Schema base =
                previous != null && previous.stored && previous.temporary == temporary && previous.dialect == dialect
                        ? previous
                        : null;
        MasterTable master = new MasterTable(pages, root);
        CatalogRows rows = base == null ? CatalogRows.NONE : base.rows;
        SortedMap<Long, @Nullable CatalogRow> changes =
                base == null || written == null ? master.changes(rows) : master.changes(rows, written);
        boolean same = true;
        for (Map.Entry<Long, @Nullable CatalogRow> change : changes.entrySet()) {
            CatalogRow old = rows.get(change.getKey());
            CatalogRow row = change.getValue();
            same &= old != null && row != null && old.defines(row);
            rows = rows.with(change.getKey(), row);
        }
        if (base != null && base.plain == plain) {
            if (same) {
                return base;
            } else if (base.regular) {
                SchemaBuilder amended =
                        new SchemaBuilder(rows, root, temporary, plain, dialect, base).amend(base, changes.keySet());
                if (amended.regular) {
                    return new Schema(amended);
                }
            }
        }
        return new Schema(new SchemaBuilder(rows, root, temporary, plain, dialect, base).buildAll());
    }

    /** A schema of views and triggers that are in no file. */
    public static Schema of(List<Entry> entries) {
        CatalogRows rows = CatalogRows.NONE;
        for (Entry entry : entries) {
            rows = rows.with(entry.rowid(), new CatalogRow(entry, new byte[0]));
        }
        return new Schema(new SchemaBuilder(rows, 0, false, false, Dialect.SQLITE, null).buildAll());
    }

    /** The catalog rows of the objects that can be used. */
    public List<Entry> entries() {
        List<Entry> known = entries;
        if (known == null) {
            known = rows.entries().stream()
                    .filter(entry -> unusable.isEmpty() || !unusable.containsKey(entry.rowid()))
                    .toList();
            entries = known;
        }
        return known;
    }

    /** The catalog rows of the views and triggers, found without a look at the tables. */
    public List<Entry> viewsAndTriggers() {
        return viewsAndTriggers.entries();
    }

    /** The table or view that the catalog's row defines, if any. */
    public @Nullable Relation relationAt(long rowid) {
        CatalogRow row = rows.get(rowid);
        String name = row == null || row.parsed == null ? null : SchemaBuilder.nameIn(row.parsed.statement());
        Relation relation = name == null ? null : relation(name);
        return relation != null && relation.entry().rowid() == rowid ? relation : null;
    }

    /** Whether the table, in this engine's spelling, would be taken for another. */
    public boolean isAmbiguous(Table table) {
        String quoted = Identifiers.quote(table.name());
        return !regular
                && tables().stream()
                        .anyMatch(
                                other -> other.entry().rowid() != table.entry().rowid()
                                        && other.entry().name().equals(quoted));
    }

    /** Every row of the catalog. */
    public List<Entry> allEntries() {
        return unusable.isEmpty() ? entries() : rows.entries();
    }

    /** The tables and indexes that are set aside. */
    public Collection<Unusable> unusable() {
        return unusable.values();
    }

    /** The table or index of that name, if it is set aside and no usable one has exactly that name. */
    public @Nullable Unusable unusable(ObjectKind kind, String name) {
        if (unusable.isEmpty()) {
            return null;
        }
        Relation usable = kind == ObjectKind.TABLE ? relation(name) : null;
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
        return RustText.spelling(table);
    }

    /** The row of a usable object with its name and text as this engine writes them. */
    public Entry translated(Entry entry) {
        return entry.withText(requireNonNull(SchemaBuilder.nameIn(definition(entry))), text(entry));
    }

    /** The parsed text of one of this schema's entries. */
    public Definition definition(Entry entry) {
        return (Definition) parsed(entry).statement();
    }

    /** The text that the places in an entry's {@link #definition} refer to. */
    public String text(Entry entry) {
        return parsed(entry).sql();
    }

    private Parsed parsed(Entry entry) {
        return requireNonNull(requireNonNull(rows.get(entry.rowid())).parsed);
    }

    public @Nullable Relation relation(String name) {
        return relationsByName.get(name);
    }

    public Collection<Relation> relations() {
        List<Relation> known = relations;
        if (known == null) {
            known = inCatalogOrder(relationsByName, Relation::entry);
            relations = known;
        }
        return known;
    }

    public List<Table> tables() {
        List<Table> known = tables;
        if (known == null) {
            known = relations().stream()
                    .filter(Table.class::isInstance)
                    .map(Table.class::cast)
                    .toList();
            tables = known;
        }
        return known;
    }

    private static <T> List<T> inCatalogOrder(NameTrie<T> objects, Function<T, Entry> entry) {
        List<T> values = objects.values();
        values.sort(Comparator.comparingLong(value -> entry.apply(value).rowid()));
        return List.copyOf(values);
    }

    /** The tables with a foreign key to that name, whatever its case, in the catalog's order. */
    public List<Table> childrenOf(String parent) {
        List<Table> children = childrenByParent.get(Identifiers.fold(parent));
        return children == null
                ? List.of()
                : children.stream()
                        .sorted(Comparator.comparingLong(child -> child.entry().rowid()))
                        .toList();
    }

    public boolean hasPartialIndex() {
        Boolean known = hasPartialIndex;
        if (known == null) {
            known = tables().stream()
                    .flatMap(table -> table.indexes().stream())
                    .anyMatch(index -> index.where() != null);
            hasPartialIndex = known;
        }
        return known;
    }

    /** Whether it has no usable object. */
    public boolean isEmpty() {
        return rows.size() == unusable.size();
    }

    /** Whether any table {@linkplain Table#needsAdoption needs adoption}. */
    public boolean needsAdoption() {
        return tablesToAdopt > 0;
    }

    /** The table that has an index of that name. */
    public @Nullable Table tableOfIndex(String index) {
        return tablesByIndex.get(index);
    }

    public @Nullable Trigger trigger(String name) {
        return triggersByName.get(name);
    }

    public Collection<Trigger> triggers() {
        List<Trigger> known = triggers;
        if (known == null) {
            known = inCatalogOrder(triggersByName, Trigger::entry);
            triggers = known;
        }
        return known;
    }

    /** {@code sqlrite_master} as a table that can be read. */
    Table master() {
        Entry entry = new Entry(0, ObjectKind.TABLE, MasterTable.NAME, MasterTable.SQL, 0, 0);
        return new Table(entry, TableDefinition.parse(entry.sql()), false, List.of(), null);
    }
}
