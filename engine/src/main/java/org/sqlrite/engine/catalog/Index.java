package org.sqlrite.engine.catalog;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.value.KeyField;

/**
 * An index of a table.
 *
 * @param entry its catalog row. Null for a UNIQUE column that the Rust engine could not index, which is then enforced
 *     by reading the table.
 * @param key the constraint that it enforces, if it was made for one
 */
public record Index(
        String name,
        @Nullable Entry entry,
        Method method,
        boolean unique,
        List<Term> terms,
        @Nullable Expr where,
        Map<String, String> options,
        TableDefinition.@Nullable Key key) {
    /** The start of the name of every index made for a constraint. */
    public static final String AUTOMATIC = "sqlrite_autoindex_";

    /** The structure behind an index. */
    public enum Method {
        ORDERED,
        HNSW,
        FTS
    }

    /** One part of the key: a column, or an expression when {@code column} is -1. */
    public record Term(int column, Expr expr, KeyField field) {}

    /** The index that the statement describes. */
    public static Index of(Definition.CreateIndex definition, TableDefinition table, @Nullable Entry entry) {
        String using = definition.method();
        Method method = switch (using == null ? "btree" : using) {
            case "btree" -> Method.ORDERED;
            case "hnsw" -> Method.HNSW;
            case "fts" -> Method.FTS;
            default -> throw EngineException.unsupported("the index method " + using);
        };
        Limits.check("the number of columns", definition.terms().size(), Limits.COLUMNS);
        List<Term> terms = definition.terms().stream().map(table::term).toList();
        String name = definition.name().name().text();
        TableDefinition.Key key = !name.startsWith(AUTOMATIC)
                ? null
                : table.indexedKeys().stream()
                        .filter(each -> sameTerms(each.terms(), terms))
                        .findFirst()
                        .orElse(null);
        return new Index(
                name, entry, method, definition.unique(), terms, definition.where(), definition.options(), key);
    }

    /** Whether two lists of plain columns make the same values equal. */
    public static boolean sameTerms(List<Term> a, List<Term> b) {
        boolean same = a.size() == b.size();
        for (int i = 0; same && i < a.size(); i++) {
            same = a.get(i).column() == b.get(i).column()
                    && a.get(i).field().collation() == b.get(i).field().collation();
        }
        return same;
    }

    /** The root of the tree that the file format specifies, or 0. */
    public int root() {
        return entry == null ? 0 : entry.root();
    }

    /** The root of the companion tree, or 0 if it has not been built in the file. */
    public int companion() {
        return entry == null ? 0 : (int) entry.lastRowid();
    }

    /** Whether it lacks its companion, or has posting cells that a write would leave stale. */
    public boolean needsAdoption() {
        return entry != null && (companion() == 0 || (method == Method.FTS && root() != 0));
    }

    /** Whether its computed keys were made by the rules under which an expression keeps a column's type. */
    public boolean hasTypedKeys() {
        return entry != null && (entry.lastRowid() & Entry.TYPED_KEYS) != 0;
    }

    /**
     * Whether a plan may count on one row for each key. The Rust engine lets duplicates into a unique index, and they
     * outlast a promotion, so this is not so for any index of a shape that it can write.
     */
    public boolean isSurelyUnique() {
        Term first = terms.get(0);
        return unique
                && (terms.size() > 1
                        || where != null
                        || first.column() < 0
                        || !first.field().equals(KeyField.PLAIN));
    }

    public List<Integer> columns() {
        return terms.stream().map(Term::column).toList();
    }

    public List<KeyField> fields() {
        return terms.stream().map(Term::field).toList();
    }
}
