package org.sqlrite.shell;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sqlrite.shell.CatalogRows.Row;
import org.sqlrite.shell.MigrationPlan.Kind;
import org.sqlrite.shell.MigrationPlan.Step;

/**
 * Plans the migration of one schema of any database. JDBC's metadata gives tables, keys and indexes; the standard's
 * INFORMATION_SCHEMA, where there is one, gives checks, generated columns, views and sequences.
 */
final class JdbcCatalog {
    private final Connection source;
    private final DatabaseMetaData metadata;
    private final @Nullable String catalog;
    private final @Nullable String schema;
    private final ForeignSql sql;
    private final MigrationReport report;
    private final MigrationPlan plan = new MigrationPlan();
    /** Tables and indexes share their names here, which they need not in the source. */
    private final Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

    private List<Row> columnFacts = List.of();
    private List<Row> checks = List.of();

    JdbcCatalog(Connection source, @Nullable String schema, Database target, MigrationReport report)
            throws SQLException {
        this.source = source;
        this.metadata = source.getMetaData();
        this.catalog = source.getCatalog();
        this.schema = schema != null ? schema : source.getSchema();
        this.sql = new ForeignSql(owner(), target);
        this.report = report;
    }

    /** The schema as INFORMATION_SCHEMA names it, which in a database without schemas is the catalog. */
    private String owner() {
        return schema != null ? schema : Objects.requireNonNullElse(catalog, "main");
    }

    MigrationPlan plan() throws SQLException {
        List<Row> all =
                CatalogRows.of(metadata.getTables(catalog, null, "%", new String[] {"TABLE", "BASE TABLE", "VIEW"}));
        List<Row> own = all.stream()
                .filter(row -> schema == null || row.get("TABLE_SCHEM").equals(schema))
                .toList();
        List<String> others = all.stream()
                .map(row -> row.get("TABLE_SCHEM"))
                .filter(name ->
                        schema != null && !name.equals(schema) && !name.matches("(?i)INFORMATION_SCHEMA|PG_CATALOG"))
                .distinct()
                .toList();
        if (own.isEmpty()) {
            throw new ShellException("the source has no tables in the schema " + owner()
                    + (others.isEmpty() ? "" : "; choose one of " + String.join(", ", others) + " with --schema"));
        }
        others.forEach(name -> report.leftOut("schema " + name, "migrate it with --schema " + name));
        own.forEach(row -> names.add(row.get("TABLE_NAME")));
        addSequences();
        columnFacts = standard("generated columns", "SELECT * FROM INFORMATION_SCHEMA.COLUMNS WHERE TABLE_SCHEMA = ?");
        checks = standard(
                "CHECK constraints",
                "SELECT t.TABLE_NAME, t.CONSTRAINT_NAME, c.CHECK_CLAUSE FROM INFORMATION_SCHEMA.TABLE_CONSTRAINTS t"
                        + " JOIN INFORMATION_SCHEMA.CHECK_CONSTRAINTS c ON c.CONSTRAINT_SCHEMA = t.CONSTRAINT_SCHEMA AND c.CONSTRAINT_NAME = t.CONSTRAINT_NAME WHERE t.TABLE_SCHEMA = ?");
        List<Row> views = standard("views", "SELECT * FROM INFORMATION_SCHEMA.VIEWS WHERE TABLE_SCHEMA = ?");
        for (Row relation : own) {
            String name = relation.get("TABLE_NAME");
            if (relation.get("TABLE_TYPE").equals("VIEW")) {
                addView(name, about(views, name));
            } else {
                addTable(name);
            }
        }
        standard("triggers", "SELECT DISTINCT TRIGGER_NAME FROM INFORMATION_SCHEMA.TRIGGERS WHERE TRIGGER_SCHEMA = ?")
                .forEach(row -> report.leftOut(
                        "trigger " + row.get("TRIGGER_NAME"),
                        "its code is the source's own, and has to be written again in SQL"));
        if (metadata.getDatabaseProductName().equals("H2")) {
            reportKeysOnNulls();
        }
        if (sql.changesLike()) {
            report.warn(
                    "LIKE in the source's views or checks ignores case here; to keep its meaning, migrate into a database made with --dialect standard");
        }
        return plan;
    }

    private void reportKeysOnNulls() {
        for (Row index : standard("indexes", "SELECT * FROM INFORMATION_SCHEMA.INDEXES WHERE TABLE_SCHEMA = ?")) {
            if (index.get("NULLS_DISTINCT").matches("NO|ALL")) {
                report.warn("the unique key " + index.get("INDEX_NAME") + " of " + index.get("TABLE_NAME")
                        + " takes any number of rows with a NULL here, which it does not in the source");
            }
        }
    }

    private List<Row> standard(String what, String query) {
        try {
            return CatalogRows.query(source, query, owner());
        } catch (SQLException noSuchView) {
            report.warn("the source does not list its " + what + " in INFORMATION_SCHEMA, so none are carried over");
            return List.of();
        }
    }

    private static List<Row> about(List<Row> rows, String table) {
        return rows.stream().filter(row -> row.get("TABLE_NAME").equals(table)).toList();
    }

    private void addSequences() {
        for (Row sequence :
                standard("sequences", "SELECT * FROM INFORMATION_SCHEMA.SEQUENCES WHERE SEQUENCE_SCHEMA = ?")) {
            String name = sequence.get("SEQUENCE_NAME");
            // The standard has no column for the next value; this one is H2's.
            if (sequence.get("BASE_VALUE").isEmpty()) {
                report.leftOut("sequence " + name, "the source does not tell its next value");
            } else {
                names.add(name);
                plan.before.add(new Step(
                        Kind.SEQUENCE,
                        name,
                        "CREATE SEQUENCE " + Database.quote(name) + " START WITH " + sequence.get("BASE_VALUE")
                                + " INCREMENT BY " + sequence.get("INCREMENT") + " MINVALUE "
                                + sequence.get("MINIMUM_VALUE") + " MAXVALUE " + sequence.get("MAXIMUM_VALUE")
                                + (sequence.get("CYCLE_OPTION").equals("YES") ? " CYCLE" : "")));
            }
        }
    }

    private List<Row> columns(String table) throws SQLException {
        return about(CatalogRows.of(metadata.getColumns(catalog, schema, table.replace("\\", "_"), "%")), table)
                .stream()
                .filter(row -> schema == null || row.get("TABLE_SCHEM").equals(schema))
                .toList();
    }

    private void addView(String name, List<Row> definition) throws SQLException {
        if (definition.isEmpty() || definition.get(0).get("VIEW_DEFINITION").isEmpty()) {
            report.leftOut("view " + name, "the source does not tell its query");
        } else {
            plan.after.add(new Step(
                    Kind.VIEW,
                    name,
                    "CREATE VIEW " + Database.quote(name) + " " + list(columns(name), "COLUMN_NAME") + " AS "
                            + sql.translate(definition.get(0).get("VIEW_DEFINITION"))));
        }
    }

    private void addTable(String name) throws SQLException {
        List<Row> described = new ArrayList<>(columns(name));
        addInvisible(name, described);
        List<String> all = described.stream().map(row -> row.get("COLUMN_NAME")).toList();
        List<Row> key = sorted(CatalogRows.of(metadata.getPrimaryKeys(catalog, schema, name)), "KEY_SEQ");
        List<String> keyColumns =
                key.stream().map(row -> row.get("COLUMN_NAME")).toList();
        List<MigrationPlan.Column> columns = new ArrayList<>();
        List<String> items = new ArrayList<>();
        boolean keyDeclared = key.isEmpty();
        for (Row column : described) {
            String columnName = column.get("COLUMN_NAME");
            Row facts = about(columnFacts, name).stream()
                    .filter(row -> row.get("COLUMN_NAME").equals(columnName))
                    .findFirst()
                    .orElse(new Row(Map.of()));
            JdbcColumnType type = JdbcColumnType.of(column);
            String label = name + "." + columnName;
            String item = Database.quote(columnName) + " " + type.name() + restrictions(column);
            String formula = usable("the formula of " + label, facts.get("GENERATION_EXPRESSION"), all);
            if (!formula.isEmpty()) {
                item += " GENERATED ALWAYS AS (" + formula + ")";
            } else if (!column.get("IS_AUTOINCREMENT").equals("YES")) {
                String value = column.get("IS_GENERATEDCOLUMN").equals("YES")
                        ? ""
                        : usable("the default of " + label, column.get("COLUMN_DEF"), all);
                item += value.isEmpty() ? "" : " DEFAULT (" + value + ")";
            } else if (keyColumns.equals(List.of(columnName)) && type.name().contains("INT")) {
                item += " PRIMARY KEY AUTOINCREMENT";
                keyDeclared = true;
                continueIdentity(name, label, facts);
            } else {
                report.leftOut("the numbering of " + label, "only a lone integer primary key can number itself here");
            }
            if (!facts.get("COLUMN_ON_UPDATE").isEmpty()) {
                report.leftOut("ON UPDATE of " + label, "a trigger can set it to " + facts.get("COLUMN_ON_UPDATE"));
            }
            if (!facts.get("DOMAIN_NAME").isEmpty()) {
                report.leftOut(
                        "the domain of " + label,
                        "the column has the type of " + facts.get("DOMAIN_NAME") + ", but not its rules");
            }
            items.add(item);
            columns.add(new MigrationPlan.Column(
                    columnName,
                    type.name(),
                    quoted(columnName),
                    type.reader(),
                    !formula.isEmpty(),
                    keyColumns.contains(columnName),
                    null));
        }
        if (!keyDeclared) {
            items.add("PRIMARY KEY " + list(key, "COLUMN_NAME"));
        }
        for (Row check : about(checks, name)) {
            String condition =
                    usable("the check " + check.get("CONSTRAINT_NAME") + " of " + name, check.get("CHECK_CLAUSE"), all);
            if (!condition.isEmpty()) {
                items.add("CONSTRAINT " + Database.quote(check.get("CONSTRAINT_NAME")) + " CHECK (" + condition + ")");
            }
        }
        addForeignKeys(name, items);
        plan.tables.add(new MigrationPlan.Table(
                name,
                qualified(name),
                "CREATE TABLE " + Database.quote(name) + " (\n  " + String.join(",\n  ", items) + "\n)",
                columns,
                null));
        addIndexes(name, all, list(key, "COLUMN_NAME"));
    }

    /** Adds the columns that H2 hides from {@code SELECT *}, and from JDBC's metadata too. */
    private void addInvisible(String table, List<Row> described) throws SQLException {
        for (Row facts : about(columnFacts, table)) {
            String name = facts.get("COLUMN_NAME");
            if (described.stream().anyMatch(row -> row.get("COLUMN_NAME").equals(name))) {
                continue;
            }
            try (PreparedStatement query =
                    source.prepareStatement("SELECT " + quoted(name) + " FROM " + qualified(table))) {
                ResultSetMetaData type = query.getMetaData();
                described.add(new Row(Map.of(
                        "COLUMN_NAME", name,
                        "DATA_TYPE", Integer.toString(type.getColumnType(1)),
                        "TYPE_NAME", type.getColumnTypeName(1),
                        "COLUMN_SIZE", Integer.toString(type.getPrecision(1)),
                        "DECIMAL_DIGITS", Integer.toString(type.getScale(1)),
                        "IS_NULLABLE", facts.get("IS_NULLABLE"),
                        "IS_AUTOINCREMENT", facts.get("IS_IDENTITY"),
                        "COLUMN_DEF", facts.get("COLUMN_DEFAULT"))));
            }
            report.warn(table + "." + name
                    + " is invisible in the source; here it is an ordinary column, after the others");
        }
    }

    private String qualified(String table) throws SQLException {
        return (schema == null ? "" : quoted(schema) + ".") + quoted(table);
    }

    private static String restrictions(Row column) {
        String type = column.get("TYPE_NAME");
        return (column.get("IS_NULLABLE").equals("NO") ? " NOT NULL" : "")
                + (type.endsWith("_IGNORECASE")
                        ? " COLLATE NOCASE"
                        : type.matches("(?i)CHAR|CHARACTER|BPCHAR") ? " COLLATE RTRIM" : "")
                + (type.startsWith("ENUM(")
                        ? " CHECK (" + Database.quote(column.get("COLUMN_NAME")) + " IN "
                                + type.substring("ENUM".length()) + ")"
                        : "");
    }

    private void continueIdentity(String table, String label, Row facts) {
        if (!facts.get("IDENTITY_BASE").isEmpty()) {
            plan.continueAfter(table, facts.get("IDENTITY_BASE") + " - 1");
        }
        if (!facts.get("IDENTITY_INCREMENT").matches("1?")) {
            report.warn(label + " counts by 1 here, not by " + facts.get("IDENTITY_INCREMENT"));
        }
    }

    /** The expression as it is written here; empty if there is none or it cannot be computed, which is reported. */
    private String usable(String what, String expression, List<String> columns) {
        String translated = sql.translate(expression);
        // The sequence that it may name is not there yet.
        String objection = translated.isEmpty() || translated.matches("\\(?NEXT VALUE FOR \\S+")
                ? null
                : sql.objection(translated, columns);
        if (objection != null) {
            report.leftOut(what, objection);
        }
        return objection == null ? translated : "";
    }

    private void addForeignKeys(String table, List<String> items) throws SQLException {
        for (List<Row> key : groups(
                CatalogRows.of(metadata.getImportedKeys(catalog, schema, table)),
                row -> row.get("FK_NAME") + " " + row.get("PKTABLE_NAME"),
                "KEY_SEQ")) {
            Row first = key.get(0);
            if (schema != null && !first.get("PKTABLE_SCHEM").equals(schema)) {
                report.leftOut(
                        "the foreign key " + first.get("FK_NAME") + " of " + table,
                        "its parent is in the schema " + first.get("PKTABLE_SCHEM"));
                continue;
            }
            items.add((first.get("FK_NAME").isEmpty() ? "" : "CONSTRAINT " + Database.quote(first.get("FK_NAME")) + " ")
                    + "FOREIGN KEY " + list(key, "FKCOLUMN_NAME") + " REFERENCES "
                    + Database.quote(first.get("PKTABLE_NAME")) + " " + list(key, "PKCOLUMN_NAME")
                    + action(" ON DELETE ", first.get("DELETE_RULE")) + action(" ON UPDATE ", first.get("UPDATE_RULE"))
                    + (first.number("DEFERRABILITY") == DatabaseMetaData.importedKeyInitiallyDeferred
                            ? " DEFERRABLE INITIALLY DEFERRED"
                            : ""));
        }
    }

    private static String action(String event, String rule) {
        return switch (rule.isEmpty() ? DatabaseMetaData.importedKeyNoAction : Integer.parseInt(rule)) {
            case DatabaseMetaData.importedKeyCascade -> event + "CASCADE";
            case DatabaseMetaData.importedKeySetNull -> event + "SET NULL";
            case DatabaseMetaData.importedKeySetDefault -> event + "SET DEFAULT";
            default -> "";
        };
    }

    private void addIndexes(String table, List<String> columns, String primaryKey) throws SQLException {
        for (List<Row> index : groups(
                CatalogRows.of(metadata.getIndexInfo(catalog, schema, table, false, true)),
                row -> row.get("INDEX_NAME"),
                "ORDINAL_POSITION")) {
            Row first = index.get(0);
            boolean unique = first.get("NON_UNIQUE").matches("(?i)0|f|false");
            String name = first.get("INDEX_NAME");
            if (name.isEmpty() || (unique && list(index, "COLUMN_NAME").equals(primaryKey))) {
                continue;
            }
            while (!names.add(name)) {
                name = table + "_" + name;
            }
            String terms = index.stream()
                    .map(row -> (columns.contains(row.get("COLUMN_NAME"))
                                    ? Database.quote(row.get("COLUMN_NAME"))
                                    : sql.translate(row.get("COLUMN_NAME")))
                            + (row.get("ASC_OR_DESC").equals("D") ? " DESC" : ""))
                    .collect(Collectors.joining(", "));
            String filter = first.get("FILTER_CONDITION");
            plan.after.add(new Step(
                    unique ? Kind.KEY : Kind.INDEX,
                    name,
                    "CREATE " + (unique ? "UNIQUE " : "") + "INDEX " + Database.quote(name) + " ON "
                            + Database.quote(table) + " (" + terms + ")"
                            + (filter.isEmpty() ? "" : " WHERE " + sql.translate(filter))));
        }
    }

    private static List<List<Row>> groups(List<Row> rows, Function<Row, String> name, String position) {
        return rows.stream()
                .collect(Collectors.groupingBy(name, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(group -> sorted(group, position))
                .toList();
    }

    private static List<Row> sorted(List<Row> rows, String position) {
        return rows.stream()
                .sorted(Comparator.comparingInt(row -> row.number(position)))
                .toList();
    }

    private static String list(List<Row> rows, String column) {
        return rows.stream().map(row -> Database.quote(row.get(column))).collect(Collectors.joining(", ", "(", ")"));
    }

    /** The name in the source's quotes. */
    private String quoted(String name) throws SQLException {
        String quote = metadata.getIdentifierQuoteString().strip();
        return quote.isEmpty() ? name : quote + name.replace(quote, quote + quote) + quote;
    }
}
