package org.sqlrite.engine.catalog;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.error.EngineException;
import org.sqlrite.engine.error.ErrorKind;
import org.sqlrite.engine.error.Limits;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Constraint;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.Name;
import org.sqlrite.engine.sql.ast.OnConflict;
import org.sqlrite.engine.sql.ast.OrderTerm;
import org.sqlrite.engine.sql.ast.SequenceOptions;
import org.sqlrite.engine.sql.ast.TypeName;
import org.sqlrite.engine.sql.parser.CommentReader;
import org.sqlrite.engine.sql.parser.Parser;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.DataType;
import org.sqlrite.engine.value.Dialect;
import org.sqlrite.engine.value.KeyField;
import org.sqlrite.engine.value.SqlType;

/** What a CREATE TABLE statement says: columns and constraints, checked against each other. */
public final class TableDefinition {
    private final String sql;
    private final Dialect dialect;
    private final Definition.CreateTable definition;
    private final List<Column> columns = new ArrayList<>();
    private final NameMap<Integer> positions = new NameMap<>();
    private final List<Key> keys = new ArrayList<>();
    private final List<Check> checks = new ArrayList<>();
    private final List<ForeignKey> foreignKeys = new ArrayList<>();
    private final Map<String, Constraint> named = new LinkedHashMap<>();
    private final List<Key> indexedKeys;
    private @Nullable Key primaryKey;
    private int rowidColumn = -1;
    private boolean autoIncrement;

    /** A PRIMARY KEY or UNIQUE constraint. One written without a name gets one, in PostgreSQL's style. */
    public record Key(
            String name,
            boolean primary,
            List<Index.Term> terms,
            @Nullable OnConflict onConflict) {
        public List<Integer> columns() {
            return terms.stream().map(Index.Term::column).toList();
        }
    }

    /** A CHECK constraint; the label is its name if it was given one, else its text. */
    public record Check(String label, Expr condition) {}

    /** A foreign key of this table. Its parent is looked up when it is used, and need not exist before. */
    public record ForeignKey(String name, List<Integer> columns, Constraint.References rule) {
        public String parent() {
            return rule.parent().text();
        }
    }

    /** Reads the statement, whose text is {@code sql}. */
    public TableDefinition(Definition.CreateTable definition, String sql, Dialect dialect) {
        this.dialect = dialect;
        this.sql = sql;
        this.definition = definition;
        Limits.check("the number of columns", definition.columns().size(), Limits.COLUMNS);
        for (Definition.ColumnSpec spec : definition.columns()) {
            positions.put(spec.name().text(), columns.size());
            columns.add(column(spec));
        }
        definition.columns().forEach(spec -> spec.constraints().forEach(this::add));
        definition.constraints().forEach(this::add);
        if (primaryKey != null) {
            primaryKey.columns().forEach(this::forbidNull);
            int first = primaryKey.terms().get(0).column();
            if (primaryKey.terms().size() == 1 && columns.get(first).type().kind() == SqlType.INTEGER) {
                rowidColumn = first;
            }
        } else if (definition.withoutRowid()) {
            throw EngineException.invalid("PRIMARY KEY missing on table " + name());
        }
        for (int i = 0; i < columns.size(); i++) {
            readAutoIncrement(definition.columns().get(i).constraints(), i);
        }
        readAutoIncrement(definition.constraints(), rowidColumn);
        indexedKeys = findIndexedKeys();
    }

    /** Reads the text of a CREATE TABLE statement. */
    public static TableDefinition parse(String sql) {
        return parse(sql, Dialect.SQLITE);
    }

    public static TableDefinition parse(String sql, Dialect dialect) {
        return new TableDefinition((Definition.CreateTable) Parser.parse(sql).statement(), sql, dialect);
    }

    public @Nullable String remarks() {
        return CommentReader.after(definition.name().name(), sql).text();
    }

    /** The options that were written for an identity column, if any. */
    public SequenceOptions identity(int column) {
        return identity(definition.columns().get(column));
    }

    public static SequenceOptions identity(Definition.ColumnSpec column) {
        for (Constraint constraint : column.constraints()) {
            if (constraint.rule() instanceof Constraint.Identity identity) {
                return identity.options();
            }
        }
        return SequenceOptions.NONE;
    }

    /** The name of each CHECK constraint, given or made up, with its text. */
    public Map<String, String> checkTexts() {
        Map<String, String> texts = new LinkedHashMap<>();
        named.forEach((name, constraint) -> {
            if (constraint.rule() instanceof Constraint.Check check) {
                texts.put(
                        constraint.name() == null ? name : constraint.name().text(),
                        check.text().in(sql));
            }
        });
        return texts;
    }

    public String name() {
        return definition.name().name().text();
    }

    public String sql() {
        return sql;
    }

    public Definition.CreateTable definition() {
        return definition;
    }

    public List<Column> columns() {
        return columns;
    }

    /** The position of the column, or -1. */
    public int find(String column) {
        Integer position = positions.get(column);
        return position == null ? -1 : position;
    }

    /** The position of the column, which must exist. */
    public int position(String column) {
        int position = find(column);
        if (position < 0) {
            throw new EngineException(
                    ErrorKind.NO_SUCH_COLUMN,
                    "table " + name() + " has no column named " + column
                            + Suggestion.among(column, columns.stream().map(Column::name)));
        }
        return position;
    }

    /** The column that is the rowid, or -1. */
    public int rowidColumn() {
        return rowidColumn;
    }

    public boolean autoIncrement() {
        return autoIncrement;
    }

    public @Nullable Key primaryKey() {
        return primaryKey;
    }

    public List<Key> keys() {
        return keys;
    }

    /** The keys that need an index: all but the rowid, and only one of those that say the same. */
    public List<Key> indexedKeys() {
        return indexedKeys;
    }

    private List<Key> findIndexedKeys() {
        List<Key> indexed = new ArrayList<>();
        for (Key key : keys) {
            boolean shadowed = primaryKey != null && !key.primary() && Index.sameTerms(key.terms(), primaryKey.terms());
            if (!key.columns().equals(List.of(rowidColumn))
                    && !shadowed
                    && indexed.stream().noneMatch(earlier -> Index.sameTerms(earlier.terms(), key.terms()))) {
                indexed.add(key);
            }
        }
        return List.copyOf(indexed);
    }

    public List<Check> checks() {
        return checks;
    }

    public List<ForeignKey> foreignKeys() {
        return foreignKeys;
    }

    /** The key, check or foreign key with that name, given or made up. */
    public @Nullable Constraint constraint(String constraintName) {
        return named.get(Identifiers.fold(constraintName));
    }

    /** Resolves one term of an index or a key. */
    public Index.Term term(OrderTerm term) {
        Expr expr = term.expr();
        String collation = null;
        while (expr instanceof Expr.Collate collate) {
            collation = collation == null ? collate.collation().text() : collation;
            expr = collate.operand();
        }
        int column = -1;
        if (expr instanceof Expr.Column reference && reference.table() == null) {
            column = position(reference.name().text());
        } else if (expr instanceof Expr.Literal literal && literal.value() instanceof String quoted) {
            column = position(quoted);
        }
        if (collation == null) {
            collation =
                    column < 0 ? Collation.BINARY.name() : columns.get(column).collation();
        }
        Collation known = Collation.builtIn(collation);
        if (known == null) {
            throw EngineException.unsupported(
                    "an index or key with the collation " + collation + ", which is not BINARY, NOCASE or RTRIM,");
        }
        return new Index.Term(column, expr, new KeyField(known, term.descending(), !term.descending()));
    }

    private Column column(Definition.ColumnSpec spec) {
        OnConflict notNull = null;
        Constraint.Default initial = null;
        Constraint.Generated generated = null;
        String remarks = null;
        TypeName type = spec.type();
        boolean ignoresCase =
                dialect == Dialect.STANDARD && type != null && type.words().equals("VARCHAR_IGNORECASE");
        String collation = (ignoresCase ? Collation.UNICODE_NOCASE : Collation.BINARY).name();
        for (Constraint constraint : spec.constraints()) {
            if (constraint.rule() instanceof Constraint.NotNull rule) {
                notNull = rule.onConflict() == null ? OnConflict.ABORT : rule.onConflict();
            } else if (constraint.rule() instanceof Constraint.Default rule) {
                initial = rule;
            } else if (constraint.rule() instanceof Constraint.Collate rule) {
                collation = rule.collation().text();
            } else if (constraint.rule() instanceof Constraint.Generated rule) {
                generated = rule;
            } else if (constraint.rule() instanceof Constraint.Remark rule) {
                remarks = rule.text();
            }
        }
        if (generated != null && initial != null) {
            throw EngineException.invalid(
                    "cannot use DEFAULT on the generated column " + spec.name().text());
        }
        if (dialect == Dialect.STANDARD
                && initial != null
                && initial.text().in(sql).startsWith("\"")) {
            throw EngineException.invalid(
                    "the default of column " + spec.name().text() + " is a name; write a string in single quotes");
        }
        Name sequence = identity(spec).name();
        Expr value = initial == null ? null : initial.value();
        if (sequence != null) {
            if (initial != null || generated != null) {
                throw EngineException.invalid(
                        "the identity column " + spec.name().text() + " cannot have another default");
            }
            Expr name = new Expr.Literal(Identifiers.quote(sequence.text()));
            value = new Expr.Call(Name.of("nextval"), List.of(name), false, List.of(), null, null);
        }
        return new Column(
                spec.name().text(),
                type == null ? DataType.ANY : DataType.declared(type.words(), type.arguments(), type.labels(), dialect),
                type == null ? "" : type.span().in(sql),
                notNull == null && sequence != null ? OnConflict.ABORT : notNull,
                notNull != null,
                value,
                initial == null ? null : initial.text().in(sql),
                collation,
                generated,
                sequence == null ? null : sequence.text(),
                remarks);
    }

    private void add(Constraint constraint) {
        if (constraint.rule() instanceof Constraint.Key rule) {
            addKey(constraint, rule);
        } else if (constraint.rule() instanceof Constraint.Check rule) {
            String name = register(constraint, List.of(), "check");
            checks.add(new Check(constraint.name() == null ? rule.text().in(sql) : name, rule.condition()));
        } else if (constraint.rule() instanceof Constraint.References rule) {
            List<Integer> children =
                    rule.columns().stream().map(name -> position(name.text())).toList();
            if (!rule.parentColumns().isEmpty() && rule.parentColumns().size() != children.size()) {
                throw EngineException.invalid("a foreign key of " + name() + " has " + children.size()
                        + " columns but refers to " + rule.parentColumns().size());
            }
            foreignKeys.add(new ForeignKey(register(constraint, children, "fkey"), children, rule));
        }
    }

    private void addKey(Constraint constraint, Constraint.Key rule) {
        List<Index.Term> terms = rule.terms().stream().map(this::term).toList();
        List<Integer> keyed = terms.stream().map(Index.Term::column).toList();
        if (keyed.contains(-1)) {
            throw EngineException.invalid("expressions are not allowed in PRIMARY KEY and UNIQUE constraints");
        }
        String name = rule.primary() ? register(constraint, List.of(), "pkey") : register(constraint, keyed, "key");
        Key key = new Key(name, rule.primary(), terms, rule.onConflict());
        keys.add(key);
        if (rule.primary()) {
            if (primaryKey != null) {
                throw EngineException.invalid("table " + name() + " has more than one primary key");
            }
            primaryKey = key;
        }
    }

    private String register(Constraint constraint, List<Integer> on, String suffix) {
        StringBuilder stem = new StringBuilder(name());
        on.forEach(column -> stem.append('_').append(columns.get(column).name()));
        String base = constraint.name() == null
                ? stem + "_" + suffix
                : constraint.name().text();
        String name = base;
        for (int n = 1; named.putIfAbsent(Identifiers.fold(name), constraint) != null; n++) {
            name = base + n;
        }
        return name;
    }

    private void forbidNull(int position) {
        Column old = columns.get(position);
        if (old.generated() != null) {
            throw EngineException.invalid("the generated column " + old.name() + " cannot be in the PRIMARY KEY");
        }
        if (old.notNull() == null) {
            columns.set(
                    position,
                    new Column(
                            old.name(),
                            old.type(),
                            old.declared(),
                            OnConflict.ABORT,
                            false,
                            old.defaultValue(),
                            old.defaultText(),
                            old.collation(),
                            null,
                            old.sequence(),
                            old.remarks()));
        }
    }

    private void readAutoIncrement(List<Constraint> constraints, int column) {
        if (column >= 0 && columns.get(column).sequence() != null) {
            if (columns.get(column).type().kind() != SqlType.INTEGER) {
                throw EngineException.invalid(
                        "the identity column " + columns.get(column).name() + " must have an integer type");
            }
            return;
        }
        boolean serial = column >= 0 && columns.get(column).type().name().endsWith("SERIAL");
        if (serial
                || constraints.stream()
                        .anyMatch(each -> each.rule() instanceof Constraint.AutoIncrement
                                || each.rule() instanceof Constraint.Identity)) {
            if (column != rowidColumn || column < 0) {
                throw EngineException.invalid("AUTOINCREMENT is only allowed on an INTEGER PRIMARY KEY");
            }
            autoIncrement = true;
        }
    }
}
