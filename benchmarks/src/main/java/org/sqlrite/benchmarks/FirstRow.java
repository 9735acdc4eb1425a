package org.sqlrite.benchmarks;

import java.sql.Connection;
import java.sql.Driver;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Properties;

/** A program that opens a database and reads one row, for timing from the start of its JVM. */
public final class FirstRow {
    private FirstRow() {}

    /** Takes the driver's class and the URL, and prints the row. */
    public static void main(String[] args) throws ReflectiveOperationException, SQLException {
        Driver driver =
                Class.forName(args[0]).asSubclass(Driver.class).getConstructor().newInstance();
        try (Connection db = driver.connect(args[1], new Properties());
                Statement statement = db.createStatement();
                ResultSet row = statement.executeQuery("SELECT name FROM accounts WHERE id = 7")) {
            System.out.println(row.next() ? row.getString(1) : "");
        }
    }
}
