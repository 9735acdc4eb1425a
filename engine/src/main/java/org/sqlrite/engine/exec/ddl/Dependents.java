package org.sqlrite.engine.exec.ddl;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Entry;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.catalog.Schema;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.Trigger;
import org.sqlrite.engine.catalog.View;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.plan.Planner;
import org.sqlrite.engine.plan.bind.References;
import org.sqlrite.engine.plan.tree.Environment;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Constraint;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.value.Value;

/** Finds what in the schema names a table or one of its columns, and rewrites those names. */
final class Dependents implements References {
    private final Environment environment;
    private final Relation subject;
    /** The column whose names are sought; null to seek the relation's own. */
    private final @Nullable String column;

    private final List<Name> found = new ArrayList<>();
    private final List<Name> strings = new ArrayList<>();
    private final Set<Name> outputNames = new HashSet<>();
    private final List<Meanings.Step> steps = new ArrayList<>();

    /** A catalog row with its new text. */
    record Rewritten(Entry entry, boolean temporary, String sql) {}

    Dependents(Environment environment, Relation subject, @Nullable String column) {
        this.environment = environment;
        this.subject = subject;
        this.column = column;
    }

    /** The views that read the relation, directly or through other views. */
    static List<View> viewsOf(Relation relation, Environment environment) {
        List<View> unreached = new ArrayList<>();
        for (Schema schema :
                List.of(environment.catalog().main(), environment.catalog().temp())) {
            for (Entry entry : schema.viewsAndTriggers()) {
                if (schema.relationAt(entry.rowid()) instanceof View view && !Catalog.isSame(view, relation)) {
                    unreached.add(view);
                }
            }
        }
        List<Relation> reached = new ArrayList<>(List.of(relation));
        for (int i = 0; i < reached.size(); i++) {
            Dependents dependents = new Dependents(environment, reached.get(i), null);
            unreached.removeIf(
                    view -> !dependents.namesIn(view.entry(), view.temporary()).isEmpty() && reached.add(view));
        }
        return reached.stream().skip(1).map(View.class::cast).toList();
    }

    /** How the definition's names are resolved. It throws if they cannot be. */
    List<Meanings.Step> stepsOf(Entry entry, boolean temporary) {
        steps.clear();
        resolve(entry, temporary);
        return List.copyOf(steps);
    }

    /** The definitions in that schema that could name the subject, which is a table, or its columns. */
    private Collection<Entry> candidates(boolean temporary) {
        Schema schema = environment.catalog().schema(temporary);
        Map<Long, Entry> entries = new TreeMap<>();
        Consumer<Entry> add = entry -> entries.put(entry.rowid(), entry);
        if (temporary || !subject.temporary()) {
            schema.viewsAndTriggers().forEach(add);
        }
        if (subject.temporary() == temporary) {
            schema.childrenOf(subject.name()).forEach(child -> add.accept(child.entry()));
            ((Table) subject).indexEntries().forEach(add);
            add.accept(subject.entry());
        }
        return entries.values();
    }

    /** Each of those in which the name, in double quotes, is a string, with that string in single quotes. */
    List<Rewritten> requote(String name) {
        List<Rewritten> rewritten = new ArrayList<>();
        for (boolean temporary : List.of(false, true)) {
            Schema schema = environment.catalog().schema(temporary);
            for (Entry entry : candidates(temporary)) {
                List<Name> captured = stringsIn(entry, temporary, name);
                if (!captured.isEmpty()) {
                    String sql = schema.text(entry);
                    TextEdits edits = new TextEdits(sql);
                    for (Name string : captured) {
                        String alias = outputNames.contains(string)
                                ? " AS " + sql.substring(string.start(), string.end())
                                : "";
                        edits.replace(
                                string.start(),
                                string.end(),
                                Value.of(string.text()).toSql() + alias);
                    }
                    rewritten.add(new Rewritten(entry, temporary, edits.apply()));
                }
            }
        }
        return rewritten;
    }

    private List<Name> stringsIn(Entry entry, boolean temporary, String name) {
        strings.clear();
        outputNames.clear();
        if (!Identifiers.fold(entry.sql()).contains('"' + Identifiers.fold(name).replace("\"", "\"\"") + '"')) {
            return List.of();
        }
        try {
            resolve(entry, temporary);
        } catch (EngineException meansNothingYet) {
            return List.of();
        }
        return strings.stream()
                .filter(each -> Identifiers.same(each.text(), name))
                .toList();
    }

    /** Every definition that has the name, with the new name in its place. */
    List<Rewritten> renameTo(String newName) {
        List<Rewritten> rewritten = new ArrayList<>();
        for (boolean temporary : List.of(false, true)) {
            for (Entry entry : candidates(temporary)) {
                List<Name> names = namesIn(entry, temporary);
                if (!names.isEmpty()) {
                    TextEdits edits = new TextEdits(
                            environment.catalog().schema(temporary).text(entry));
                    names.forEach(name -> edits.rename(name, newName));
                    rewritten.add(new Rewritten(entry, temporary, edits.apply()));
                }
            }
        }
        return rewritten;
    }

    /** The places where the definition names the subject. */
    List<Name> namesIn(Entry entry, boolean temporary) {
        found.clear();
        String sought = Identifiers.fold(column == null ? subject.name() : column);
        // Only a quote can be spelt differently inside a name than in the text, so most definitions need no resolving.
        if (Identifiers.fold(entry.sql()).contains(sought.split("[\"'`]", -1)[0])) {
            try {
                resolve(entry, temporary);
            } catch (EngineException error) {
                if (!found.isEmpty()) {
                    throw new EngineException(
                            error.kind(), "error in " + entry.type() + " " + entry.name() + ": " + error.getMessage());
                }
            }
        }
        return List.copyOf(found);
    }

    @Override
    public void string(Name name) {
        strings.add(name);
        steps.add(new Meanings.Step("string", null));
    }

    @Override
    public void namesOutput(Name name) {
        outputNames.add(name);
    }

    @Override
    public void meaning(String how, Field.@Nullable Origin origin) {
        steps.add(new Meanings.Step(how, origin));
    }

    @Override
    public void relation(Name name, Relation relation) {
        steps.add(new Meanings.Step(
                (relation.temporary() ? "temp " : "main ") + relation.entry().rowid(), null));
        if (column == null && Catalog.isSame(relation, subject) && name.end() > 0) {
            found.add(name);
        }
    }

    @Override
    public void column(Name name, Relation relation) {
        if (column != null
                && Catalog.isSame(relation, subject)
                && Identifiers.same(name.text(), column)
                && name.end() > 0) {
            found.add(name);
        }
    }

    private void resolve(Entry entry, boolean temporary) {
        Schema schema = environment.catalog().schema(temporary);
        Definition definition = schema.definition(entry);
        if (definition instanceof Definition.CreateTable table) {
            resolve(
                    table,
                    (Table) requireNonNull(schema.relation(table.name().name().text())),
                    schema);
        } else if (definition instanceof Definition.CreateIndex index) {
            Table table = (Table) requireNonNull(schema.relation(index.table().text()));
            relation(index.table(), table);
            index.terms().forEach(term -> Planner.resolve(term.expr(), table, environment, this));
            if (index.where() != null) {
                Planner.resolve(index.where(), table, environment, this);
            }
        } else if (definition instanceof Definition.CreateView view) {
            Planner.resolve(new View(entry, view, temporary), environment, this);
        } else if (definition instanceof Definition.CreateTrigger trigger) {
            Relation on = environment
                    .catalog()
                    .get(
                            temporary
                                    ? trigger.table()
                                    : new QualifiedName(
                                            Name.of(Catalog.MAIN),
                                            trigger.table().name()));
            relation(trigger.table().name(), on);
            trigger.columns().forEach(name -> column(name, on));
            Planner.resolve(new Trigger(entry, trigger, temporary), on, environment, this);
        }
    }

    private void resolve(Definition.CreateTable definition, Table table, Schema schema) {
        relation(definition.name().name(), table);
        List<Constraint> constraints = new ArrayList<>(definition.constraints());
        for (Definition.ColumnSpec spec : definition.columns()) {
            column(spec.name(), table);
            constraints.addAll(spec.constraints());
        }
        for (Constraint constraint : constraints) {
            if (constraint.rule() instanceof Constraint.Key key) {
                key.terms().forEach(term -> Planner.resolve(term.expr(), table, environment, this));
            } else if (constraint.rule() instanceof Constraint.Check check) {
                Planner.resolve(check.condition(), table, environment, this);
            } else if (constraint.rule() instanceof Constraint.Generated generated) {
                Planner.resolve(generated.value(), table, environment, this);
            } else if (constraint.rule() instanceof Constraint.References references) {
                references.columns().forEach(name -> column(name, table));
                Relation parent = schema.relation(references.parent().text());
                if (parent != null) {
                    relation(references.parent(), parent);
                    references.parentColumns().forEach(name -> column(name, parent));
                }
            }
        }
    }
}
