package org.sqlrite.tck.mixing;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Random;
import org.sqlrite.tck.Sql;

/** Commits to a table of its own on the mixer's thread, so that the mixer's open transaction has to catch up. */
final class Bystander {
    static final String TABLE = "aside";

    private final String url;
    private final Random random;
    private long sum;

    Bystander(String url, long seed) throws SQLException {
        this.url = url;
        random = new Random(seed);
        run("CREATE TABLE " + TABLE + " (id INTEGER PRIMARY KEY, n INTEGER, body TEXT)");
    }

    /** One row, which a transaction would rather absorb; many, which it would rather rebase over; or DDL. */
    void act() throws SQLException {
        int choice = random.nextInt(8);
        if (choice < 6) {
            int rows = choice < 4 ? 1 : 60;
            run("INSERT INTO " + TABLE + " (n, body) SELECT 1, printf('%.200c', 'x') FROM generate_series(1, " + rows
                    + ")");
            sum += rows;
        } else if (choice == 6) {
            run("DELETE FROM " + TABLE);
            sum = 0;
        } else {
            try {
                run(
                        random.nextBoolean()
                                ? "CREATE INDEX IF NOT EXISTS aside_n ON " + TABLE + " (n)"
                                : "DROP INDEX IF EXISTS aside_n");
            } catch (SQLException mixerHasTheSchema) {
                assertEquals("40XL1", mixerHasTheSchema.getSQLState());
            }
        }
    }

    private void run(String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url + "&busy_timeout=0")) {
            Sql.run(connection, sql);
        }
    }

    void verify(Connection mixer) throws SQLException {
        assertEquals(sum, Sql.number(mixer, "SELECT coalesce(sum(n), 0) FROM " + TABLE), "the bystander's rows");
    }
}
