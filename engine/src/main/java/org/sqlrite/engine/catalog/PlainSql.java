package org.sqlrite.engine.catalog;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Definition;
import org.sqlrite.engine.sql.ast.Expr;
import org.sqlrite.engine.sql.ast.OnConflict;
import org.sqlrite.engine.sql.ast.SequenceOptions;
import org.sqlrite.engine.value.Collation;
import org.sqlrite.engine.value.Conversions;
import org.sqlrite.engine.value.KeyField;
import org.sqlrite.engine.value.SqlType;
import org.sqlrite.engine.value.Value;

/** The catalog text that the Rust engine reads, and the reasons why a definition cannot be put that way. */
public final class PlainSql {
    static final String TYPES = "TINYINT|SMALLINT|INTEGER|BIGINT|INT[248]?|REAL|FLOAT|DOUBLE"
            + "|TEXT|VARCHAR(?:\\(\\d+\\))?|JSONB?|BOOLEAN|VECTOR\\(\\d+\\)";
    private static final Pattern TYPE = Pattern.compile(TYPES);
    /** A string or quoted name, to step over, or a bare name where the Rust engine writes one. */
    private static final Pattern BARE_NAME =
            Pattern.compile("'[^']*+'|\"[^\"]*+\"|`[^`]*+`|(?<=\\(|, |TABLE |INDEX | ON )([\\p{L}_][\\p{L}\\d_$#@]*+)");

    private PlainSql() {}

    /** Every reason why the table needs the extended format. */
    public static List<String> obstacles(TableDefinition table) {
        List<String> found = new ArrayList<>();
        Definition.CreateTable definition = table.definition();
        if (Identifiers.needsQuotes(table.name())) {
            found.add("the table name " + Identifiers.quote(table.name()) + ", which needs quotes");
        }
        table.columns().stream()
                .map(PlainSql::obstacle)
                .filter(Objects::nonNull)
                .forEach(found::add);
        if (table.remarks() != null || table.columns().stream().anyMatch(column -> column.remarks() != null)) {
            found.add("a comment");
        }
        if (definition.columns().stream()
                .anyMatch(column -> !TableDefinition.identity(column).equals(SequenceOptions.NONE))) {
            found.add("an identity column with options");
        }
        table.checks().forEach(check -> found.add("the CHECK constraint " + check.label()));
        table.foreignKeys().forEach(key -> found.add("the foreign key " + key.name() + " (REFERENCES)"));
        if (definition.withoutRowid() || definition.strict()) {
            found.add(definition.strict() ? "a STRICT table" : "a WITHOUT ROWID table");
        }
        if (table.primaryKey() != null && table.rowidColumn() < 0) {
            found.add("a primary key that is not one integer column");
        }
        table.indexedKeys().stream()
                .map(key -> obstacle(table, key.terms()))
                .filter(Objects::nonNull)
                .forEach(found::add);
        for (TableDefinition.Key key : table.keys()) {
            if (key.onConflict() != null) {
                found.add("an ON CONFLICT clause");
            } else if (requireNonNull(table.constraint(key.name())).name() != null) {
                found.add("the constraint name " + key.name() + ", which the Rust engine would drop");
            }
        }
        found.addAll(RustRefusals.of(table, Spelling.bare(table)));
        return found;
    }

    private static @Nullable String obstacle(Column column) {
        if (Identifiers.needsQuotes(column.name())) {
            return "the column name " + Identifiers.quote(column.name()) + ", which needs quotes";
        } else if (!TYPE.matcher(column.type().toString()).matches()) {
            return column.declared().isEmpty()
                    ? "the column " + column.name() + ", which has no type"
                    : "the type " + column.declared() + " of column " + column.name();
        } else if (column.generated() != null) {
            return "the generated column " + column.name();
        } else if (Collation.builtIn(column.collation()) != Collation.BINARY) {
            return "COLLATE on column " + column.name();
        } else if (column.notNull() != null && column.notNull() != OnConflict.ABORT) {
            return "an ON CONFLICT clause";
        }
        return column.defaultValue() != null && literalDefault(column) == null
                ? "the default of column " + column.name() + ", which is no literal of its type"
                : null;
    }

    /** Why the index needs the extended format, or null if it does not. */
    public static @Nullable String obstacle(TableDefinition table, Index index) {
        String refusal = RustRefusals.of(table, index, Spelling.bare(table));
        if (refusal != null) {
            return refusal;
        } else if (Identifiers.needsQuotes(index.name())) {
            return "the index name " + Identifiers.quote(index.name()) + ", which needs quotes";
        } else if (index.where() != null) {
            return "a partial index";
        } else if (index.method() == Index.Method.ORDERED) {
            return obstacle(table, index.terms());
        } else if (!index.terms().get(0).field().equals(KeyField.PLAIN)) {
            return "COLLATE in the index " + index.name();
        }
        return index.options().entrySet().stream()
                .filter(option -> !option.getKey().equals("metric"))
                .map(option -> "the index option " + option.getKey() + " = " + option.getValue())
                .findFirst()
                .orElse(null);
    }

    /** Why a key or an index on these terms needs the extended format, or null if it does not. */
    public static @Nullable String obstacle(TableDefinition table, List<Index.Term> terms) {
        Index.Term first = terms.get(0);
        if (terms.size() == 1 && first.column() >= 0 && first.field().equals(KeyField.PLAIN)) {
            SqlType type = table.columns().get(first.column()).type().kind();
            if (type == SqlType.INTEGER || type == SqlType.TEXT) {
                return null;
            }
        }
        return "an index or UNIQUE that is not on one INTEGER or TEXT column in plain ascending order";
    }

    /** The reason to give for a column with text that is not UTF-8. */
    public static String invalidText(Table table, int column) {
        return "text that is not valid UTF-8 in " + table.name() + "."
                + table.columns().get(column).name();
    }

    /** The text of a table that has no obstacle, but for names and types that the file already has. */
    public static String of(TableDefinition table) {
        return of(table, Spelling.CANONICAL);
    }

    /** The same, with the names spelt that way. */
    public static String of(TableDefinition table, Spelling spelling) {
        StringJoiner columns = new StringJoiner(", ", "CREATE TABLE " + spelling.table(table) + " (", ");");
        for (int i = 0; i < table.columns().size(); i++) {
            Column column = table.columns().get(i);
            List<Integer> alone = List.of(i);
            boolean primary =
                    table.primaryKey() != null && table.primaryKey().columns().equals(alone);
            boolean unique =
                    table.indexedKeys().stream().anyMatch(key -> key.columns().equals(alone));
            String initial = literalDefault(column);
            String rest =
                    (column.declaredNotNull() ? " NOT NULL" : "") + (initial == null ? "" : " DEFAULT " + initial);
            // The Rust engine reads nothing of a column after AUTOINCREMENT.
            String constraints = primary && table.autoIncrement()
                    ? rest + " PRIMARY KEY AUTOINCREMENT"
                    : (primary ? " PRIMARY KEY" : unique ? " UNIQUE" : "") + rest;
            columns.add(spelling.column(table, i) + " " + column.type() + constraints);
        }
        return columns.toString();
    }

    /** The text of an index on plain columns, with no WHERE. */
    public static String of(TableDefinition table, Index index) {
        return of(table, index, Spelling.CANONICAL);
    }

    /** The same, with the names spelt that way. */
    public static String of(TableDefinition table, Index index, Spelling spelling) {
        StringJoiner terms = new StringJoiner(", ", "(", ")");
        for (Index.Term term : index.terms()) {
            Collation collation = term.field().collation();
            boolean inherited = collation
                    == Collation.builtIn(table.columns().get(term.column()).collation());
            terms.add(spelling.column(table, term.column())
                    + (inherited ? "" : " COLLATE " + collation)
                    + (term.field().descending() ? " DESC" : ""));
        }
        String head = "CREATE " + (index.unique() ? "UNIQUE " : "") + "INDEX " + spelling.index(table, index) + " ON "
                + spelling.table(table) + " ";
        if (index.method() == Index.Method.ORDERED) {
            return head + terms + ";";
        }
        StringJoiner options = new StringJoiner(", ", " WITH (", ")").setEmptyValue("");
        index.options()
                .forEach((key, value) ->
                        options.add(key + " = " + Value.of(value).toSql()));
        return head + "USING " + index.method().name().toLowerCase(Locale.ROOT) + " " + terms + options;
    }

    /** Quotes the names in text from the Rust engine, which leaves bare some words that SQLite reserves. */
    static String quoteNames(String sql) {
        return BARE_NAME
                .matcher(sql)
                .replaceAll(match ->
                        Matcher.quoteReplacement(match.group(1) == null ? match.group() : "\"" + match.group() + "\""));
    }

    /** A default that is a literal, as the column would store it; null for any other. */
    static @Nullable Value storedDefault(Column column) {
        Value written = writtenDefault(column);
        return written == null ? null : Conversions.store(written, column.type(), ZoneOffset.UTC, new Value());
    }

    private static @Nullable Value writtenDefault(Column column) {
        if (!(column.defaultValue() instanceof Expr.Literal literal)) {
            return null;
        }
        return literal.value() instanceof BigDecimal digits
                ? new Value().setLongLiteral(digits)
                : Value.of(literal.value());
    }

    private static @Nullable String literalDefault(Column column) {
        Value written = writtenDefault(column);
        Value stored = storedDefault(column);
        if (written == null
                || stored == null
                || stored.kind() == Value.VECTOR
                || (stored.isNumber() && Double.isInfinite(stored.asDouble()))) {
            return null;
        }
        boolean wholeReal = stored.kind() == Value.REAL && written.kind() == Value.INTEGER;
        return stored.kind() == Value.REAL && !wholeReal
                ? Double.toString(stored.real())
                : (wholeReal ? written : stored).toSql();
    }
}
