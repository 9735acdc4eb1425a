package org.sqlrite.engine.plan.bind;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Column;
import org.sqlrite.engine.catalog.Relation;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.View;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.plan.tree.Block;
import org.sqlrite.engine.plan.tree.Environment;
import org.sqlrite.engine.plan.tree.Field;
import org.sqlrite.engine.plan.tree.Op;
import org.sqlrite.engine.plan.tree.Scalar;
import org.sqlrite.engine.plan.tree.Source;
import org.sqlrite.engine.plan.tree.StatementSize;
import org.sqlrite.engine.plan.tree.Subquery;
import org.sqlrite.engine.plan.tree.Typing;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.QualifiedName;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Dialect;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.Value;

/** The state shared by everything that resolves names in one statement. */
final class Binder {

    final Environment environment;
    final ExpressionBinder expressions = new ExpressionBinder(this);
    final QueryBinder queries = new QueryBinder(this);
    final FromBinder inputs = new FromBinder(this);
    /** Every subquery, inner ones first. */
    final List<Subquery> subqueries = new ArrayList<>();
    /** What each parameter is compared with or stored in, by its index. */
    final Map<Integer, DataType> parameterTypes = new HashMap<>();
    /** The views being expanded, innermost first. */
    final Deque<View> views = new ArrayDeque<>();

    boolean inTrigger;
    /** Whether names mean the main schema's objects alone, as they do in its views and triggers. */
    boolean mainOnly;

    boolean forUpdate;
    /** Whether the statement changes rows. */
    boolean writes;

    /** Whether anything bound so far calls a function that may give another value each time. */
    boolean callsVolatile;

    /** The stored tables that anything bound so far reads. */
    final List<Table> tablesRead = new ArrayList<>();

    @Nullable
    References references;

    final StatementSize size = new StatementSize();

    Binder(Environment environment) {
        this.environment = environment;
    }

    Catalog catalog() {
        return environment.catalog();
    }

    boolean isStandard() {
        return catalog().dialect() == Dialect.STANDARD;
    }

    /** The name as it is looked up from the statement, view or trigger being bound. */
    QualifiedName qualify(QualifiedName name) {
        boolean main = views.isEmpty() ? mainOnly : !views.peek().temporary();
        return main && name.schema() == null ? new QualifiedName(Name.of(Catalog.MAIN), name.name()) : name;
    }

    Subquery subquery(Block block) {
        Subquery subquery = new Subquery(subqueries.size() + 1, block, !callsVolatile);
        subqueries.add(subquery);
        return subquery;
    }

    Collation collation(String name) {
        Collation collation = environment.functions().findCollation(name);
        if (collation == null) {
            throw new EngineException(ErrorKind.NO_SUCH_OBJECT, "no such collation sequence: " + name);
        }
        return collation;
    }

    /** A new source with the table's columns. */
    Source source(Table table, String alias) {
        size.grow(2L * table.columns().size());
        List<Field> fields = new ArrayList<>(table.columns().size());
        for (Column column : table.columns()) {
            Collation known = environment.functions().findCollation(column.collation());
            // A table stays readable without the user's collation, until a comparison needs it.
            Collation collation = known != null
                    ? known
                    : Collation.custom(
                            column.collation(),
                            (a, b) -> collation(column.collation()).compare(Value.of(a), Value.of(b)));
            Field.Origin origin = new Field.Origin(table, fields.size());
            DataType type = column.type();
            fields.add(new Field(column.name(), type, type.kind(), collation, origin, column.notNull() == null));
        }
        return new Source(alias, fields, table);
    }

    /** Notes that a parameter, if the value is one, goes with that type. */
    void expect(Scalar value, DataType type) {
        if (value.op() instanceof Op.Parameter parameter && type.kind() != SqlType.ANY) {
            parameterTypes.putIfAbsent(parameter.index(), type);
        }
    }

    /** Notes the type of each parameter that {@link Typing#unify} converted among the node's operands. */
    Scalar expectAlternatives(Scalar choice) {
        for (Scalar operand : choice.operands()) {
            if (operand.op() instanceof Op.Coerce) {
                expect(operand.operand(0), operand.type());
            }
        }
        return choice;
    }

    /** Reports a name in the statement's own text that means the table or view. */
    void noteRelation(Name name, Relation relation) {
        if (references != null && views.isEmpty()) {
            references.relation(name, relation);
        }
    }

    /** Whether the names that are being bound are to be reported. */
    boolean isNoting() {
        return references != null && views.isEmpty();
    }

    void noteMeaning(String how) {
        if (references != null && views.isEmpty()) {
            references.meaning(how, null);
        }
    }

    /** Reports where a name was found, and the value that it stands for. */
    void noteUse(String how, Scalar value) {
        if (references != null && views.isEmpty()) {
            references.meaning(how, value.bare().asField("").origin());
        }
    }

    void noteString(Name name) {
        if (references != null && views.isEmpty()) {
            references.string(name);
        }
    }

    void noteNamingOutput(Name name) {
        if (references != null && views.isEmpty()) {
            references.namesOutput(name);
        }
    }

    /** Reports a name in the statement's own text that means a column of the table or view. */
    void noteColumn(Name name, @Nullable Relation relation) {
        if (references != null && relation != null && views.isEmpty()) {
            references.column(name, relation);
        }
    }
}
