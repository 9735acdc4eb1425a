package org.sqlrite.engine.catalog;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Definition.ObjectKind;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.value.Dialect;

/** Everything that a connection can name: its temporary objects, then the database's, then the built-in ones. */
public record Catalog(Schema main, Schema temp) {
    public static final String MAIN = "main";
    public static final String TEMP = "temp";

    /** What H2 and PostgreSQL call the main schema. */
    public static final String PUBLIC = "public";

    public static final String INFORMATION_SCHEMA = "information_schema";

    /** A foreign key with the table that has it. */
    public record Reference(Table child, TableDefinition.ForeignKey key) {}

    public Schema schema(boolean temporary) {
        return temporary ? temp : main;
    }

    /** Whether a qualifier names the temporary schema rather than the main one. */
    public static boolean isTemp(Name qualifier) {
        if (!Identifiers.same(qualifier.text(), TEMP) && !isMain(qualifier.text())) {
            throw new EngineException(
                    ErrorKind.NO_SUCH_TABLE, "unknown database " + qualifier.text() + "; there are only main and temp");
        }
        return Identifiers.same(qualifier.text(), TEMP);
    }

    public static boolean isMain(String schema) {
        return Identifiers.same(schema, MAIN) || Identifiers.same(schema, PUBLIC);
    }

    public static boolean isInformationSchema(@Nullable Name qualifier) {
        return qualifier != null && Identifiers.same(qualifier.text(), INFORMATION_SCHEMA);
    }

    public Dialect dialect() {
        return main.dialect();
    }

    /** The schemas in which to look for the name, in order. */
    public List<Schema> searchPath(QualifiedName name) {
        return name.schema() == null ? List.of(temp, main) : List.of(schema(isTemp(name.schema())));
    }

    public @Nullable Relation find(QualifiedName name) {
        String text = name.name().text();
        for (Schema schema : searchPath(name)) {
            Relation relation = schema.relation(text);
            if (schema.unusable(ObjectKind.TABLE, text) != null) {
                return null;
            }
            if (relation != null) {
                return relation;
            }
        }
        if (Identifiers.same(text, MasterTable.NAME)) {
            return main.master();
        }
        if (!Identifiers.same(text, SequenceView.NAME)) {
            return null;
        }
        return SequenceView.of(
                name.schema() != null
                        ? isTemp(name.schema())
                        : temp.tables().stream()
                                .anyMatch(table -> table.layout().autoIncrement()));
    }

    public @Nullable Relation find(String name) {
        return find(new QualifiedName(null, Name.of(name)));
    }

    /** The table or view, which must exist. */
    public Relation get(QualifiedName name) {
        Relation relation = find(name);
        if (relation == null) {
            String text = name.name().text();
            Unusable unusable = searchPath(name).contains(main) ? main.unusable(ObjectKind.TABLE, text) : null;
            if (unusable != null) {
                throw unusable.refusal();
            }
            throw new EngineException(
                    ErrorKind.NO_SUCH_TABLE,
                    "no such table: " + text
                            + Suggestion.among(text, relations().map(Relation::name)));
        }
        return relation;
    }

    /** The table as it is in this catalog, given its form in an earlier one. */
    public Table current(Table table) {
        return (Table) requireNonNull(schema(table.temporary()).relation(table.name()));
    }

    public Stream<Relation> relations() {
        return Stream.concat(main.relations().stream(), temp.relations().stream());
    }

    /** The triggers of the table or view, in the order they run: the newest first, as in SQLite. */
    public List<Trigger> triggers(Relation relation) {
        List<Trigger> found = new ArrayList<>();
        if (relation.name().equals(SequenceView.NAME)) {
            found.addAll(SequenceView.triggers(relation));
        }
        for (Trigger trigger : main.triggers()) {
            if (!relation.temporary() && isSame(main.relation(trigger.table()), relation)) {
                found.add(0, trigger);
            }
        }
        for (Trigger trigger : temp.triggers()) {
            if (isSame(find(trigger.definition().table()), relation)) {
                found.add(0, trigger);
            }
        }
        return found;
    }

    /** The foreign keys that refer to the table. */
    public List<Reference> referencesTo(Table parent) {
        Schema schema = schema(parent.temporary());
        List<Reference> found = new ArrayList<>();
        for (Table child : schema.childrenOf(parent.name())) {
            for (TableDefinition.ForeignKey key : child.layout().foreignKeys()) {
                if (isSame(schema.relation(key.parent()), parent)) {
                    found.add(new Reference(child, key));
                }
            }
        }
        return found;
    }

    /** Whether the two are the same object, perhaps from catalogs of different moments. */
    public static boolean isSame(@Nullable Relation a, Relation b) {
        return a != null && a.temporary() == b.temporary() && a.name().equals(b.name());
    }
}
