package org.sqlrite.shell;

import java.math.BigDecimal;
import java.sql.Array;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes the database as SQL that rebuilds it. Indexes and triggers come after the rows, so that neither acts on them. */
final class Dump {
    private static final String CHOSEN =
            " FROM sqlite_master WHERE sql NOT NULL AND name NOT IN ('sqlite_sequence', 'sqlite_stat1') AND tbl_name LIKE ?";
    /** An identity column's sequence is named in its table's text. */
    private static final String SEQUENCES =
            " FROM information_schema.sequences WHERE (sequence_name LIKE ?1 AND is_identity = 'NO' OR is_identity = 'YES' AND EXISTS"
                    + " (SELECT 1 FROM sqlite_master WHERE type = 'table' AND name LIKE ?1 AND instr(sql, replace(sequence_name, '\"', '\"\"')) > 0))";

    /** What a script could lose or a terminal could act on. */
    private static final Pattern UNSAFE = Pattern.compile("[\\p{Cc}\\u2028\\u2029]");

    /** A declared type that would make an identity column of a new one. Only release 0.1.0 stored such a type. */
    private static final Pattern IDENTITY_TYPE = Pattern.compile("(?is)(\\w*INT\\w*\\s+)?IDENTITY\\s*(\\(.*)?");

    /** A string, a quoted name, a comment, or a word, which is group 1. */
    private static final Pattern TOKEN =
            Pattern.compile("(?s)'[^']*'|\"[^\"]*\"|`[^`]*`|\\[[^\\]]*\\]|--[^\\n]*|/\\*.*?\\*/|([\\w$\\P{ASCII}]+)");

    private final Database database;
    private final Console console;

    Dump(Database database, Console console) {
        this.database = database;
        this.console = console;
    }

    void write(String pattern) throws SQLException {
        console.println("PRAGMA foreign_keys=OFF;");
        console.println("BEGIN TRANSACTION;");
        if (database.strings("PRAGMA dialect").contains("standard")) {
            console.println("-- From a database with dialect=standard.");
        }
        database.forEach(
                "SELECT sequence_name" + SEQUENCES + " AND is_identity = 'NO'",
                row -> console.println("CREATE SEQUENCE " + Database.quote(row.getString(1)) + ";"),
                pattern);
        for (String table : database.strings("SELECT name" + CHOSEN + " AND type = 'table'", pattern)) {
            console.println(definition(table));
            rows(table);
        }
        database.forEach(
                "SELECT name, seq FROM sqlite_sequence WHERE name LIKE ?",
                row -> console.println(
                        "INSERT INTO sqlite_sequence VALUES(" + text(row.getString(1)) + "," + row.getLong(2) + ");"),
                pattern);
        database.forEach("SELECT *" + SEQUENCES, this::position, pattern);
        database.strings("SELECT sql || ';'" + CHOSEN + " AND type <> 'table' ORDER BY type = 'trigger'", pattern)
                .forEach(console::println);
        for (String pragma : pattern.equals("%") ? List.of("user_version", "application_id") : List.<String>of()) {
            String value = database.strings("PRAGMA " + pragma).get(0);
            if (!value.equals("0")) {
                console.println("PRAGMA " + pragma + "=" + value + ";");
            }
        }
        if (pattern.equals("%")
                && !database.strings("SELECT name FROM sqlite_master WHERE name = 'sqlite_stat1'")
                        .isEmpty()) {
            console.println("ANALYZE;");
        }
        console.println("COMMIT;");
        console.println("PRAGMA foreign_keys=ON;");
    }

    /** The table's CREATE statement. Where IDENTITY is a mere type name, quotes keep it one. */
    private String definition(String table) throws SQLException {
        String sql = database.strings("SELECT sql || ';' FROM sqlite_master WHERE type = 'table' AND name = ?", table)
                .get(0);
        if (database.strings("SELECT type FROM pragma_table_xinfo(?)", table).stream()
                .noneMatch(IDENTITY_TYPE.asMatchPredicate())) {
            return sql;
        }
        StringBuilder quoted = new StringBuilder();
        Matcher token = TOKEN.matcher(sql);
        boolean afterAs = false;
        while (token.find()) {
            String word = token.group(1);
            if (word != null) {
                if (!afterAs && word.equalsIgnoreCase("IDENTITY")) {
                    token.appendReplacement(quoted, Database.quote(word));
                }
                afterAs = word.equalsIgnoreCase("AS");
            }
        }
        return token.appendTail(quoted).toString();
    }

    /** Gives a sequence, which by now exists, its options and its next value. */
    private void position(ResultSet sequence) throws SQLException {
        String name = Database.quote(sequence.getString("sequence_name"));
        String next = sequence.getString("base_value");
        String last = sequence.getString(sequence.getLong("increment") > 0 ? "maximum_value" : "minimum_value");
        console.println("ALTER SEQUENCE " + name + " AS " + sequence.getString("data_type") + " START WITH "
                + sequence.getLong("start_value")
                + " INCREMENT BY " + sequence.getLong("increment") + " MINVALUE " + sequence.getLong("minimum_value")
                + " MAXVALUE " + sequence.getLong("maximum_value")
                + (sequence.getString("cycle_option").equals("YES") ? " CYCLE" : "") + " CACHE "
                + sequence.getLong("cache")
                + " RESTART WITH " + (next == null ? last : next) + ";");
        if (next == null) {
            console.println("SELECT NEXT VALUE FOR " + name + ";");
        }
    }

    private void rows(String table) throws SQLException {
        String name = Database.quote(table);
        List<String> columns = new ArrayList<>(database.strings("SELECT name FROM pragma_table_info(?)", table).stream()
                .map(Database::quote)
                .toList());
        boolean withRowids = hasRowidsOfItsOwn(table);
        if (withRowids) {
            columns.add("_rowid_");
        }
        String list = String.join(",", columns);
        String start = "INSERT INTO " + name + (withRowids ? "(" + list + ")" : "") + " VALUES(";
        database.forEach("SELECT " + list + " FROM main." + name + " NOT INDEXED", row -> {
            console.checkInterrupted();
            StringJoiner insert = new StringJoiner(",", start, ");");
            for (int i = 1; i <= columns.size(); i++) {
                insert.add(literal(row, i));
            }
            console.println(insert.toString());
        });
    }

    /** Whether the rowids are in no column, and differ from those that the rows would get when inserted in order. */
    private boolean hasRowidsOfItsOwn(String table) throws SQLException {
        String hidden = "SELECT NOT wr AND (EXISTS (SELECT 1 FROM pragma_index_list(?1) WHERE origin = 'pk')"
                + " OR NOT EXISTS (SELECT 1 FROM pragma_table_info(?1) WHERE pk)) FROM pragma_table_list WHERE schema = 'main' AND name = ?1";
        String gaps = "SELECT min(_rowid_) <> 1 OR max(_rowid_) <> count(*) FROM main." + Database.quote(table);
        return database.strings(hidden, table).contains("1")
                && database.strings(gaps).contains("1");
    }

    /** SQL for the value, which gives exactly that value. */
    static String literal(ResultSet row, int column) throws SQLException {
        Object value = row.getObject(column);
        if (value == null) {
            return "NULL";
        } else if (value instanceof byte[] blob) {
            return "X'" + HexFormat.of().formatHex(blob) + "'";
        } else if (value instanceof Double real) {
            return real.isInfinite() ? (real > 0 ? "9e999" : "-9e999") : real.toString();
        } else if (value instanceof BigDecimal decimal) {
            return "CAST('" + decimal.toPlainString() + "' AS DECIMAL)";
        } else if (value instanceof Boolean truth) {
            return truth ? "TRUE" : "FALSE";
        }
        String text = row.getString(column);
        return value instanceof Number || value instanceof Array || value instanceof float[] ? text : text(text);
    }

    private static String text(String text) {
        if (!UNSAFE.matcher(text).find()) {
            return Database.literal(text);
        }
        String escaped = UNSAFE.matcher(text.replace("\\", "\\\\"))
                .replaceAll(
                        found -> String.format("\\\\u%04x", (int) found.group().charAt(0)));
        return "unistr(" + Database.literal(escaped) + ")";
    }
}
