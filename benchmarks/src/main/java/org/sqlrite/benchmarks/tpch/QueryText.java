package org.sqlrite.benchmarks.tpch;

import static java.util.Objects.requireNonNull;

import io.trino.tpch.TpchTable;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Reads a query from the library, and changes what some contender would refuse or get wrong. */
final class QueryText {
    static final int COUNT = 22;

    private QueryText() {}

    static String of(int number, double scale, Contender contender) throws IOException {
        String sql;
        try (InputStream in = requireNonNull(TpchTable.class.getResourceAsStream("queries/q" + number + ".sql"))) {
            sql = new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
        sql = sql.replaceAll("--.*", "").replaceAll("\\s+", " ").strip();
        // One statement, and no list of columns after an alias.
        sql = sql.replaceAll("CREATE OR REPLACE VIEW (\\w+) AS (.*?);", "WITH $1 AS ($2)")
                .replace(";", "");
        sql = sql.replaceAll("(count\\(\\w+\\))( FROM .*\\) AS \\w+) \\(\\w+, (\\w+)\\)", "$1 AS $3$2");
        // The specification divides this fraction by the scale.
        sql = sql.replace("* 0.0001", "* " + BigDecimal.valueOf(0.0001 / scale).toPlainString());
        // In floating point, 0.06 + 0.01 is below 0.07.
        sql = replace(
                sql,
                "decimal '([\\d.]+)' ([-+]) decimal '([\\d.]+)'",
                match -> new BigDecimal(match.group(1))
                        .add(new BigDecimal(match.group(2) + match.group(3)))
                        .toPlainString());
        sql = sql.replaceAll("date\\(('[\\d-]+')\\)", "DATE $1");
        sql = replace(sql, "DATE '([\\d-]+)' ([-+]) INTERVAL '(\\d+)' (\\w+)", QueryText::movedDate);
        if (!contender.isTyped()) {
            sql = sql.replace("DATE '", "'")
                    .replaceAll("extract\\(YEAR FROM (\\w+)\\)", "CAST(substr($1, 1, 4) AS INTEGER)");
        }
        return sql;
    }

    private static String movedDate(MatchResult match) {
        long amount = Long.parseLong(match.group(2) + match.group(3));
        return "DATE '" + LocalDate.parse(match.group(1)).plus(amount, ChronoUnit.valueOf(match.group(4) + "S")) + "'";
    }

    private static String replace(String sql, String pattern, Function<MatchResult, String> replacement) {
        return Pattern.compile(pattern, Pattern.CASE_INSENSITIVE).matcher(sql).replaceAll(replacement);
    }
}
