package org.sqlrite.benchmarks.search;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** BM25 top-10 against FTS5, over documents of 20 to 100 words whose frequencies follow Zipf's law. */
final class TextComparison {
    private static final int VOCABULARY = 50_000;
    private static final int QUERIES = 100;

    private final Random random = new Random(11);
    private final List<String> documents;

    TextComparison(int rows) {
        documents = Stream.generate(() -> words(20 + random.nextInt(81), 1))
                .limit(rows)
                .toList();
    }

    /** Words whose rank is at least {@code commonest}. */
    private String words(int count, int commonest) {
        return IntStream.range(0, count)
                .mapToObj(i -> "w"
                        + Integer.toString(
                                (int) (commonest * Math.pow((double) VOCABULARY / commonest, random.nextDouble())), 36))
                .collect(Collectors.joining(" "));
    }

    void run(Path folder) throws Exception {
        try (Connection sqlrite = DriverManager.getConnection("jdbc:sqlrite:" + folder.resolve("text.sqlrite"));
                Connection sqlite = DriverManager.getConnection(
                        "jdbc:sqlite:" + folder.resolve("text.db") + "?cache_size=-65536")) {
            double ours = CpuTime.seconds(
                    () -> fill(sqlrite, "CREATE TABLE t (c TEXT)", "CREATE INDEX i ON t USING fts (c)"));
            double theirs = CpuTime.seconds(() -> fill(
                    sqlite,
                    "CREATE VIRTUAL TABLE t USING fts5 (c, tokenize = 'ascii')",
                    "INSERT INTO t (t) VALUES ('optimize')"));
            System.out.printf(
                    "Text build: SQLRite %.1f s, FTS5 %.1f s, speed ratio %.2f%n", ours, theirs, theirs / ours);
            try (PreparedStatement ranked = sqlrite.prepareStatement(
                            "SELECT rowid, bm25_score(c, ?1) AS s FROM t WHERE fts_match(c, ?1) ORDER BY s DESC LIMIT 10");
                    PreparedStatement fts5 = sqlite.prepareStatement(
                            "SELECT rowid, bm25(t) AS s FROM t WHERE t MATCH ? ORDER BY s LIMIT 10")) {
                compare(ranked, fts5, "1 rare word", 1, 5000);
                compare(ranked, fts5, "1 word", 1, 1);
                compare(ranked, fts5, "3 uncommon words", 3, 100);
                compare(ranked, fts5, "3 words", 3, 1);
            }
        }
    }

    private void compare(PreparedStatement ours, PreparedStatement theirs, String name, int count, int commonest)
            throws Exception {
        List<String> queries =
                Stream.generate(() -> words(count, commonest)).limit(QUERIES).toList();
        List<String> disjunctions =
                queries.stream().map(query -> query.replace(" ", " OR ")).toList();
        if (search(ours, queries) != search(theirs, disjunctions)) {
            throw new IllegalStateException("the engines found different numbers of rows");
        }
        double[] seconds = CpuTime.medians(() -> search(ours, queries), () -> search(theirs, disjunctions));
        System.out.printf(
                "BM25 top-10, %s: SQLRite %.0f/s, FTS5 %.0f/s, speed ratio %.2f%n",
                name, QUERIES / seconds[0], QUERIES / seconds[1], seconds[1] / seconds[0]);
    }

    private static int search(PreparedStatement select, List<String> queries) throws SQLException {
        int found = 0;
        for (String query : queries) {
            select.setString(1, query);
            try (ResultSet rows = select.executeQuery()) {
                while (rows.next()) {
                    found += rows.getLong(1) > 0 ? 1 : 0;
                }
            }
        }
        return found;
    }

    private void fill(Connection connection, String before, String after) throws SQLException {
        connection.setAutoCommit(false);
        try (Statement statement = connection.createStatement()) {
            statement.execute(before);
            try (PreparedStatement insert = connection.prepareStatement("INSERT INTO t (c) VALUES (?)")) {
                for (String document : documents) {
                    insert.setString(1, document);
                    insert.executeUpdate();
                }
            }
            statement.execute(after);
        }
        connection.setAutoCommit(true);
    }
}
