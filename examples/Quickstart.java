import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;

/** Adds a row to a database file, which it creates if need be, and prints every row. */
public final class Quickstart {
    private Quickstart() {}

    public static void main(String[] args) throws SQLException {
        try (Connection db = DriverManager.getConnection("jdbc:sqlrite:notes.sqlrite")) {
            db.createStatement().execute("CREATE TABLE IF NOT EXISTS notes (id INTEGER PRIMARY KEY, body TEXT)");
            PreparedStatement insert = db.prepareStatement("INSERT INTO notes (body) VALUES (?)");
            insert.setString(1, "Hello, SQLRite");
            insert.executeUpdate();
            ResultSet notes = db.createStatement().executeQuery("SELECT id, body FROM notes");
            while (notes.next()) {
                System.out.println(notes.getLong("id") + ": " + notes.getString("body"));
            }
        }
    }
}
