package org.sqlrite.shell;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqlrite.shell.CatalogRows.Row;
import org.sqlrite.shell.MigrationPlan.Kind;
import org.sqlrite.shell.MigrationPlan.Step;

/** Plans the migration of an SQLite database. Its statements are of this dialect, so all but virtual tables keep their text. */
final class SqliteCatalog {
    private static final Pattern FULL_TEXT = Pattern.compile("(?is)\\bUSING\\s+fts[345]\\b");
    private static final Pattern NO_CONTENT = Pattern.compile("(?is)\\bcontent\\s*=\\s*(''|\"\")");
    private static final Pattern STEMMING = Pattern.compile("(?is)\\btokenize\\b.*\\b(porter|trigram)\\b");
    private static final Pattern NUMBER = Pattern.compile("\\s*[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?\\s*");

    private final Connection source;
    private final MigrationReport report;
    private final MigrationPlan plan = new MigrationPlan();
    private final List<String> fullText = new ArrayList<>();
    private final List<String> unreadable = new ArrayList<>();

    SqliteCatalog(Connection source, MigrationReport report) {
        this.source = source;
        this.report = report;
    }

    private List<Row> query(String sql, String... parameters) throws SQLException {
        return CatalogRows.query(source, sql, parameters);
    }

    MigrationPlan plan() throws SQLException {
        List<Row> objects = query("SELECT m.type, m.name, m.sql, t.type AS form, t.wr FROM sqlite_master AS m"
                + " LEFT JOIN pragma_table_list AS t ON m.type = 'table' AND t.schema = 'main' AND t.name = m.name"
                + " WHERE m.sql NOT NULL AND m.name NOT LIKE 'sqlite\\_%' ESCAPE '\\'"
                + " AND m.tbl_name NOT IN (SELECT name FROM pragma_table_list WHERE type = 'shadow')"
                + " ORDER BY instr('table index view trigger', m.type), m.rowid");
        for (Row object : objects) {
            String name = object.get("name");
            String sql = object.get("sql");
            switch (object.get("type")) {
                case "table" -> {
                    if (object.get("form").equals("virtual")) {
                        addVirtualTable(name, sql);
                    } else {
                        addTable(name, sql, object.number("wr") == 0);
                    }
                }
                case "index" ->
                    plan.after.add(new Step(sql.matches("(?is)CREATE\\s+UNIQUE.*") ? Kind.KEY : Kind.INDEX, name, sql));
                case "view" -> plan.after.add(new Step(Kind.VIEW, name, sql));
                default -> addTrigger(name, sql);
            }
        }
        addCounters();
        return plan;
    }

    private void addTable(String name, String sql, boolean hasRowids) throws SQLException {
        List<MigrationPlan.Column> columns = new ArrayList<>();
        for (Row column : query("SELECT * FROM pragma_table_xinfo(?)", name)) {
            columns.add(new MigrationPlan.Column(
                    column.get("name"),
                    column.get("type"),
                    Database.quote(column.get("name")),
                    ValueReader.SQLITE,
                    column.number("hidden") != 0,
                    column.number("pk") != 0,
                    defaultValue(column.get("dflt_value"))));
        }
        plan.tables.add(new MigrationPlan.Table(
                name, Database.quote(name), sql, columns, hasRowids ? rowidName(columns) : null));
    }

    private static @Nullable String rowidName(List<MigrationPlan.Column> columns) {
        return Stream.of("_rowid_", "rowid", "oid")
                .filter(name ->
                        columns.stream().noneMatch(column -> column.name().equalsIgnoreCase(name)))
                .findFirst()
                .orElse(null);
    }

    /** What a default gives, if that is text or a number. Text that spells a number is one, as by NUMERIC affinity. */
    private @Nullable Object defaultValue(String expression) {
        try {
            Row value = query("SELECT v, typeof(v) AS type FROM (SELECT ("
                            + (expression.isEmpty() ? "NULL" : expression) + ") AS v)")
                    .get(0);
            String text = value.get("v");
            if (!value.get("type").equals("blob") && NUMBER.matcher(text).matches()) {
                double real = Double.parseDouble(text);
                return real == Math.rint(real) && Math.abs(real) <= (double) Long.MAX_VALUE
                        ? (Object) (long) real
                        : (Object) real;
            }
            return value.get("type").equals("text") ? text : null;
        } catch (SQLException bareWordOrUnknownFunction) {
            return expression.matches("\\w+") ? expression : null;
        }
    }

    /** A virtual table becomes an ordinary one with the same rows, and a full-text one gets an index for each column. */
    private void addVirtualTable(String name, String sql) {
        List<Row> declared;
        try {
            declared = query("SELECT * FROM pragma_table_xinfo(?) WHERE NOT hidden", name);
            query("SELECT _rowid_, * FROM " + Database.quote(name) + " LIMIT 1");
        } catch (SQLException noModule) {
            unreadable.add(name);
            report.leftOut("virtual table " + name, String.valueOf(noModule.getMessage()));
            return;
        }
        boolean searched = FULL_TEXT.matcher(sql).find();
        List<MigrationPlan.Column> columns = new ArrayList<>();
        StringJoiner list = new StringJoiner(", ", " (", ")");
        for (Row each : declared) {
            String column = each.get("name");
            boolean indexed = searched && !isUnindexed(sql, column);
            String type = indexed ? "TEXT" : each.get("type");
            list.add((Database.quote(column) + " " + type).strip());
            columns.add(new MigrationPlan.Column(
                    column,
                    type,
                    Database.quote(column),
                    indexed ? ValueReader.SQLITE_TEXT : ValueReader.SQLITE,
                    false,
                    false,
                    null));
            if (indexed) {
                String index = name + "_" + column + "_fts";
                plan.after.add(new Step(
                        Kind.INDEX,
                        index,
                        "CREATE INDEX " + Database.quote(index) + " ON " + Database.quote(name) + " USING fts ("
                                + Database.quote(column) + ") WITH (tokenizer = 'unicode')"));
            }
        }
        plan.tables.add(new MigrationPlan.Table(
                name,
                Database.quote(name),
                "CREATE TABLE " + Database.quote(name) + list,
                columns,
                rowidName(columns)));
        if (!searched) {
            report.note("the virtual table " + name + " is an ordinary table here, with the same rows");
            return;
        }
        fullText.add(name);
        report.note("the full-text table " + name
                + " is a table with fts indexes here; search it with fts_match(column, query) instead of MATCH");
        if (NO_CONTENT.matcher(sql).find()) {
            report.warn(
                    name + " stores no text, so its columns are NULL here and nothing is found until they are filled");
        }
        Matcher stemming = STEMMING.matcher(sql);
        if (stemming.find()) {
            report.warn(name + " had the tokenizer " + stemming.group(1)
                    + "; here a search finds whole words or their starts");
        }
    }

    private static boolean isUnindexed(String sql, String column) {
        return new TableText(sql)
                .items().stream()
                        .anyMatch(item -> item.contains("UNINDEXED")
                                && item.get(0)
                                        .replaceAll("^[\"'`\\[]|[\"'`\\]]$", "")
                                        .equalsIgnoreCase(column));
    }

    /**
     * The usual triggers that keep an FTS5 table in step with another delete by an INSERT of the command 'delete', which
     * here is a DELETE. A trigger that would fail on every write is worse than none.
     */
    private void addTrigger(String name, String written) {
        String sql = written;
        for (String table : fullText) {
            String command = "(?is)INSERT\\s+INTO\\s+" + spelling(table) + "\\s*\\(\\s*" + spelling(table);
            sql = sql.replaceAll(
                    command + "\\s*,\\s*" + spelling("rowid")
                            + "[^)]*\\)\\s*VALUES\\s*\\(\\s*'delete'\\s*,\\s*([^,;()]+)[,)](?:'[^']*+'|[^;'])*+;",
                    Matcher.quoteReplacement("DELETE FROM " + Database.quote(table) + " WHERE rowid = ") + "$1;");
            boolean uses =
                    Pattern.compile("(?is)" + spelling(table)).matcher(sql).find();
            sql = uses ? sql.replaceAll("(?i)(?<![.\\w])docid\\b", "rowid") : sql;
            if (Pattern.compile(command).matcher(sql).find() || (uses && sql.matches("(?is).*\\bMATCH\\b.*"))) {
                report.leftOut(
                        "trigger " + name, "it uses a command of the full-text table " + table + ", in " + written);
                return;
            }
        }
        for (String table : unreadable) {
            if (Pattern.compile("(?is)\\b(INTO|FROM|UPDATE|JOIN)\\s+" + spelling(table))
                    .matcher(sql)
                    .find()) {
                report.leftOut("trigger " + name, "it uses the virtual table " + table + ", in " + written);
                return;
            }
        }
        plan.after.add(new Step(Kind.TRIGGER, name, sql));
    }

    /** A regular expression for the name, in any quotes or none. */
    private static String spelling(String name) {
        return "[\"'`\\[]?(?<!\\w)" + Pattern.quote(name) + "(?!\\w)[\"'`\\]]?";
    }

    private void addCounters() throws SQLException {
        List<String> own =
                query("SELECT name FROM sqlite_master WHERE name IN ('sqlite_sequence', 'sqlite_stat1')").stream()
                        .map(row -> row.get("name"))
                        .toList();
        for (Row counter : own.contains("sqlite_sequence")
                ? query("SELECT name, max(0 + seq) AS seq FROM sqlite_sequence WHERE seq NOT NULL GROUP BY name")
                : List.<Row>of()) {
            if (plan.tables.stream().anyMatch(table -> table.name().equals(counter.get("name")))) {
                plan.continueAfter(counter.get("name"), counter.get("seq"));
            }
        }
        for (String pragma : List.of("user_version", "application_id")) {
            int value = query("PRAGMA " + pragma).get(0).number(pragma);
            if (value != 0) {
                plan.after.add(new Step(Kind.SETTING, pragma, "PRAGMA " + pragma + " = " + value));
            }
        }
        if (own.contains("sqlite_stat1")) {
            plan.after.add(new Step(Kind.SETTING, "statistics", "ANALYZE main"));
        }
    }
}
