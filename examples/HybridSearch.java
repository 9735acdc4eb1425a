import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/**
 * Finds notes by their words and by their meaning, and fuses the two rankings in one query.
 *
 * <pre>
 * java -cp driver/target/sqlrite-jdbc-all.jar examples/HybridSearch.java
 * </pre>
 */
public final class HybridSearch {
    /** Reciprocal rank fusion: a note earns 1 / (60 + its place) from each list that it is on. */
    private static final String SEARCH = """
            WITH by_words AS (
                SELECT id, -bm25_score(body, ?1) AS cost FROM notes
                WHERE fts_match(body, ?1) ORDER BY bm25_score(body, ?1) DESC LIMIT 3),
            by_meaning AS (
                SELECT id, embedding <=> ?2 AS cost FROM notes ORDER BY cost LIMIT 3),
            places AS (
                SELECT id, row_number() OVER (ORDER BY cost) AS place FROM by_words
                UNION ALL
                SELECT id, row_number() OVER (ORDER BY cost) FROM by_meaning)
            SELECT sum(1.0 / (60 + place)) AS score, fts_snippet(body, ?1, 'any', '[', ']')
            FROM places JOIN notes USING (id)
            GROUP BY id ORDER BY score DESC
            """;

    private HybridSearch() {}

    public static void main(String[] arguments) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:sqlrite::memory:")) {
            try (Statement statement = connection.createStatement()) {
                statement.execute("CREATE TABLE notes (id INTEGER PRIMARY KEY, body TEXT, embedding VECTOR(3))");
                statement.execute("CREATE INDEX notes_words ON notes USING fts (body)");
                statement.execute(
                        "CREATE INDEX notes_meaning ON notes USING hnsw (embedding) WITH (metric = 'cosine')");
            }
            // Real vectors come from an embedding model. These toy ones weigh baking, travel and computing.
            add(connection, "Feed the starter the night before you bake bread", 0.9f, 0.0f, 0.1f);
            add(connection, "A sourdough loaf needs a long, cold rise", 1.0f, 0.1f, 0.0f);
            add(connection, "The night train has a buffet with fresh bread", 0.3f, 0.9f, 0.0f);
            add(connection, "Bake the settings into the container image", 0.0f, 0.0f, 1.0f);
            add(connection, "Book the ferry a week ahead", 0.0f, 1.0f, 0.1f);

            try (PreparedStatement search = connection.prepareStatement(SEARCH)) {
                search.setString(1, "bake bread");
                search.setObject(2, new float[] {1.0f, 0.0f, 0.0f});
                try (ResultSet rows = search.executeQuery()) {
                    while (rows.next()) {
                        System.out.printf("%.4f  %s%n", rows.getDouble(1), rows.getString(2));
                    }
                }
            }
        }
    }

    private static void add(Connection connection, String body, float... embedding) throws SQLException {
        try (PreparedStatement insert =
                connection.prepareStatement("INSERT INTO notes (body, embedding) VALUES (?, ?)")) {
            insert.setString(1, body);
            insert.setObject(2, embedding);
            insert.executeUpdate();
        }
    }
}
