package org.sqlrite.engine.fuzz;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.sqlrite.engine.Command;
import org.sqlrite.engine.Session;
import org.sqlrite.engine.Sessions;

/** Edits statements word by word, and takes them through parsing, planning and EXPLAIN. */
public final class SqlFuzzer {
    private static final List<String> STATEMENTS = Stream.of(
                    Specimen.PLAIN_SCHEMA,
                    Specimen.EXTENDED_SCHEMA,
                    Specimen.USES,
                    List.of(
                            "WITH RECURSIVE q (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM q WHERE n < 5) SELECT * FROM q LEFT JOIN t ON a = n",
                            "SELECT sum(a) FILTER (WHERE d) OVER w, lag(b, 1) OVER (PARTITION BY a ORDER BY c ROWS BETWEEN 1 PRECEDING AND CURRENT ROW) FROM t WINDOW w AS (ORDER BY id)",
                            "SELECT DISTINCT CASE a WHEN 1 THEN b ELSE CAST(c AS TEXT) END AS z FROM t WHERE (a, id) IN (SELECT p, n FROM u) ORDER BY z NULLS LAST LIMIT ? OFFSET 2",
                            "SELECT a FROM t WHERE NOT EXISTS (SELECT 1 FROM u WHERE p = t.id) EXCEPT SELECT n FROM s INTERSECT VALUES (1), (2) ORDER BY 1",
                            "SELECT t.*, (SELECT max(n) FROM u WHERE p = a) FROM t NATURAL FULL JOIN doc CROSS JOIN json_each(j) AS e GROUP BY 1 HAVING count(DISTINCT c) > 1",
                            "SELECT b FROM t INDEXED BY t_a WHERE a BETWEEN 1 AND 3 OR b LIKE 'x%' ESCAPE '!' OR a IN (1, NULL, :p) AND c IS NOT DISTINCT FROM - 1e9",
                            "SELECT group_concat(k, ',' ORDER BY n), x'00' FROM (SELECT * FROM u RIGHT JOIN (t JOIN doc USING (id)) ON p = a) WHERE k COLLATE BINARY GLOB 'k*'",
                            "INSERT INTO t (id, b) VALUES (1, 'b'), (2, DEFAULT) ON CONFLICT (b) DO UPDATE SET (a, c) = (excluded.a, 2) WHERE d RETURNING *",
                            "UPDATE OR REPLACE u AS o SET n = s.n FROM s WHERE s.a = o.p RETURNING rowid, g",
                            "DELETE FROM u WHERE (k, n) > ('k', 1) ORDER BY w LIMIT 1"))
            .flatMap(List::stream)
            .toList();
    private static final List<String> WORDS =
            STATEMENTS.stream().flatMap(sql -> words(sql).stream()).distinct().toList();
    private static final Session SESSION =
            Sessions.open(Specimen.diskWith(Specimen.of(true).file()));

    private SqlFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        Choices choices = new Choices(input);
        String sql = choices.among(STATEMENTS);
        while (choices.remain()) {
            sql = edited(sql, choices);
        }
        String text = sql;
        Specimen.attempt(() -> {
            Command command = SESSION.prepare(text, null);
            command.validate();
            if (command.parameterCount() == 0) {
                Sessions.run(SESSION, "EXPLAIN QUERY PLAN " + text);
            }
        });
    }

    /** Replaces a few words by another word, by any character, or by a phrase of another statement. */
    static String edited(String sql, Choices choices) {
        List<String> words = words(sql);
        int at = choices.below(words.size() + 1);
        List<String> gap = words.subList(at, Math.min(words.size(), at + choices.among(List.of(0, 1, 1, 1, 2, 4))));
        gap.clear();
        switch (choices.below(8)) {
            case 0 -> gap.add(Character.toString(choices.below(256)));
            case 1, 2, 3 -> {
                List<String> other = words(choices.among(STATEMENTS));
                int from = choices.below(other.size());
                gap.addAll(other.subList(from, Math.min(other.size(), from + choices.below(16))));
            }
            default -> gap.add(choices.among(WORDS));
        }
        return String.join(" ", words);
    }

    private static List<String> words(String sql) {
        return new ArrayList<>(List.of(sql.split(" +|(?<=\\()|(?=[(),])")));
    }
}
