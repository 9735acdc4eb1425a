package org.sqlrite.jdbc.internal.metadata;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.sql.Identifiers;

/**
 * The tables and views that a metadata call's arguments pick out. There are no catalogs, and two schemas. Tools that
 * take this for SQLite, which has neither, pass an empty schema or {@code main} for the catalog; both are accepted.
 */
record TableFilter(
        @Nullable String catalog,
        @Nullable String schema,
        @Nullable String name) {
    boolean includesSchema(String actual) {
        boolean noCatalog =
                catalog == null || catalog.isEmpty() || catalog.equals("%") || Identifiers.same(catalog, Catalog.MAIN);
        return noCatalog
                && new NamePattern(
                                schema != null && (schema.isEmpty() || Catalog.isMain(schema)) ? Catalog.MAIN : schema)
                        .matches(actual);
    }

    /** Takes the name as a pattern. */
    List<Relation> matching(Catalog all) {
        NamePattern pattern = new NamePattern(name);
        return schemas(all)
                .flatMap(each -> each.relations().stream())
                .filter(relation -> !relation.isHidden() && pattern.matches(relation.name()))
                .toList();
    }

    /** Takes the name exactly. Null, or a {@code %} that names no table, is every table. */
    List<Table> tables(Catalog all) {
        List<Table> found = new ArrayList<>();
        schemas(all).forEach(each -> {
            if (name != null && each.relation(name) instanceof Table table) {
                found.add(table);
            } else if (name == null || name.equals("%")) {
                found.addAll(each.tables());
            }
        });
        found.removeIf(Table::isHidden);
        return found;
    }

    private Stream<Schema> schemas(Catalog all) {
        return Stream.of(false, true)
                .filter(temporary -> includesSchema(temporary ? Catalog.TEMP : Catalog.MAIN))
                .map(all::schema);
    }
}
