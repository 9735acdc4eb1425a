package org.sqlrite.benchmarks.search;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.lucene.codecs.Codec;
import org.apache.lucene.codecs.FilterCodec;
import org.apache.lucene.codecs.KnnVectorsFormat;
import org.apache.lucene.codecs.lucene99.Lucene99HnswVectorsFormat;
import org.apache.lucene.codecs.perfield.PerFieldKnnVectorsFormat;
import org.apache.lucene.document.KnnFloatVectorField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.KnnFloatVectorQuery;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;

/**
 * HNSW with M 16 and ef_construction 200 over clustered vectors. Lucene gets its best case: one segment, built with no
 * merge, and document numbers for ids. SQLRite inserts through JDBC into a table that already has its index.
 */
final class VectorComparison {
    private static final int DIMENSION = 384;
    private static final int ROWS_PER_CLUSTER = 500;
    private static final int QUERIES = 300;
    private static final int K = 10;

    private final Random random = new Random(7);
    private final float[][] vectors;
    private final float[][] queries = new float[QUERIES][];
    private final List<Set<Integer>> truth = new ArrayList<>();

    @FunctionalInterface
    private interface Search {
        List<Integer> nearest(float[] query) throws Exception;
    }

    @FunctionalInterface
    private interface Engine {
        Search withWidth(int ef) throws Exception;
    }

    VectorComparison(int rows) {
        float[][] centres = new float[Math.max(1, rows / ROWS_PER_CLUSTER)][];
        Arrays.setAll(centres, i -> around(new float[DIMENSION], 1));
        vectors = new float[rows][];
        Arrays.setAll(vectors, i -> around(centres[random.nextInt(centres.length)], 0.6));
        Arrays.setAll(queries, i -> around(centres[random.nextInt(centres.length)], 0.6));
        for (float[] query : queries) {
            double[] closeness = Arrays.stream(vectors)
                    .mapToDouble(each -> VectorSimilarityFunction.EUCLIDEAN.compare(query, each))
                    .toArray();
            double least = Arrays.stream(closeness).sorted().toArray()[rows - K];
            truth.add(IntStream.range(0, rows)
                    .filter(i -> closeness[i] >= least)
                    .boxed()
                    .collect(Collectors.toSet()));
        }
    }

    private float[] around(float[] centre, double spread) {
        float[] vector = centre.clone();
        for (int i = 0; i < DIMENSION; i++) {
            vector[i] += (float) (spread * random.nextGaussian());
        }
        return vector;
    }

    void run(Path folder) throws Exception {
        try (Connection connection = DriverManager.getConnection("jdbc:sqlrite:" + folder.resolve("vectors.sqlrite"));
                Directory directory = FSDirectory.open(folder.resolve("lucene"))) {
            double ours = CpuTime.seconds(() -> build(connection));
            double theirs = CpuTime.seconds(() -> build(directory));
            System.out.printf(
                    "HNSW build: SQLRite %.1f s, Lucene %.1f s, speed ratio %.2f%n", ours, theirs, theirs / ours);
            try (DirectoryReader reader = DirectoryReader.open(directory);
                    Statement pragma = connection.createStatement();
                    PreparedStatement select =
                            connection.prepareStatement("SELECT id FROM t ORDER BY v <-> ? LIMIT " + K)) {
                IndexSearcher searcher = new IndexSearcher(reader);
                Engine sqlrite = ef -> {
                    pragma.execute("PRAGMA ef_search = " + ef);
                    return query -> nearest(select, query);
                };
                Engine lucene = ef ->
                        query -> Arrays.stream(searcher.search(new KnnFloatVectorQuery("v", query, ef), K).scoreDocs)
                                .map(hit -> hit.doc)
                                .toList();
                compare(sqlrite, lucene, 0.95);
                compare(sqlrite, lucene, 0.99);
            }
        }
    }

    private void compare(Engine sqlrite, Engine lucene, double wanted) throws Exception {
        int ourWidth = narrowest(sqlrite, wanted);
        int theirWidth = narrowest(lucene, wanted);
        Search ours = sqlrite.withWidth(ourWidth);
        Search theirs = lucene.withWidth(theirWidth);
        double[] seconds = CpuTime.medians(() -> recall(ours), () -> recall(theirs));
        System.out.printf(
                "HNSW top-10: SQLRite %.0f/s (ef %d, recall %.3f), Lucene %.0f/s (ef %d, recall %.3f), speed ratio %.2f%n",
                QUERIES / seconds[0],
                ourWidth,
                recall(ours),
                QUERIES / seconds[1],
                theirWidth,
                recall(theirs),
                seconds[1] / seconds[0]);
    }

    /** The first width, in steps of a tenth, that reaches the recall; or the widest that is tried. */
    private int narrowest(Engine engine, double wanted) throws Exception {
        int ef = K;
        while (ef < 1000 && recall(engine.withWidth(ef)) < wanted) {
            ef += ef / 10;
        }
        return ef;
    }

    private double recall(Search search) throws Exception {
        long found = 0;
        for (int i = 0; i < QUERIES; i++) {
            found += search.nearest(queries[i]).stream()
                    .filter(truth.get(i)::contains)
                    .count();
        }
        return (double) found / (K * QUERIES);
    }

    private static List<Integer> nearest(PreparedStatement select, float[] query) throws SQLException {
        List<Integer> ids = new ArrayList<>();
        select.setObject(1, query);
        try (ResultSet rows = select.executeQuery()) {
            while (rows.next()) {
                ids.add(rows.getInt(1));
            }
        }
        return ids;
    }

    private void build(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute("CREATE TABLE t (id INTEGER PRIMARY KEY, v VECTOR(" + DIMENSION + "))");
            statement.execute("CREATE INDEX i ON t USING hnsw (v)");
        }
        connection.setAutoCommit(false);
        try (PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (?, ?)")) {
            for (int id = 0; id < vectors.length; id++) {
                insert.setInt(1, id);
                insert.setObject(2, vectors[id]);
                insert.executeUpdate();
            }
        }
        connection.setAutoCommit(true);
    }

    private void build(Directory directory) throws IOException {
        IndexWriterConfig config =
                new IndexWriterConfig().setRAMBufferSizeMB(1900).setUseCompoundFile(false);
        KnnVectorsFormat vectorFormat = new PerFieldKnnVectorsFormat() {
            @Override
            public KnnVectorsFormat getKnnVectorsFormatForField(String field) {
                return new Lucene99HnswVectorsFormat(16, 200);
            }
        };
        config.setCodec(new FilterCodec(Codec.getDefault().getName(), Codec.getDefault()) {
            @Override
            public KnnVectorsFormat knnVectorsFormat() {
                return vectorFormat;
            }
        });
        try (IndexWriter writer = new IndexWriter(directory, config)) {
            for (float[] vector : vectors) {
                writer.addDocument(List.of(new KnnFloatVectorField("v", vector, VectorSimilarityFunction.EUCLIDEAN)));
            }
        }
    }
}
