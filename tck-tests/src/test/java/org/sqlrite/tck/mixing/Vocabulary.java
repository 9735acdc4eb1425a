package org.sqlrite.tck.mixing;

import java.util.List;
import java.util.Random;
import java.util.UUID;

/** Types, values and expressions for generated SQL. The values are few, and many are one value in several spellings. */
final class Vocabulary {
    /** A column as the database reports it. */
    record Column(String name, Kind kind, boolean generated) {}

    /** A declared type, with values that a column of it takes. */
    enum Kind {
        INTEGER("1", "2", "3", "'2'", "4.0", "-1", "1704067200000"),
        REAL("1", "1.5", "'2'", "3.0", "-0.5"),
        TEXT("'a'", "'A'", "'a '", "'b c'", "'1'", "'02'", "2", "'true'", "'2024-01-01'", "'2024-01-01T09:00'"),
        BLOB("x'61'", "x''", "'a'", "x'31'"),
        BOOLEAN("TRUE", "FALSE", "1", "'false'"),
        DECIMAL("1", "1.50", "'2.0'", "3", "0.125"),
        DATE("'2024-01-01'", "'2023-12-31'", "'2024-01-02 00:00'", "DATE '2024-03-10'"),
        TIME("'09:00'", "'00:00:00'", "'23:59:59.5'"),
        TIMESTAMP(
                "'2024-01-01'",
                "'2024-01-01T09:00'",
                "'2024-01-01 00:00Z'",
                "'2023-12-31 17:00'",
                "'2024-03-10 02:30'"),
        TIMESTAMPTZ(
                "'2024-01-01'",
                "'2024-01-01T09:00+09:00'",
                "'2024-01-01 09:00Z'",
                "'2023-12-31 17:00'",
                "'2024-11-03 01:30'"),
        UUID(
                "'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'",
                "'A0EEBC999C0B4EF8BB6D6BB9BD380A11'",
                "'00000000-0000-0000-0000-000000000001'"),
        STRING("1", "'2'", "'a'", "'true'", "1.5", "'2024-01-01T09:00'"),
        ANY("1", "'1'", "2.0", "'a'", "'A'", "x'61'", "'2024-01-01'", "TRUE"),
        VECTOR("[1, 0]", "[0, 1]", "'[1, 1]'", "[0.5, 2]");

        private final List<String> values;

        Kind(String... values) {
            this.values = List.of(values);
        }

        String declaration() {
            return this == VECTOR ? "VECTOR(2)" : this == DECIMAL ? "DECIMAL(8, 2)" : name();
        }

        boolean hasDate() {
            return this == DATE || this == TIMESTAMP || this == TIMESTAMPTZ;
        }

        /** Whether SQLite lacks the type. */
        boolean isOwn() {
            return hasDate() || this == TIME || this == UUID || this == DECIMAL || this == BOOLEAN;
        }

        static Kind declared(String type) {
            return valueOf(type.replaceAll("\\(.*", ""));
        }
    }

    private final Random random;

    Vocabulary(Random random) {
        this.random = random;
    }

    boolean oneIn(int chances) {
        return random.nextInt(chances) == 0;
    }

    int below(int bound) {
        return random.nextInt(bound);
    }

    <T> T pick(List<T> items) {
        return items.get(random.nextInt(items.size()));
    }

    String pick(String... items) {
        return items[random.nextInt(items.length)];
    }

    Kind kind() {
        return oneIn(3)
                ? pick(List.of(Kind.INTEGER, Kind.TEXT, Kind.TIMESTAMP, Kind.TIMESTAMPTZ))
                : pick(List.of(Kind.values()));
    }

    /** A value that a column of the kind takes. */
    String value(Kind kind) {
        return oneIn(8) ? "NULL" : pick(kind.values);
    }

    /** A value to compare with one of the kind: mostly of that kind, but now and then of any. */
    String probe(Kind kind) {
        return pick((oneIn(4) ? kind() : kind.hasDate() && oneIn(2) ? Kind.TIMESTAMPTZ : kind).values);
    }

    /** An expression that is mostly of the column's kind. */
    String expression(Column column, List<Column> others) {
        String name = column.name();
        return switch (below(12)) {
            case 0 -> "coalesce(" + name + ", " + probe(column.kind()) + ")";
            case 1 -> "coalesce(" + name + ", " + pick(others).name() + ")";
            case 2 ->
                "CASE WHEN " + pick(others).name() + " IS NULL THEN " + value(column.kind()) + " ELSE " + name + " END";
            case 3 -> column.kind() == Kind.VECTOR ? name : name + pick(" + 1", " - 30", " + 0.5");
            case 4 ->
                column.kind().hasDate()
                        ? "CAST(" + name + " AS " + pick("DATE", "TIMESTAMP", "TIMESTAMPTZ") + ")"
                        : "lower(" + name + ")";
            case 5 -> "nullif(" + name + ", " + probe(column.kind()) + ")";
            case 6 -> "max(" + name + ", " + probe(column.kind()) + ")";
            default -> name;
        };
    }

    /** What follows an expression of the kind to make a condition. */
    String test(Kind kind) {
        return switch (below(9)) {
            case 0 -> pick(" IS NULL", " IS NOT NULL");
            case 1 -> " IN (" + probe(kind) + ", " + probe(kind) + ")";
            case 2 -> " BETWEEN " + probe(kind) + " AND " + probe(kind);
            case 3 -> kind == Kind.TEXT ? " LIKE " + pick("'a%'", "'2024%'", "'b_c'") : " IS " + probe(kind);
            default -> pick(" = ", " = ", " < ", " >= ", " > ", " <= ", " <> ") + probe(kind);
        };
    }

    String condition(List<Column> columns) {
        Column column = pick(columns);
        return "(" + expression(column, columns) + ")" + test(column.kind());
    }
}
