package org.sqlrite.engine.exec.write;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.catalog.Catalog;
import org.sqlrite.engine.catalog.Column;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.catalog.TableDefinition;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.exec.StatementRun;
import org.sqlrite.engine.exec.TableGuard;
import org.sqlrite.engine.plan.tree.Environment;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.value.SqlType;

/** The key that a foreign key refers to. A parent table that does not exist counts as one with no rows. */
public final class ParentKey {
    private final @Nullable Table table;
    private final List<Integer> columns;
    private final int width;

    public ParentKey(Catalog catalog, Table child, TableDefinition.ForeignKey key) {
        width = key.columns().size();
        table = catalog.schema(child.temporary()).relation(key.parent()) instanceof Table found ? found : null;
        columns = table == null ? List.of() : columns(table.layout(), key);
        Set<Integer> wanted = Set.copyOf(columns);
        boolean unique = table == null
                || columns.equals(List.of(table.layout().rowidColumn()))
                || table.indexes().stream()
                        .anyMatch(index -> index.unique()
                                && index.where() == null
                                && Set.copyOf(index.columns()).equals(wanted));
        if (table != null && (!unique || columns.size() != width || columns.contains(-1))) {
            throw EngineException.invalid("foreign key mismatch: " + child.name() + " refers to columns of "
                    + key.parent() + " that are not its PRIMARY KEY or UNIQUE");
        }
    }

    /** The positions of the columns that the key names in its parent; -1 for one that the parent lacks. */
    public static List<Integer> columns(TableDefinition parent, TableDefinition.ForeignKey key) {
        if (key.rule().parentColumns().isEmpty()) {
            return parent.primaryKey() == null ? List.of() : parent.primaryKey().columns();
        }
        return key.rule().parentColumns().stream()
                .map(name -> parent.find(name.text()))
                .toList();
    }

    TableGuard guard(WritableDatabase database) {
        return table == null ? TableGuard.NONE : database.guard(table);
    }

    List<Integer> columns() {
        return columns;
    }

    /**
     * The condition that a row of the parent or of a child has the key in the first parameters. Either way, values are
     * compared as the parent's columns take them, so a child that finds its parent is found by it.
     */
    Expr matching(Table rows, List<Integer> keyColumns) {
        List<Expr> terms = new ArrayList<>();
        for (int i = 0; i < width; i++) {
            Column own = rows.columns().get(keyColumns.get(i));
            Column parent = table == null ? own : table.columns().get(columns.get(i));
            Expr column = new Expr.Column(null, null, Name.of(own.name()));
            Name collation = Name.of(parent.collation());
            SqlType from = own.type().kind();
            SqlType to = parent.type().kind();
            Expr sought = new Expr.AsParentKey(new Expr.Parameter(i + 1), to);
            Expr plain = compare(Expr.BinaryOp.EQUAL, column, collation, sought);
            Expr exact = compare(Expr.BinaryOp.EQUAL, new Expr.AsParentKey(column, to), collation, sought);
            if (from == to || (from.isNumber() && to.isNumber())) {
                terms.add(plain);
                continue;
            }
            // The terms beside the exact one change no answer. They are there for an index of the child to serve.
            if (to == SqlType.ANY
                    || (from.isText() && to == SqlType.TEXT)
                    || (from.isNumber() && to == SqlType.UNRECOGNISED)) {
                terms.add(plain);
            } else if ((from == SqlType.ANY || from == SqlType.UNRECOGNISED) && to.isNumber()) {
                terms.add(new Expr.Or(List.of(plain, between(column, collation, "", new byte[0]))));
            } else if (from == SqlType.ANY && to == SqlType.TEXT) {
                terms.add(new Expr.Or(List.of(plain, between(column, collation, Double.NEGATIVE_INFINITY, ""))));
            }
            terms.add(exact);
        }
        return terms.size() == 1 ? terms.get(0) : new Expr.And(terms);
    }

    private static Expr compare(Expr.BinaryOp operator, Expr column, Name collation, Expr value) {
        return new Expr.Binary(operator, new Expr.Collate(column, collation), value);
    }

    private static Expr between(Expr column, Name collation, Object from, Object below) {
        return new Expr.And(List.of(
                compare(Expr.BinaryOp.GREATER_OR_EQUAL, column, collation, new Expr.Literal(from)),
                compare(Expr.BinaryOp.LESS, column, collation, new Expr.Literal(below))));
    }

    /** Finds whether a parent row has given values. */
    public KeyLookup lookup(StatementRun run, Environment environment) {
        return table == null
                ? new KeyLookup(run, environment, null, new Expr.Literal(false))
                : new KeyLookup(run, environment, table, matching(table, columns));
    }
}
