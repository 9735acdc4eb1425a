package org.sqlrite.tck.sql;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;
import org.sqlrite.tck.Sql;

/**
 * A script of statements, each followed by what it gives.
 *
 * <pre>
 * SELECT 1, 'a',      a statement starts in the first column, and goes on over indented lines
 *     NULL;
 * &gt; 1|a|NULL          a row; or "&gt; (no rows)", "&gt; changed 3", "&gt; error 23505: message", "&gt; warning: message"
 * </pre>
 */
final class GoldenScript {
    private static final String ERROR = "> error";

    /** The column of EXPLAIN that has the indented tree. */
    private static final int DETAIL = 4;

    private GoldenScript() {}

    /** The script with its answers replaced by those that the connection gives. */
    static List<String> answer(List<String> script, Connection connection) throws SQLException {
        List<String> answered = new ArrayList<>();
        for (int i = 0; i < script.size(); i++) {
            String line = script.get(i);
            if (line.isBlank() || line.startsWith("--")) {
                answered.add(line);
            } else if (!line.startsWith(">")) {
                StringBuilder sql = new StringBuilder(line);
                while (i + 1 < script.size() && script.get(i + 1).startsWith(" ")) {
                    sql.append('\n').append(script.get(++i));
                }
                answered.addAll(sql.toString().lines().toList());
                execute(connection, sql.toString(), answered);
            }
        }
        return answered;
    }

    /** The lines without what only this engine says: the wording of errors, and warnings. */
    static List<String> portable(List<String> lines) {
        return lines.stream()
                .filter(line -> !line.startsWith("> warning"))
                .map(line -> line.startsWith(ERROR) ? line.substring(0, line.indexOf(':')) : line)
                .toList();
    }

    private static void execute(Connection connection, String sql, List<String> out) throws SQLException {
        List<String> lines = new ArrayList<>();
        try (Statement statement = connection.createStatement()) {
            if (statement.execute(sql)) {
                print(statement.getResultSet(), sql.startsWith("EXPLAIN") ? DETAIL : 1, lines);
            } else if (sql.matches("(?is)(INSERT|UPDATE|DELETE|REPLACE|MERGE|WITH|TRUNCATE)\\b.*")) {
                lines.add("> changed " + Sql.number(connection, "SELECT changes()"));
            }
            for (SQLWarning warning = statement.getWarnings(); warning != null; warning = warning.getNextWarning()) {
                lines.add("> warning: " + warning.getMessage());
            }
        } catch (SQLException error) {
            lines = List.of(ERROR + " " + ErrorKinds.state(error) + ": "
                    + error.getMessage().replace('\n', ' '));
        }
        out.addAll(lines);
    }

    private static void print(ResultSet result, int firstColumn, List<String> lines) throws SQLException {
        while (result.next()) {
            StringJoiner row = new StringJoiner("|", "> ", "");
            for (int i = firstColumn; i <= result.getMetaData().getColumnCount(); i++) {
                Object value = result.getObject(i);
                row.add(
                        value instanceof byte[] blob
                                ? "x'" + HexFormat.of().formatHex(blob) + "'"
                                : value == null ? "NULL" : result.getString(i));
            }
            lines.add(row.toString().replace("\n", "\\n").stripTrailing());
        }
        if (lines.isEmpty()) {
            lines.add("> (no rows)");
        }
    }
}
