package org.sqlrite.engine.catalog;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.sql.Identifiers;
import org.sqlrite.engine.sql.ast.Definition.ObjectKind;

/**
 * Reads the catalog text of formats 4 to 6 as the Rust engine means it. That engine fills a fixed template with each
 * name's <em>spelling</em>, quotes and qualifier included, and tells names apart by it. Here a name is its spelling
 * without those, unless another has taken that.
 *
 * <pre>
 * stored      CREATE TABLE main.order (a TEXT, "a" TEXT, [b c] REAL);
 * translated  CREATE TABLE "order" (a TEXT, """a""" TEXT, "b c" REAL);
 * </pre>
 */
final class RustText {
    private static final String STRING = "'(?:[^']++|'')*+'";
    private static final String QUOTED = STRING + "|\"(?:[^\"]++|\"\")*+\"|`(?:[^`]++|``)*+`|\\[[^]]*+]";
    private static final Pattern QUOTED_NAME = Pattern.compile(QUOTED);
    private static final Pattern QUALIFIED =
            Pattern.compile("(?:(?:" + QUOTED + "|[^.]++)\\.)++(" + QUOTED + "|[^.]++)");
    private static final Pattern COLUMN = Pattern.compile("(" + QUOTED + "|[^,]+?)( (?:" + PlainSql.TYPES
            + ")(?: PRIMARY KEY)?(?: AUTOINCREMENT)?(?: UNIQUE)?(?: NOT NULL)?(?: DEFAULT (?:" + STRING
            + "|[^,' ]++))?(?: PRIMARY KEY AUTOINCREMENT)?)(?:, |\\z)");
    private static final Pattern INDEXED =
            Pattern.compile("( USING \\w+)? \\((.+?)\\)( WITH \\(.*\\))?;?", Pattern.DOTALL);

    /** The tables' rows and names, by spelling. */
    private final Map<String, Entry> tables = new HashMap<>();

    private final Map<String, String> tableNames;
    /** By a table's text; empty if that does not follow the template. */
    private final Map<String, Optional<Columns>> columns = new HashMap<>();

    /** A table's translated column list, and its columns' names by spelling. */
    private record Columns(String text, Map<String, String> names) {}

    /** For those rows, which must include every table whose name could be taken for one of theirs. */
    RustText(List<Entry> entries) {
        List<String> spellings = new ArrayList<>();
        for (Entry entry : entries) {
            if (entry.kind() == ObjectKind.TABLE) {
                tables.put(entry.name(), entry);
                spellings.add(entry.name());
                if (hasFrame(entry)) {
                    columns.put(entry.sql(), readColumns(entry));
                }
            }
        }
        tableNames = names(spellings, RustText::unqualified);
    }

    /** Whether the row's text starts and ends as the Rust engine's does, whatever is between. */
    static boolean hasFrame(Entry entry) {
        return entry.kind() == ObjectKind.TABLE
                ? entry.sql().startsWith(tableHead(entry)) && entry.sql().endsWith(");")
                : entry.kind() == ObjectKind.INDEX && entry.sql().startsWith(indexHead(entry, entry.name()));
    }

    /** Whether the whole of a table's text follows the template. */
    boolean followsTemplate(Entry table) {
        return columnsOf(table) != null;
    }

    /** What a table or an index is called here. */
    String name(Entry entry) {
        return entry.kind() == ObjectKind.TABLE
                ? tableNames.getOrDefault(entry.name(), entry.name())
                : unquoted(entry.name());
    }

    /** The row's text with every name as it is written here, or as it is if it does not follow the template. */
    String translate(Entry entry) {
        if (entry.kind() == ObjectKind.TABLE) {
            Columns list = columnsOf(entry);
            return list == null ? entry.sql() : "CREATE TABLE " + Identifiers.quote(name(entry)) + list.text;
        }
        Entry table = tableOf(entry);
        Columns list = table == null ? null : columnsOf(table);
        if (table == null || list == null) {
            return entry.sql();
        }
        String rest = entry.sql()
                .substring(
                        indexHead(entry, entry.name()).length() + table.name().length());
        Matcher indexed = INDEXED.matcher(rest);
        String column = indexed.matches() ? list.names.get(indexed.group(2)) : null;
        return column == null
                ? entry.sql()
                : indexHead(entry, Identifiers.quote(name(entry)))
                        + Identifiers.quote(name(table))
                        + rest.substring(0, indexed.start(2))
                        + Identifiers.quote(column)
                        + rest.substring(indexed.end(2));
    }

    /** The row of the table whose spelling an index's text has. */
    @Nullable
    Entry tableOf(Entry index) {
        return tableSpellings(index).stream()
                .map(tables::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    /** The names that an index's table may have, among tables whose names are {@linkplain #isUnambiguous unambiguous}. */
    static List<String> possibleTables(Entry index) {
        return tableSpellings(index).stream().map(RustText::unqualified).toList();
    }

    /** Whether the name could not be another table's spelling, unless that table had the same name. */
    static boolean isUnambiguous(String name) {
        return name.chars().noneMatch(character -> character == '.' || isQuote(character));
    }

    /** Each stretch of an index's text that could be its table's spelling, the shortest first. */
    private static List<String> tableSpellings(Entry index) {
        List<String> spellings = new ArrayList<>();
        if (index.kind() == ObjectKind.INDEX && hasFrame(index)) {
            String sql = index.sql();
            int start = indexHead(index, index.name()).length();
            for (int end = sql.indexOf(' ', start); end >= 0; end = sql.indexOf(' ', end + 1)) {
                if (sql.startsWith(" (", end) || sql.startsWith(" USING ", end)) {
                    spellings.add(sql.substring(start, end));
                }
            }
        }
        return spellings;
    }

    /** How the file spells the table's name, and those of its columns and indexes. */
    static Spelling spelling(Table table) {
        Map<String, String> columnSpellings = new HashMap<>();
        Columns list = hasFrame(table.entry()) ? readColumns(table.entry()).orElse(null) : null;
        if (list == null) {
            return Spelling.CANONICAL;
        }
        list.names.forEach((spelling, name) -> columnSpellings.put(name, spelling));
        Map<Long, String> indexSpellings = new HashMap<>();
        for (Index index : table.indexes()) {
            if (index.entry() != null && index.key() == null) {
                indexSpellings.put(index.entry().rowid(), index.entry().name());
            }
        }
        return new Spelling(Map.of(table.name(), table.entry().name()), columnSpellings, indexSpellings);
    }

    private @Nullable Columns columnsOf(Entry table) {
        return hasFrame(table)
                ? columns.getOrDefault(table.sql(), Optional.empty()).orElse(null)
                : null;
    }

    private static String tableHead(Entry table) {
        return "CREATE TABLE " + table.name() + " (";
    }

    private static String indexHead(Entry index, String name) {
        return (index.sql().startsWith("CREATE UNIQUE ") ? "CREATE UNIQUE INDEX " : "CREATE INDEX ") + name + " ON ";
    }

    private static Optional<Columns> readColumns(Entry table) {
        List<String> spellings = new ArrayList<>();
        List<String> declarations = new ArrayList<>();
        Matcher column = COLUMN.matcher(table.sql());
        int end = table.sql().length() - ");".length();
        for (int at = tableHead(table).length(); at < end; at = column.end()) {
            if (!column.region(at, end).lookingAt()) {
                return Optional.empty();
            }
            spellings.add(column.group(1));
            declarations.add(column.group(2));
        }
        Map<String, String> names = names(spellings, RustText::unquoted);
        StringJoiner text = new StringJoiner(", ", " (", ");");
        for (int i = 0; i < spellings.size(); i++) {
            text.add(Identifiers.quote(names.getOrDefault(spellings.get(i), "")) + declarations.get(i));
        }
        return Optional.of(new Columns(text.toString(), names));
    }

    /** A name for each spelling. One that would get another's name, or another's spelling, is its own. */
    private static Map<String, String> names(List<String> spellings, UnaryOperator<String> meaning) {
        Set<String> taken = new HashSet<>(spellings);
        Map<String, String> names = new HashMap<>();
        for (String spelling : spellings) {
            String name = meaning.apply(spelling);
            names.put(spelling, taken.add(name) ? name : spelling);
        }
        return names;
    }

    private static String unqualified(String spelling) {
        if (spelling.indexOf('.') < 0 || isQuoted(spelling)) {
            return unquoted(spelling);
        }
        Matcher qualified = QUALIFIED.matcher(spelling);
        return qualified.matches() ? unquoted(qualified.group(1)) : spelling;
    }

    static boolean isQuote(int character) {
        return "\"'`[".indexOf(character) >= 0;
    }

    static boolean isQuoted(String spelling) {
        return !spelling.isEmpty()
                && isQuote(spelling.charAt(0))
                && QUOTED_NAME.matcher(spelling).matches();
    }

    private static String unquoted(String spelling) {
        if (!isQuoted(spelling)) {
            return spelling;
        }
        String quote = spelling.substring(0, 1);
        String inner = spelling.substring(1, spelling.length() - 1);
        return quote.equals("[") ? inner : inner.replace(quote + quote, quote);
    }
}
