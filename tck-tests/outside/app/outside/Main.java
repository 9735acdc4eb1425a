package outside;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import net.sf.jsqlparser.parser.CCJSqlParserUtil;
import org.sqlrite.jdbc.SqlriteConnection;

/** Uses the driver beside an older JSqlParser, and prints the driver's module and what each gave. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        String sql = CCJSqlParserUtil.parse("select twice(n) from t").toString();
        try (Connection db = DriverManager.getConnection("jdbc:sqlrite:" + args[0])) {
            db.unwrap(SqlriteConnection.class).createFunction("twice", 1, true, values -> 2 * (Long) values.get(0));
            db.createStatement().execute("CREATE TABLE t (n INTEGER); INSERT INTO t VALUES (21)");
            ResultSet row = db.createStatement().executeQuery(sql);
            row.next();
            System.out.println(db.getClass().getModule().getName() + ": " + sql + " = " + row.getInt(1));
        }
    }
}
