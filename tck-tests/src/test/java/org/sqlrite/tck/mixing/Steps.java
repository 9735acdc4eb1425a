package org.sqlrite.tck.mixing;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Makes statements that change a database, from the schema that it has at the time. */
final class Steps {
    private static final List<String> ACTIONS =
            List.of("CASCADE", "CASCADE", "SET NULL", "SET DEFAULT", "RESTRICT", "NO ACTION");

    private final Vocabulary words;
    private final Map<String, List<Vocabulary.Column>> tables;

    /** The expressions and conditions of indexes, for queries to repeat so that those indexes are used. */
    private final List<Indexed> indexed = new ArrayList<>();

    private int names;

    /** An index's first key, and its condition or TRUE. */
    record Indexed(String table, String key, Vocabulary.Kind kind, String where) {}

    Steps(Vocabulary words, Map<String, List<Vocabulary.Column>> tables) {
        this.words = words;
        this.tables = tables;
    }

    List<Indexed> indexed() {
        return indexed;
    }

    String anyTable() {
        return words.pick(List.copyOf(tables.keySet()));
    }

    private List<Vocabulary.Column> writable(String table) {
        return tables.get(table).stream().filter(column -> !column.generated()).toList();
    }

    String createTable() {
        String name = "t" + ++names;
        Vocabulary.Kind keyKind = words.oneIn(2) ? Vocabulary.Kind.INTEGER : words.kind();
        List<Vocabulary.Column> columns = new ArrayList<>(List.of(new Vocabulary.Column("k", keyKind, false)));
        List<String> parts =
                new ArrayList<>(List.of("k " + keyKind.declaration() + collation() + " PRIMARY KEY" + onConflict()));
        for (int i = 2 + words.below(4); i > 0; i--) {
            parts.add(column(name, columns));
        }
        if (words.oneIn(4)) {
            parts.add("UNIQUE (" + columns.get(1).name() + ", " + columns.get(2).name() + ")" + onConflict());
        }
        return "CREATE TABLE " + name + " (" + String.join(", ", parts) + ")"
                + (words.oneIn(6) ? " WITHOUT ROWID" : "");
    }

    /** A column's definition. It is added to the list, whose columns it may read. */
    private String column(String table, List<Vocabulary.Column> columns) {
        Vocabulary.Column source = words.pick(columns);
        boolean generated = words.oneIn(6);
        String parent = !generated && words.oneIn(4) ? (tables.isEmpty() || words.oneIn(4) ? table : anyTable()) : null;
        Vocabulary.Kind kind = words.kind();
        if (generated) {
            kind = source.kind().hasDate() ? Vocabulary.Kind.TIMESTAMPTZ : Vocabulary.Kind.ANY;
        } else if (parent != null && words.oneIn(2)) {
            kind = tables.getOrDefault(parent, columns).get(0).kind();
        } else if (parent != null) {
            kind = words.pick(List.of(Vocabulary.Kind.ANY, Vocabulary.Kind.TEXT, Vocabulary.Kind.STRING, kind));
        }
        Vocabulary.Column column = new Vocabulary.Column("c" + ++names, kind, generated);
        StringBuilder text = new StringBuilder(column.name() + " " + kind.declaration() + collation());
        if (generated) {
            text.append(" AS (").append(words.expression(source, columns)).append(')');
        } else if (words.oneIn(3)) {
            text.append(" DEFAULT (")
                    .append(words.value(kind))
                    .append(')')
                    .append(words.oneIn(4) ? " NOT NULL" + onConflict() : "");
        }
        columns.add(column);
        text.append(words.oneIn(6) ? " UNIQUE" + onConflict() : "");
        text.append(words.oneIn(15) ? " CHECK (" + column.name() + " IS NOT " + words.probe(kind) + ")" : "");
        if (parent != null) {
            text.append(" REFERENCES " + parent + " ON DELETE " + words.pick(ACTIONS) + " ON UPDATE "
                    + words.pick(ACTIONS));
            text.append(words.oneIn(4) ? " DEFERRABLE INITIALLY DEFERRED" : "");
        }
        return text.toString();
    }

    private String collation() {
        return words.oneIn(6) ? words.pick(" COLLATE NOCASE", " COLLATE RTRIM") : "";
    }

    private String onConflict() {
        return words.oneIn(3) ? words.pick(" ON CONFLICT REPLACE", " ON CONFLICT IGNORE") : "";
    }

    String createIndex() {
        String table = anyTable();
        List<Vocabulary.Column> columns = tables.get(table);
        Vocabulary.Column first = words.pick(columns);
        String head = "INDEX i" + ++names + " ON " + table;
        if (first.kind() == Vocabulary.Kind.VECTOR || (first.kind() == Vocabulary.Kind.TEXT && words.oneIn(3))) {
            return "CREATE " + head + " USING " + (first.kind() == Vocabulary.Kind.TEXT ? "fts" : "hnsw") + " ("
                    + first.name() + ")";
        }
        String key = words.expression(first, columns);
        String where = words.oneIn(3) ? words.condition(columns) : "TRUE";
        indexed.add(new Indexed(table, key, first.kind(), where));
        return "CREATE " + (words.oneIn(5) ? "UNIQUE " : "") + head + " ((" + key + ")" + collation()
                + (words.oneIn(3) ? " DESC" : "")
                + (words.oneIn(2) ? ", " + words.pick(columns).name() : "") + ")"
                + (where.equals("TRUE") ? "" : " WHERE " + where);
    }

    String createTrigger() {
        String table = anyTable();
        String event = words.pick("INSERT", "UPDATE", "DELETE", "DELETE");
        String row = event.equals("INSERT") ? "new." : "old.";
        String target = words.oneIn(2) ? table : anyTable();
        Vocabulary.Column column = words.pick(tables.get(table));
        String step = words.oneIn(3) && target.equals(table)
                ? words.pick("DELETE FROM " + table, "UPDATE " + table + " SET " + assignment(table)) + " WHERE "
                        + column.name() + words.pick(" = ", " > ") + row + column.name()
                : words.oneIn(8) ? "SELECT RAISE(IGNORE)" : write(target);
        return "CREATE TRIGGER g" + ++names + words.pick(" BEFORE ", " AFTER ", " AFTER ") + event + " ON " + table
                + (words.oneIn(2) ? " WHEN " + row + column.name() + words.test(column.kind()) : "") + " BEGIN " + step
                + "; END";
    }

    String alter() {
        String table = anyTable();
        List<Vocabulary.Column> columns = tables.get(table);
        Vocabulary.Column column = words.pick(columns);
        return "ALTER TABLE " + table
                + switch (words.below(9)) {
                    case 0 -> " RENAME TO t" + ++names;
                    case 1, 2 -> " RENAME COLUMN " + column.name() + " TO c" + ++names;
                    case 3, 4 -> " ADD COLUMN " + column(table, new ArrayList<>(columns));
                    case 5 -> " DROP COLUMN " + column.name();
                    case 6 ->
                        " ALTER COLUMN " + column.name() + " TYPE "
                                + (column.kind().hasDate() && words.oneIn(2)
                                        ? "TIMESTAMPTZ"
                                        : words.pick("TEXT", "ANY", words.kind().declaration()));
                    case 7 -> " ADD UNIQUE (" + column.name() + ")";
                    default ->
                        " ADD FOREIGN KEY (" + column.name() + ") REFERENCES " + anyTable() + " ON DELETE CASCADE";
                };
    }

    String write(String table) {
        List<Vocabulary.Column> columns = tables.get(table);
        String policy = words.pick("", "", " OR REPLACE", " OR REPLACE", " OR IGNORE", " OR IGNORE", " OR FAIL");
        return switch (words.below(8)) {
            case 0 -> "DELETE FROM " + table + (words.oneIn(12) ? "" : " WHERE " + words.condition(columns));
            case 1, 2 ->
                "UPDATE" + policy + " " + table + " SET " + assignment(table) + " WHERE " + words.condition(columns);
            case 3 ->
                insert(table, "") + " ON CONFLICT DO "
                        + (words.oneIn(4) ? "NOTHING" : "UPDATE SET " + assignment(table));
            default -> insert(table, policy);
        };
    }

    private String insert(String table, String policy) {
        List<Vocabulary.Column> given = new ArrayList<>(writable(table));
        given.removeIf(column -> column != tables.get(table).get(0) && words.oneIn(4));
        StringJoiner rows = new StringJoiner(", ");
        for (int i = 1 + words.below(2); i > 0; i--) {
            rows.add(given.stream()
                    .map(column -> words.value(column.kind()))
                    .collect(Collectors.joining(", ", "(", ")")));
        }
        return "INSERT" + policy + " INTO " + table
                + given.stream().map(Vocabulary.Column::name).collect(Collectors.joining(", ", " (", ")")) + " VALUES "
                + rows;
    }

    private String assignment(String table) {
        Vocabulary.Column column = words.pick(writable(table));
        return column.name() + " = "
                + (words.oneIn(3) ? words.expression(column, tables.get(table)) : words.value(column.kind()));
    }

    String setting() {
        return words.pick(
                "PRAGMA time_zone = '" + words.pick("UTC", "Asia/Tokyo", "America/Denver", "+05:45") + "'",
                "PRAGMA time_zone = '" + words.pick("UTC", "Asia/Tokyo", "America/Denver", "+05:45") + "'",
                "PRAGMA recursive_triggers = " + words.pick("on", "off"),
                "PRAGMA cache_size = " + words.pick("16", "-2000"),
                "PRAGMA defer_foreign_keys = on",
                words.pick("ANALYZE", "REINDEX", "VACUUM", "PRAGMA wal_checkpoint"));
    }
}
