package org.sqlrite.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparkTest {
    private static final int ROWS = 20_000;

    @TempDir
    Path folder;

    @Test
    void twoExecutorProcessesReadPartitionsOfOneFileAtOnce() throws Exception {
        try (Connection db = DriverManager.getConnection(url())) {
            db.createStatement().execute("""
                    CREATE TABLE sale (id INTEGER PRIMARY KEY, shop TEXT, price DECIMAL(10, 2));
                    INSERT INTO sale SELECT value, 'shop ' || (value % 2), '0.10' FROM generate_series(1,""" + ROWS + ")");
        }
        installSpark();
        SparkSession spark = start("local-cluster[2,1,512]");
        try {
            Dataset<Row> sales = spark.read().jdbc(url() + "?mode=ro", "sale", "id", 1, ROWS, 2, new Properties());
            List<String> parts = sales.mapPartitions(countWhileTheOtherReads(folder.toString()), Encoders.STRING())
                    .collectAsList();
            assertEquals(
                    2, parts.stream().map(part -> part.split(" ")[0]).distinct().count(), "processes");
            assertEquals(
                    ROWS,
                    parts.stream()
                            .mapToInt(part -> Integer.parseInt(part.split(" ")[1]))
                            .sum());
            assertEquals(
                    new BigDecimal("1000.00"),
                    sales.where("shop = 'shop 1'")
                            .selectExpr("sum(price)")
                            .first()
                            .getDecimal(0));
        } finally {
            spark.stop();
        }
    }

    @Test
    void aDataFrameIsWrittenToATable() throws SQLException {
        SparkSession spark = start("local[2]");
        try {
            Dataset<Row> frame = spark.range(0, 1000, 1, 2)
                    .selectExpr(
                            "id",
                            "concat('n', id) AS name",
                            "id % 2 = 0 AS even",
                            "id / 4 AS quarter",
                            "CAST(id AS DECIMAL(10, 2)) AS price",
                            "DATE '2024-02-29' AS day",
                            "TIMESTAMP '2024-02-29 10:00:00.123456' AS seen",
                            "X'00FF' AS bytes");
            frame.write().jdbc(url(), "frame", new Properties());
            frame.write().mode("overwrite").jdbc(url(), "frame", new Properties());
            frame.write().mode("append").jdbc(url(), "frame", new Properties());
            Dataset<Row> read = spark.read().jdbc(url(), "frame", new Properties());
            Row row = frame.where("id = 7").first();
            assertEquals(List.of(row, row), read.where("id = 7").collectAsList());
        } finally {
            spark.stop();
        }
        try (Connection db = DriverManager.getConnection(url())) {
            ResultSet totals = db.createStatement().executeQuery("SELECT count(*), sum(even) FROM frame");
            assertTrue(totals.next());
            assertEquals(List.of(2000, 1000), List.of(totals.getInt(1), totals.getInt(2)));
        }
    }

    /** Gives "process count". Each partition holds its open result until the other has one too. */
    private static MapPartitionsFunction<Row, String> countWhileTheOtherReads(String meetingPlace) {
        return rows -> {
            assertTrue(rows.hasNext());
            long process = ProcessHandle.current().pid();
            Files.createFile(Path.of(meetingPlace, process + ".reading"));
            long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(2);
            while (new File(meetingPlace).list((parent, name) -> name.endsWith(".reading")).length < 2) {
                if (System.nanoTime() > deadline) {
                    throw new IllegalStateException("no second process read the file");
                }
                Thread.sleep(20);
            }
            int count = 0;
            for (; rows.hasNext(); rows.next()) {
                count++;
            }
            return List.of(process + " " + count).iterator();
        };
    }

    /** Executors take Spark from SPARK_HOME/jars; ours is on their extra class path, so that folder need only exist. */
    private static void installSpark() throws IOException {
        Files.createDirectories(Path.of(System.getenv("SPARK_HOME"), "jars"));
    }

    private static SparkSession start(String master) {
        return SparkSession.builder()
                .master(master)
                .config("spark.ui.enabled", false)
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.executor.memory", "512m")
                .config("spark.executor.extraClassPath", System.getProperty("java.class.path"))
                .config("spark.executor.extraJavaOptions", "-XX:TieredStopAtLevel=1")
                .getOrCreate();
    }

    private String url() {
        return "jdbc:sqlrite:" + folder.resolve("sales.sqlrite");
    }
}
