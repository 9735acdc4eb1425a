package org.sqlrite.engine.value;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class NumbersTest {
    @Test
    void realsPrintAsSqlitePrintsThem() throws SQLException {
        Random random = new Random(1);
        List<String> differences = new ArrayList<>();
        try (Connection sqlite = DriverManager.getConnection("jdbc:sqlite::memory:");
                PreparedStatement print = sqlite.prepareStatement("SELECT CAST(? AS TEXT)")) {
            for (int i = 0; i < 30_000; i++) {
                long digits = random.nextLong() % (long) Math.pow(10, 1 + random.nextInt(17));
                double real = i % 2 == 0
                        ? Double.parseDouble(digits + "e" + (random.nextInt(50) - 30))
                        : (double) random.nextInt(1000) / (1 + random.nextInt(1000));
                print.setDouble(1, real);
                try (ResultSet text = print.executeQuery()) {
                    // Far from 1, SQLite scales by an inexact power of ten, which now and then moves its 17th digit.
                    boolean exact = Math.abs(real) > 1e-10 || text.getString(1).length() < 20;
                    assertEquals(real, Double.parseDouble(Numbers.format(real)), 0);
                    if (exact && !text.getString(1).equals(Numbers.format(real))) {
                        differences.add(text.getString(1) + " as " + Numbers.format(real));
                    }
                }
            }
        }
        assertEquals(
                List.of(), differences.subList(0, Math.min(20, differences.size())), differences.size() + " differ");
    }
}
